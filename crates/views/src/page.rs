//! Fills the viewer's scene.

use calvaria_audit::{Bone, Disc};
use calvaria_geometry::{Mesh, Motion};

use crate::mark::Mark;
use crate::viewer::{Gap, Head, Page, Piece, Placed, Stage, StageMeasures, Step, WholePage};
use crate::{Bones, Case, Moved};

/// A narrower gap, in mm, is too small to see.
const NARROWEST_GAP: f64 = 1.0;

/// Which versions of a plan a page offers.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Stages {
    /// There is no plan.
    None,
    /// Nothing was refined.
    Placed,
    /// Before and after refinement.
    PlacedAndRefined,
}

impl Case<'_> {
    /// A page with the meshes filled in, and no words yet. The part of the ideal that is `closed`
    /// must stay bare, and so is no gap.
    pub fn page(&self, bones: &Bones, offered: Stages, closed: Option<&Mesh>) -> WholePage {
        let piece = |name: &str, mesh: &Mesh| Piece {
            name: name.to_owned(),
            mesh: mesh.clone(),
            distances: self.distances(mesh),
        };
        let placed = bones
            .placed
            .iter()
            .map(|placed| piece(&self.regions.regions[placed.region].name, &placed.mesh));
        let unused = bones.sawing.unused.iter().map(|bone| piece(&bone.name, &bone.shape));

        let uncut = self.regions.regions.iter().filter(|_| offered == Stages::None);
        let uncut = uncut.map(|region| piece(&region.name, &region.mesh));

        let fixed = self.fixed_bone(bones);
        let mut head = Head::default();
        head.fixed = piece("fixed bone", &bones.fixed);
        head.base = self.base.clone();
        head.arrows = bones.placed.iter().map(|piece| Mark::new(&piece.mesh).arrow()).collect();
        head.pieces = self.piece_table(bones);
        head.cuts = self.order_of_cuts(bones);
        let mut stages = Vec::new();
        let mut add = |name: &str, motion: fn(&Moved) -> Motion| {
            bones.laid(motion, |bones| {
                stages.push(self.stage(name, bones));
                let steps = fixed.joins(bones).steps.into_iter();
                let steps =
                    steps.map(|step| Step::new(step.edge[0].lerp(&step.edge[1], 0.5), step.height));
                head.stages.push(StageMeasures {
                    steps: steps.collect(),
                    pieces: bones.iter().map(|bone| self.figures_of(bone)).collect(),
                    gap: self.widest_gap(bones, closed),
                });
            });
        };
        if offered != Stages::None {
            add("Placed", |piece| piece.motion);
        }
        if offered == Stages::PlacedAndRefined {
            add("Refined", |piece| piece.refined_motion);
        }
        let ideal = self.ideal.mesh();
        let faces = 0..ideal.triangles().len();
        let page = Page {
            ideal: ideal.clone(),
            sinus_faces: faces.filter(|&t| self.ideal.over_sinus(&ideal.face_centre(t))).collect(),
            pieces: placed.chain(unused).chain(uncut).collect(),
            stages,
            ..Page::default()
        };
        WholePage { page, head, ..WholePage::default() }
    }

    fn widest_gap(&self, bones: &[Bone<'_>], closed: Option<&Mesh>) -> Option<Gap> {
        let Disc { centre, normal, diameter, .. } = self.target.gaps(bones, closed).widest?;
        (diameter >= NARROWEST_GAP).then_some(Gap { centre, normal, diameter })
    }

    fn stage(&self, name: &str, bones: &[Bone<'_>]) -> Stage {
        let placed = bones.iter().enumerate().map(|(piece, bone)| Placed {
            piece,
            motion: bone.motion,
            distances: self.distances(&bone.surface.mesh().moved(&bone.motion)),
        });
        let layers = self.target.layers(bones).into_iter();
        Stage {
            name: name.to_owned(),
            placed: placed.collect(),
            layers: layers.map(|count| count.try_into().unwrap_or(u8::MAX)).collect(),
        }
    }
}
