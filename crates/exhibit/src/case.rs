//! What there is to show. All of it is in the head frame.

use calvaria_anatomy::{Ideal, Regions, Vault};
use calvaria_audit::Target;
use calvaria_geometry::{Mesh, Motion, Polyline};

/// What every picture and plan says of itself.
pub const DISCLAIMER: &str = "Research software, not a medical device.";

/// A patient's vault and its ideal.
pub struct Case<'a> {
    /// The patient's vault.
    pub vault: &'a Vault,
    /// Its regions.
    pub regions: &'a Regions,
    /// The ideal, scaled to the patient.
    pub ideal: &'a Ideal,
    /// The ideal as the audit sees it.
    pub target: &'a Target,
}

impl Case<'_> {
    /// How far each vertex lies from the ideal.
    pub(crate) fn distances(&self, mesh: &Mesh) -> Vec<f64> {
        mesh.vertices().iter().map(|vertex| self.target.distance(vertex)).collect()
    }
}

/// What a plan does with the bone. Meshes and lines lie where the bone was.
#[derive(Default)]
pub struct Bones<'a> {
    /// The pieces that are put back.
    pub placed: Vec<Moved<'a>>,
    /// Bone that is not put back, with a name: its region's, if it has but one.
    pub unused: Vec<(&'a str, Mesh)>,
    /// The lines of the cuts that are made, with the name of their region.
    pub cuts: Vec<(&'a str, Polyline)>,
    /// The lines of the trims, with the number of their piece.
    pub trims: Vec<(usize, Polyline)>,
    /// The part of the ideal that must stay bare.
    pub forbidden: Option<&'a Mesh>,
}

/// A piece that is put back.
pub struct Moved<'a> {
    /// The name of its region.
    pub region: &'a str,
    /// Its surface.
    pub mesh: Mesh,
    /// Its placement.
    pub motion: Motion,
    /// Its place after refinement.
    pub refined_motion: Motion,
}

impl Moved<'_> {
    pub(crate) fn refined(&self) -> Mesh {
        self.mesh.moved(&self.refined_motion)
    }
}
