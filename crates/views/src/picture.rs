//! PNG pictures of the skull at each step on the way to a plan.

use calvaria_audit::Bone;
use calvaria_geometry::{Bvh, Mesh, Motion};

use crate::mark::Mark;
use crate::render::{Colour, Scene, Sheet, View};
use crate::{Case, DISCLAIMER};

const VIEWS: [View; 3] = [View::FrontLeft, View::Top, View::BackRight];
const PANEL: u32 = 340;
/// In pixels.
const ARROW_LINE: f64 = 1.8;
/// The ideal counts as this much further away, in mm, so as not to hide bone just inside it.
const SET_BACK: f64 = 25.0;

impl Case<'_> {
    /// The coarse ideal with its sinus faces.
    pub fn draw_ideal(&self) -> Vec<u8> {
        let (coarse, sinus) = (self.ideal.coarse(), self.ideal.sinus_faces());
        let colour =
            |face| if sinus.contains(&(face as u32)) { Colour::SINUS } else { Colour::BONE };
        let mut scene = Scene::default();
        scene.mesh_by_face(coarse, colour).wireframe(coarse, Colour::INK);
        row(sheet(), "Ideal", &scene).key(Colour::SINUS, "sinus").png()
    }

    /// The regions and the uncut strip.
    pub fn draw_regions(&self) -> Vec<u8> {
        self.regions_row(sheet()).png()
    }

    /// The regions, with `pieces` in place of the one at `cut_region`.
    pub fn draw_cut(&self, cut_region: usize, pieces: &[&Mesh]) -> Vec<u8> {
        let mut scene = self.fixed_scene(self.fixed);
        for (index, region) in self.regions.regions.iter().enumerate() {
            if index != cut_region {
                scene.mesh(&region.mesh, Colour::BONE).outline(&region.mesh, Colour::INK);
            }
        }
        for (index, piece) in pieces.iter().enumerate() {
            numbered(&mut scene, &Bone::rigid(&Bvh::new(piece), Motion::identity()), index);
        }
        row(sheet(), "A cut", &scene).png()
    }

    /// Pieces that have been moved onto the ideal.
    pub fn draw_placed<'m>(&self, placed: impl Iterator<Item = (&'m Mesh, Motion)>) -> Vec<u8> {
        let mut scene = self.fixed_scene(self.fixed);
        scene.backdrop(self.ideal.mesh(), Colour::GREY, SET_BACK);
        for (index, (mesh, motion)) in placed.enumerate() {
            numbered(&mut scene, &Bone::rigid(&Bvh::new(mesh), motion), index);
        }
        row(sheet(), "Placed", &scene).png()
    }

    /// The regions, and why nothing was made of them.
    pub(crate) fn draw_no_plan(&self, reason: String) -> Vec<u8> {
        self.regions_row(sheet().title(&self.title)).note(reason).note(DISCLAIMER).png()
    }

    fn regions_row(&self, mut sheet: Sheet) -> Sheet {
        let mut scene = self.fixed_scene(self.fixed);
        for (index, region) in self.regions.regions.iter().enumerate() {
            scene.mesh(&region.mesh, Colour::piece(index)).outline(&region.mesh, Colour::INK);
            sheet = sheet.key(Colour::piece(index), &region.name);
        }
        row(sheet, "Regions", &scene).key(Colour::FIXED, "fixed bone")
    }

    /// The base, and the bone of the vault that stays.
    pub(crate) fn fixed_scene(&self, fixed: &Mesh) -> Scene {
        let mut scene = Scene::default();
        for mesh in [self.base, fixed] {
            scene.mesh(mesh, Colour::FIXED).outline(mesh, Colour::INK);
        }
        scene
    }
}

pub(crate) fn sheet() -> Sheet {
    Sheet::new(VIEWS.len()).panel_size(PANEL)
}

pub(crate) fn row(sheet: Sheet, name: &str, scene: &Scene) -> Sheet {
    VIEWS
        .iter()
        .fold(sheet, |sheet, &view| sheet.panel(format!("{name}, {}", view.name()), scene, view))
}

/// Adds a piece in its place, with its number and its arrow.
pub(crate) fn numbered(scene: &mut Scene, piece: &Bone<'_>, index: usize) {
    let mesh = &piece.placed();
    let arrow =
        Mark::new(piece.surface.mesh()).arrow().into_iter().map(|point| piece.place(&point));
    scene.line(&arrow.collect::<Vec<_>>(), Colour::INK, ARROW_LINE);
    scene.mesh(mesh, Colour::piece(index)).outline(mesh, Colour::INK);
    scene.label_mesh(mesh, (index + 1).to_string());
}
