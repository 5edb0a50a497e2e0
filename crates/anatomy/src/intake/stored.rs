//! A mesh as it was saved, before anyone asks whether it is a head.

use std::path::Path;

use calvaria_formats::{Frame, read_mesh};
use calvaria_geometry::Mesh;

use crate::Level;
use crate::intake::{HeadInput, InputError, MeshSource, Notice};

/// The unrepaired content of a mesh source.
#[derive(Clone, Debug)]
pub struct StoredMesh {
    /// The triangles, in RAS millimetres.
    pub mesh: Mesh,
    /// Their area in the file's own units.
    pub area: f64,
    /// The file format, in words.
    pub format: String,
    /// The file's axes and units; none for a synthetic skull.
    pub frame: Option<Frame>,
    /// What the file says about its size that was not followed, and notes on how it was read.
    pub warnings: Vec<Notice>,
}

impl StoredMesh {
    /// A surface that came from no mesh file.
    pub(crate) fn made(mesh: Mesh, format: &str) -> Self {
        Self { area: mesh.area(), format: format.into(), frame: None, warnings: Vec::new(), mesh }
    }
}

/// A reader's warnings about a file.
pub(crate) fn as_notices(path: &Path, warnings: Vec<String>) -> Vec<Notice> {
    warnings.iter().map(|warning| Notice::new(Level::Warning, path.display(), warning)).collect()
}

impl HeadInput {
    /// Reads the mesh alone. Any surface will do.
    pub fn read(&self) -> Result<StoredMesh, InputError> {
        match &self.mesh {
            MeshSource::File(path) => {
                let file = read_mesh(path, self.mesh_frame())?;
                let notes =
                    file.notes.iter().map(|note| Notice::new(Level::Note, path.display(), note));
                Ok(StoredMesh {
                    area: file.stored_area(),
                    format: file.format.to_string(),
                    frame: Some(file.frame),
                    warnings: notes.chain(as_notices(path, file.warnings.clone())).collect(),
                    mesh: file.mesh,
                })
            }
            MeshSource::Synthetic(skull) => {
                skull.validate().map_err(|error| InputError::new(&self.mesh, error))?;
                Ok(StoredMesh::made(skull.mesh(), "synthetic"))
            }
        }
    }
}
