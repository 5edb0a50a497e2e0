//! What there is to show. All of it is in the head frame.

use calvaria_anatomy::{Ideal, Regions, Vault};
use calvaria_audit::{Bone, FixedBone, Target};
use calvaria_geometry::{Bvh, Mesh, Motion, Polyline};

/// What every picture and plan says of itself.
pub const DISCLAIMER: &str = "Research software, not a medical device.";

/// A patient's vault and its ideal.
pub struct Case<'a> {
    /// The patient's vault.
    pub vault: &'a Vault,
    /// Its regions.
    pub regions: &'a Regions,
    /// The bone of the vault that stays, unless a plan takes some of it.
    pub fixed: &'a Mesh,
    /// A band of the base under the rim.
    pub base: &'a Mesh,
    /// The ideal, scaled to the patient.
    pub ideal: &'a Ideal,
    /// The ideal as the audit sees it.
    pub target: &'a Target,
}

impl Case<'_> {
    pub(crate) fn fixed_bone(&self, bones: &Bones) -> FixedBone {
        FixedBone::new(self.vault.mesh(), &bones.fixed)
    }

    /// How far each vertex lies from the ideal.
    pub(crate) fn distances(&self, mesh: &Mesh) -> Vec<f64> {
        mesh.vertices().iter().map(|vertex| self.target.distance(vertex)).collect()
    }
}

/// What a plan does with the bone. Meshes and lines lie where the bone was.
#[derive(Default)]
pub struct Bones {
    /// The pieces that are put back.
    pub placed: Vec<Moved>,
    /// How they are freed.
    pub sawing: Sawing,
    /// The bone of the vault that stays.
    pub fixed: Mesh,
}

/// The lines that are sawn, and the bone that is left over.
#[derive(Clone, Debug, Default)]
pub struct Sawing {
    /// Bone that is not put back, by the name of its region if it has but one.
    pub unused: Vec<Named<Mesh>>,
    /// The cuts that are made, such as "cut of frontal".
    pub cuts: Vec<Named<Polyline>>,
    /// The trims, such as "trim of piece 3".
    pub trims: Vec<Named<Polyline>>,
}

/// A shape with what to call it.
#[derive(Clone, Debug)]
pub struct Named<T> {
    /// What to call it.
    pub name: String,
    /// The shape.
    pub shape: T,
}

/// A piece that is put back.
pub struct Moved {
    /// The index of its region.
    pub region: usize,
    /// Its surface.
    pub mesh: Mesh,
    /// Its placement.
    pub motion: Motion,
    /// Its place after refinement.
    pub refined_motion: Motion,
}

impl Bones {
    /// Gives `measure` the pieces under one of their motions, as the audit takes them.
    pub(crate) fn laid<T>(
        &self,
        motion: fn(&Moved) -> Motion,
        measure: impl FnOnce(&[Bone<'_>]) -> T,
    ) -> T {
        let surfaces: Vec<Bvh> = self.placed.iter().map(|piece| Bvh::new(&piece.mesh)).collect();
        let bones = surfaces
            .iter()
            .zip(&self.placed)
            .map(|(surface, piece)| Bone { surface, motion: motion(piece) });
        measure(&bones.collect::<Vec<_>>())
    }
}

impl Moved {
    pub(crate) fn refined(&self) -> Mesh {
        self.mesh.moved(&self.refined_motion)
    }
}
