//! How large a model will be, before any of it is built.

use std::fmt;

use calvaria_geometry::Mesh;

use crate::Settings;

/// The table itself, and the lists that a solver draws from it.
const TABLE_COPIES: f64 = 3.0;
/// Three indices and half a vertex, and more along a cut.
const BYTES_A_TRIANGLE: f64 = 32.0;

/// The most that a model can take. The figures saturate.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Size {
    /// Pieces times sites times rotations.
    pub placements: u64,
    /// The memory to build and solve it.
    pub bytes: u64,
}

impl Size {
    /// The size of the model of these regions on an ideal of `sites` faces.
    pub fn estimate(regions: &[Mesh], sites: usize, settings: &Settings) -> Self {
        let [in_two, in_three] = settings.divisions().map(|count| count as f64);
        let pieces = regions.len() as f64 * (1.0 + 2.0 * in_two + 3.0 * in_three);
        let placements = pieces * sites as f64 * settings.rotations as f64;
        let row = 8.0 + 8.0 * sites.div_ceil(64) as f64;
        let triangles: usize = regions.iter().map(|region| region.triangles().len()).sum();
        let meshes = triangles as f64 * (1.0 + in_two + in_three) * BYTES_A_TRIANGLE;
        let bytes = placements * row * TABLE_COPIES + meshes;
        Self { placements: placements as u64, bytes: bytes as u64 }
    }
}

impl fmt::Display for Size {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let gigabytes = self.bytes as f64 / 1e9;
        write!(f, "{} placements and needs about {gigabytes:.2} GB", self.placements)
    }
}
