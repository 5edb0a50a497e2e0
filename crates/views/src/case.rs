//! What a plan is shown against. All of it is in the head frame.

use calvaria_anatomy::{BANDEAU_HEIGHT, Ideal, Regions, Vault};
use calvaria_audit::{Bone, Brow, FixedBone, Target};
use calvaria_formats::Overlay;
use calvaria_geometry::{Bvh, Mesh};
use calvaria_plan::Plan;

/// What every picture and plan says of itself.
pub const DISCLAIMER: &str = "Research software, not a medical device.";

/// A patient's vault and its ideal.
pub struct Case<'a> {
    /// What to call the two.
    pub title: String,
    /// How many points of the ideal the integer program's model has.
    pub points: usize,
    /// The patient's vault.
    pub vault: &'a Vault,
    /// Its regions.
    pub regions: &'a Regions,
    /// The bone of the vault that stays, unless a plan takes some of it.
    pub fixed: &'a Mesh,
    /// Where the bandeau is, if it is advanced.
    pub brow: Option<Brow>,
    /// A band of the base under the rim.
    pub base: &'a Mesh,
    /// How its meshes are written, so that they lie on the scan.
    pub overlay: Overlay,
    /// The ideal, scaled to the patient.
    pub ideal: &'a Ideal,
    /// The ideal as the audit sees it.
    pub target: &'a Target,
}

impl Case<'_> {
    /// The bone of the vault that stays under a plan, or without one.
    pub(crate) fn staying<'a>(&'a self, plan: Option<&'a Plan>) -> &'a Mesh {
        plan.map_or(self.fixed, |plan| &plan.fixed)
    }

    pub(crate) fn fixed_bone(&self, plan: &Plan) -> FixedBone {
        FixedBone::new(self.vault.mesh(), &plan.fixed).advancing(self.brow)
    }

    /// The height of a level section through the bandeau, or through where that would be.
    pub(crate) fn level(&self) -> f64 {
        self.brow.map_or(BANDEAU_HEIGHT, |brow| brow.height) / 2.0
    }

    /// How far each vertex lies from the ideal.
    pub(crate) fn distances(&self, mesh: &Mesh) -> Vec<f64> {
        mesh.vertices().iter().map(|vertex| self.target.distance(vertex)).collect()
    }
}

pub(crate) fn surfaces(plan: &Plan) -> Vec<Bvh> {
    plan.pieces.iter().map(|piece| Bvh::new(&piece.mesh)).collect()
}

/// The pieces in their final places, on their own `surfaces`.
pub(crate) fn bones<'a>(plan: &'a Plan, surfaces: &'a [Bvh]) -> Vec<Bone<'a>> {
    plan.pieces.iter().zip(surfaces).map(|(piece, surface)| piece.bone(surface)).collect()
}

/// The bending strain at each vertex of one of a plan's pieces, in percent.
pub(crate) fn strains(plan: &Plan, bone: &Bone<'_>) -> Vec<f64> {
    bone.strains(plan.audit.bending.unwrap_or_default().thickness)
}
