//! Fills a page.

use calvaria_audit::{Bone, FixedBone};
use calvaria_geometry::Mesh;

use super::content::{Page, Placed, Shown, Stage, StepAt};
use crate::mark::Mark;
use crate::{Bones, Case};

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
    pub fn page(&self, bones: &Bones, offered: Stages, closed: Option<&Mesh>) -> Page {
        let placed = bones.placed.iter().map(|piece| Shown {
            arrow: Mark::new(&piece.mesh).arrow(),
            ..self.shown(&self.regions.regions[piece.region].name, &piece.mesh)
        });
        let unused = bones.sawing.unused.iter().map(|bone| self.shown(&bone.name, &bone.shape));
        let uncut = self.regions.regions.iter().filter(|_| offered == Stages::None);
        let uncut = uncut.map(|region| self.shown(&region.name, &region.mesh));
        let fixed = self.fixed_bone(bones);
        let mut stages = Vec::new();
        if offered != Stages::None {
            stages.push(
                bones.laid(|piece| piece.motion, |laid| self.stage("Placed", laid, &fixed, closed)),
            );
        }
        if offered == Stages::PlacedAndRefined {
            stages.push(bones.laid(
                |piece| piece.refined_motion,
                |laid| self.stage("Refined", laid, &fixed, closed),
            ));
        }
        let ideal = self.ideal.mesh();
        let faces = 0..ideal.triangles().len();
        Page {
            piece_table: self.piece_table(bones),
            cuts: self.order_of_cuts(bones),
            ideal: ideal.clone(),
            sinus_faces: faces.filter(|&t| self.ideal.over_sinus(&ideal.face_centre(t))).collect(),
            fixed: self.shown("fixed bone", &bones.fixed),
            base: self.base.clone(),
            pieces: placed.chain(unused).chain(uncut).collect(),
            stages,
            ..Page::default()
        }
    }

    fn shown(&self, name: &str, mesh: &Mesh) -> Shown {
        let distances = self.distances(mesh);
        Shown { name: name.to_owned(), mesh: mesh.clone(), distances, arrow: Vec::new() }
    }

    fn stage(
        &self,
        name: &str,
        bones: &[Bone<'_>],
        fixed: &FixedBone,
        closed: Option<&Mesh>,
    ) -> Stage {
        let placed = bones.iter().map(|bone| Placed {
            motion: bone.motion,
            distances: self.distances(&bone.surface.mesh().moved(&bone.motion)),
            figures: self.figures_of(bone),
        });
        let steps = fixed.joins(bones).steps.into_iter().map(|step| StepAt {
            point: step.edge[0].lerp(&step.edge[1], 0.5),
            height: step.height,
        });
        let layers = self.target.layers(bones).into_iter();
        let widest_gap = self.target.gaps(bones, closed).widest;
        Stage {
            name: name.to_owned(),
            placed: placed.collect(),
            layers: layers.map(|count| count.try_into().unwrap_or(u8::MAX)).collect(),
            steps: steps.collect(),
            widest_gap: widest_gap.filter(|gap| gap.diameter >= NARROWEST_GAP),
        }
    }
}
