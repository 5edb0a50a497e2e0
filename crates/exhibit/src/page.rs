//! Fills the viewer's scene.

use calvaria_audit::Bone;
use calvaria_geometry::{Bvh, Mesh, Motion};
use calvaria_viewer::{Page, Piece, Placed, Stage};

use crate::{Bones, Case, Moved};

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
    /// A page with the meshes filled in, and no words yet.
    pub fn page(&self, bones: &Bones<'_>, offered: Stages) -> Page {
        let piece = |name: &str, mesh: &Mesh| Piece {
            name: name.to_owned(),
            mesh: mesh.clone(),
            distances: self.distances(mesh),
        };
        let placed = bones.placed.iter().map(|placed| piece(placed.region, &placed.mesh));
        let unused = bones.unused.iter().map(|(region, mesh)| piece(region, mesh));
        let strip = Some(&self.regions.strip).filter(|strip| !strip.triangles().is_empty());
        let strip = strip.map(|strip| piece("sinus strip", strip));

        let mut stages = Vec::new();
        if offered != Stages::None {
            stages.push(self.stage("Placed", bones, |piece| piece.motion));
        }
        if offered == Stages::PlacedAndRefined {
            stages.push(self.stage("Refined", bones, |piece| piece.refined_motion));
        }
        let ideal = self.ideal.mesh();
        let faces = 0..ideal.triangles().len();
        Page {
            ideal: ideal.clone(),
            sinus_faces: faces.filter(|&t| self.ideal.over_sinus(&ideal.face_centre(t))).collect(),
            pieces: placed.chain(unused).chain(strip).collect(),
            stages,
            ..Page::default()
        }
    }

    fn stage(&self, name: &str, bones: &Bones<'_>, motion: fn(&Moved<'_>) -> Motion) -> Stage {
        let surfaces: Vec<Bvh> = bones.placed.iter().map(|piece| Bvh::new(&piece.mesh)).collect();
        let bones: Vec<Bone<'_>> = (surfaces.iter().zip(&bones.placed))
            .map(|(surface, piece)| Bone { surface, motion: motion(piece) })
            .collect();
        let placed = bones.iter().enumerate().map(|(piece, bone)| Placed {
            piece,
            motion: bone.motion,
            distances: self.distances(&bone.surface.mesh().moved(&bone.motion)),
        });
        let layers = self.target.layers(&bones).into_iter();
        Stage {
            name: name.to_owned(),
            placed: placed.collect(),
            layers: layers.map(|count| count.try_into().unwrap_or(u8::MAX)).collect(),
        }
    }
}
