//! PNG pictures of the skull at each step.

use calvaria_audit::Audit;
use calvaria_geometry::{Mesh, Point};
use calvaria_render::{Colour, ColourScale, Scene, Sheet, View};

use crate::{Bones, Case, DISCLAIMER, Moved};

const VIEWS: [View; 3] = [View::FrontLeft, View::Top, View::BackRight];
const PANEL: u32 = 340;
const SMALL_PANEL: u32 = 300;
/// The colour scale ends at this many mean distances, so that one tip cannot flatten it.
const SCALE_SPAN: f64 = 4.0;
/// A dent in the backdrop is flat within this radius, in mm, and then rises at this slope.
const DENT_FLOOR: f64 = 4.0;
const DENT_SLOPE: f64 = 0.25;

impl Case<'_> {
    /// The coarse ideal with its sinus faces.
    pub fn draw_ideal(&self) -> Vec<u8> {
        let (coarse, sinus) = (self.ideal.coarse(), self.ideal.sinus_faces());
        let colour =
            |face| if sinus.contains(&(face as u32)) { Colour::SINUS } else { Colour::BONE };
        let mut scene = Scene::new();
        scene.mesh_by_face(coarse, colour).wireframe(coarse, Colour::INK);
        row(sheet(), "Ideal", &scene).key(Colour::SINUS, "sinus").png()
    }

    /// The patient's vault.
    pub fn draw_vault(&self) -> Vec<u8> {
        row(sheet(), "Skull", Scene::new().mesh(self.vault.mesh(), Colour::BONE)).png()
    }

    /// The regions and the uncut strip.
    pub fn draw_regions(&self) -> Vec<u8> {
        self.regions_row(sheet()).png()
    }

    /// The regions, with `pieces` in place of the one at `cut_region`.
    pub fn draw_cut(&self, cut_region: Option<usize>, pieces: &[&Mesh]) -> Vec<u8> {
        let mut scene = self.strip_scene();
        for (index, region) in self.regions.regions.iter().enumerate() {
            if Some(index) != cut_region {
                scene.mesh(&region.mesh, Colour::BONE).outline(&region.mesh, Colour::INK);
            }
        }
        for (index, piece) in pieces.iter().enumerate() {
            numbered(&mut scene, piece, index);
        }
        row(sheet(), "A cut", &scene).png()
    }

    /// Pieces that have been moved onto the ideal.
    pub fn draw_placed(&self, placed: &[Mesh]) -> Vec<u8> {
        row(sheet(), "Placed", &self.result_scene(placed, None)).png()
    }

    /// The refined pieces from above, in one small panel.
    pub fn draw_result(&self, bones: &Bones<'_>) -> Vec<u8> {
        let placed: Vec<Mesh> = bones.placed.iter().map(Moved::refined).collect();
        let scene = self.result_scene(&placed, bones.forbidden);
        Sheet::new(1).panel_size(SMALL_PANEL).panel("Plan", &scene, View::Top).png()
    }

    /// The regions, and why nothing was made of them.
    pub fn draw_no_plan(&self, title: String, reason: String) -> Vec<u8> {
        self.regions_row(sheet().title(title)).note(reason).note(DISCLAIMER).png()
    }

    /// The cut skull, the result and its distance to the ideal.
    pub fn draw_plan(
        &self,
        title: String,
        bones: &Bones<'_>,
        unmoved: &Audit,
        audit: &Audit,
    ) -> Vec<u8> {
        let mut before = self.strip_scene();
        for (index, piece) in bones.placed.iter().enumerate() {
            numbered(&mut before, &piece.mesh, index);
        }
        for (_, mesh) in &bones.unused {
            before.mesh(mesh, Colour::BONE).outline(mesh, Colour::INK);
        }

        let top = (SCALE_SPAN * audit.mean_distance).ceil().max(1.0);
        let scale = ColourScale::new(format!("Distance, 0 to {top} mm or more"), 0.0, top);
        let placed: Vec<Mesh> = bones.placed.iter().map(Moved::refined).collect();
        let mut distance = self.backdrop(&placed, bones.forbidden);
        for mesh in &placed {
            distance.mesh_by_value(mesh, &self.distances(mesh), &scale).outline(mesh, Colour::INK);
        }
        let length = |name, mm: Option<f64>| Some(format!(", {name} {:.1} mm", mm?));
        let figures = format!(
            "Mean distance {:.2} mm ({:.2} mm unmoved), true coverage {:.1}%, overlap {:.1}%{}{}.",
            audit.mean_distance,
            unmoved.mean_distance,
            audit.coverage,
            audit.overlap_share(),
            length("widest gap", audit.widest_gap).unwrap_or_default(),
            length("mean travel", audit.mean_travel).unwrap_or_default(),
        );
        let sheet = row(sheet().title(title), "Cuts", &before);
        let sheet = row(sheet, "Result", &self.result_scene(&placed, bones.forbidden));
        row(sheet, "Distance", &distance)
            .key(Colour::SINUS, "sinus strip")
            .key(Colour::BONE, if bones.trims.is_empty() { "unused bone" } else { "trimmed off" })
            .key(Colour::GREY, "gap")
            .colour_scale(&scale)
            .note(figures)
            .note(DISCLAIMER)
            .png()
    }

    fn regions_row(&self, mut sheet: Sheet) -> Sheet {
        let mut scene = self.strip_scene();
        for (index, region) in self.regions.regions.iter().enumerate() {
            scene.mesh(&region.mesh, Colour::piece(index)).outline(&region.mesh, Colour::INK);
            sheet = sheet.key(Colour::piece(index), &region.name);
        }
        row(sheet, "Regions", &scene).key(Colour::SINUS, "sinus strip")
    }

    fn strip_scene(&self) -> Scene {
        let mut scene = Scene::new();
        scene.mesh(&self.regions.strip, Colour::SINUS);
        scene
    }

    /// The ideal, dented wherever it would hide bone that lies inside it.
    fn backdrop(&self, placed: &[Mesh], forbidden: Option<&Mesh>) -> Scene {
        let dents: Vec<(Point, f64)> = (placed.iter().flat_map(Mesh::vertices))
            .filter_map(|vertex| {
                let on_ideal = self.target.surface().closest(vertex)?.point;
                Some((on_ideal, on_ideal.coords.norm() - vertex.coords.norm()))
            })
            .filter(|(_, depth)| *depth > 0.0)
            .collect();
        let sunk = |mesh: &Mesh, margin: f64| {
            mesh.mapped(|vertex| {
                let depths = dents.iter().map(|(centre, depth)| {
                    depth - DENT_SLOPE * ((vertex - centre).norm() - DENT_FLOOR).max(0.0)
                });
                vertex * (1.0 - (depths.fold(0.0, f64::max) + margin) / vertex.coords.norm())
            })
        };
        let mut scene = Scene::new();
        scene.mesh(&sunk(self.ideal.mesh(), 1.0), Colour::GREY);
        if let Some(strip) = forbidden {
            scene.mesh(&sunk(strip, 0.5), Colour::SINUS);
        }
        scene
    }

    fn result_scene(&self, placed: &[Mesh], forbidden: Option<&Mesh>) -> Scene {
        let mut scene = self.backdrop(placed, forbidden);
        for (index, mesh) in placed.iter().enumerate() {
            numbered(&mut scene, mesh, index);
        }
        scene
    }
}

fn sheet() -> Sheet {
    Sheet::new(VIEWS.len()).panel_size(PANEL)
}

fn row(sheet: Sheet, name: &str, scene: &Scene) -> Sheet {
    VIEWS
        .into_iter()
        .fold(sheet, |sheet, view| sheet.panel(format!("{name}, {}", view.name()), scene, view))
}

fn numbered(scene: &mut Scene, mesh: &Mesh, index: usize) {
    scene.mesh(mesh, Colour::piece(index)).outline(mesh, Colour::INK);
    scene.label_mesh(mesh, (index + 1).to_string());
}
