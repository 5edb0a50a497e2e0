//! Pictures of the skull at each step.

use calvaria_geometry::{Mesh, Motion, Point};
use calvaria_ip_model::PieceId;
use calvaria_render::{Colour, ColourScale, Scene, Sheet, View};

use super::{Cast, DISCLAIMER};
use crate::{PlanError, Prepared, Sinus, Summary};

const VIEWS: [View; 3] = [View::FrontLeft, View::Top, View::BackRight];
const PANEL: u32 = 340;
/// The colour scale ends at this many mean distances, so that one tip cannot flatten it.
const SCALE_SPAN: f64 = 4.0;
/// A dent in the backdrop is flat within this radius, in mm, and then rises at this slope.
const DENT_FLOOR: f64 = 4.0;
const DENT_SLOPE: f64 = 0.25;

/// What to draw.
#[derive(Clone, Copy, Debug)]
#[non_exhaustive]
pub enum Picture<'a> {
    /// The coarse ideal with its sinus faces (figure 2.1).
    Ideal,
    /// The patient's vault (figure 2.15).
    Skull,
    /// The regions and the uncut strip (figure 2.2).
    Regions,
    /// One region cut in two (figure 2.3).
    Cut,
    /// Those pieces on the ideal (figure 2.4).
    PlacedCut,
    /// The refined pieces of a plan on the ideal, from above: one small panel.
    Plan(&'a Summary),
    /// The cut skull, the result and its distance to the ideal.
    Sheet(&'a Summary),
}

impl Prepared {
    /// Draws a PNG. A plan needs only its summary: no table and no solve.
    pub fn draw(&self, picture: Picture<'_>) -> Result<Vec<u8>, PlanError> {
        let sheet = Sheet::new(VIEWS.len()).panel_size(PANEL);
        let sheet = match picture {
            Picture::Ideal => row(sheet, "Ideal", &self.coarse_scene()).key(Colour::SINUS, "sinus"),
            Picture::Skull => {
                row(sheet, "Skull", Scene::new().mesh(self.vault().mesh(), Colour::BONE))
            }
            Picture::Regions => self.regions_row(sheet),
            Picture::Cut => row(sheet, "A cut", &self.cut_scene()),
            Picture::PlacedCut => row(sheet, "Placed", &self.placed_cut_scene()),
            Picture::Plan(summary) => {
                let placed = refined_meshes(&Cast::new(self, summary)?);
                let scene = self.result_scene(&placed, summary.limits.sinus);
                Sheet::new(1).panel_size(300).panel("Plan", &scene, View::Top)
            }
            Picture::Sheet(summary) => self.plan_sheet(sheet.title(self.title()), summary)?,
        };
        Ok(sheet.png())
    }

    fn plan_sheet(&self, sheet: Sheet, summary: &Summary) -> Result<Sheet, PlanError> {
        let Some(audits) = &summary.audit else {
            let reason = summary.why_no_plan().unwrap_or_default();
            return Ok(self.regions_row(sheet).note(reason).note(DISCLAIMER));
        };
        let cast = Cast::new(self, summary)?;
        let mut before = self.strip_scene();
        for (index, (_, mesh)) in cast.placed.iter().enumerate() {
            numbered(&mut before, mesh, index);
        }
        for (_, mesh) in &cast.unused {
            before.mesh(mesh, Colour::BONE).outline(mesh, Colour::INK);
        }

        let audit = audits.refined;
        let top = (SCALE_SPAN * audit.mean_distance).ceil().max(1.0);
        let scale = ColourScale::new(format!("Distance, 0 to {top} mm or more"), 0.0, top);
        let placed = refined_meshes(&cast);
        let mut distance = self.backdrop(&placed, summary.limits.sinus);
        for mesh in &placed {
            distance.mesh_by_value(mesh, &self.distances(mesh), &scale).outline(mesh, Colour::INK);
        }
        let length = |name, mm: Option<f64>| Some(format!(", {name} {:.1} mm", mm?));
        let figures = format!(
            "Mean distance {:.2} mm ({:.2} mm unmoved), true coverage {:.1}%, overlap {:.1}%{}{}.",
            audit.mean_distance,
            audits.unmoved.mean_distance,
            audit.coverage,
            audit.overlap_share(),
            length("widest gap", audit.widest_gap).unwrap_or_default(),
            length("mean travel", audit.mean_travel).unwrap_or_default(),
        );
        let sheet = row(sheet, "Cuts", &before);
        let sheet = row(sheet, "Result", &self.result_scene(&placed, summary.limits.sinus));
        Ok(row(sheet, "Distance", &distance)
            .key(Colour::SINUS, "sinus strip")
            .key(Colour::BONE, if cast.trims.is_empty() { "unused bone" } else { "trimmed off" })
            .key(Colour::GREY, "gap")
            .colour_scale(&scale)
            .note(figures)
            .note(DISCLAIMER))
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

    fn coarse_scene(&self) -> Scene {
        let (coarse, sinus) = (self.ideal.coarse(), self.ideal.sinus_faces());
        let colour =
            |face| if sinus.contains(&(face as u32)) { Colour::SINUS } else { Colour::BONE };
        let mut scene = Scene::new();
        scene.mesh_by_face(coarse, colour).wireframe(coarse, Colour::INK);
        scene
    }

    /// The ideal, dented wherever it would hide bone that lies inside it.
    fn backdrop(&self, placed: &[Mesh], sinus: Sinus) -> Scene {
        let dents: Vec<(Point, f64)> = (placed.iter().flat_map(Mesh::vertices))
            .filter_map(|vertex| {
                let on_ideal = self.target().surface().closest(vertex)?.point;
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
        if sinus == Sinus::Forbidden {
            scene.mesh(&sunk(self.ideal.strip(), 0.5), Colour::SINUS);
        }
        scene
    }

    fn result_scene(&self, placed: &[Mesh], sinus: Sinus) -> Scene {
        let mut scene = self.backdrop(placed, sinus);
        for (index, mesh) in placed.iter().enumerate() {
            numbered(&mut scene, mesh, index);
        }
        scene
    }

    /// The pieces of the first cut or, where nothing is cut, the first region.
    fn example(&self) -> Vec<PieceId> {
        let bones = self.problem.pieces();
        let Some(first) = bones.iter().find(|bone| bone.cut().is_some()).or(bones.first()) else {
            return Vec::new();
        };
        let siblings = (0..).map(PieceId).zip(bones);
        siblings
            .filter(|(_, bone)| (bone.region(), bone.cut()) == (first.region(), first.cut()))
            .map(|(id, _)| id)
            .collect()
    }

    fn cut_scene(&self) -> Scene {
        let (mut scene, pieces) = (self.strip_scene(), self.example());
        let cut_region = pieces.first().map(|&piece| self.problem.piece(piece).region().index());
        for (index, region) in self.regions.regions.iter().enumerate() {
            if Some(index) != cut_region {
                scene.mesh(&region.mesh, Colour::BONE).outline(&region.mesh, Colour::INK);
            }
        }
        for (index, &piece) in pieces.iter().enumerate() {
            numbered(&mut scene, self.problem.piece(piece).mesh(), index);
        }
        scene
    }

    fn placed_cut_scene(&self) -> Scene {
        let placed = (self.example().into_iter())
            .map(|piece| self.problem.piece(piece).mesh().moved(&self.onto_nearest_site(piece)));
        self.result_scene(&placed.collect::<Vec<_>>(), Sinus::Allowed)
    }

    fn onto_nearest_site(&self, piece: PieceId) -> Motion {
        let nearest = self.ideal.coarse().closest(&self.problem.piece(piece).centre());
        self.problem.motion(piece, self.problem.pose(nearest.map_or(0, |site| site.triangle), 0))
    }
}

fn refined_meshes(cast: &Cast<'_>) -> Vec<Mesh> {
    cast.placed.iter().map(|(piece, mesh)| mesh.moved(&piece.refined_motion)).collect()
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
