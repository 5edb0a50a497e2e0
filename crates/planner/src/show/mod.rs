//! A plan for people: pictures, the page, and the figures in words.

mod cast;
mod page;
mod picture;
mod words;

use calvaria_geometry::Mesh;
use calvaria_intake::MeshSource;

pub(crate) use cast::Cast;
pub use picture::Picture;

use crate::Prepared;

pub(crate) const DISCLAIMER: &str = "Research software, not a medical device.";

impl Prepared {
    /// Names files without their folders, which can hold a patient's name.
    pub(crate) fn title(&self) -> String {
        let name = |source: &MeshSource| match source {
            MeshSource::File(path) => path.file_name().unwrap_or_default().display().to_string(),
            _ => source.to_string(),
        };
        format!("{} on {}", name(&self.heads.skull.mesh), name(&self.heads.ideal.mesh))
    }

    /// How far each vertex lies from the ideal.
    fn distances(&self, mesh: &Mesh) -> Vec<f64> {
        mesh.vertices().iter().map(|vertex| self.target().distance(vertex)).collect()
    }
}
