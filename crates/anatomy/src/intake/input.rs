//! Everything that says which head is meant.

use std::path::{Path, PathBuf};

use calvaria_formats::{Axes, FrameOverride, Units};
use serde::{Deserialize, Serialize};

use crate::IdealShape;
use crate::intake::MeshSource;

/// A mesh with the files and settings that go with it. Axes and units override a file's own.
#[serde_with::skip_serializing_none]
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct HeadInput {
    /// The head or vault, or a library of them.
    pub mesh: MeshSource,
    /// The axes of the mesh and of its regions.
    pub axes: Option<Axes>,
    /// The units of the mesh and of its regions.
    pub units: Option<Units>,
    /// A file with the nasion and both ears.
    pub landmarks: Option<PathBuf>,
    /// The axes of that file.
    pub landmark_axes: Option<Axes>,
    /// The units of that file.
    pub landmark_units: Option<Units>,
    /// The user's own regions, one mesh each, to use instead of the usual five.
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    pub regions: Vec<PathBuf>,
    /// Millimetres from the plane of the landmarks up to the base plane.
    pub base_offset: Option<f64>,
    /// Which of a library's shapes a plan aims at. [`Self::load`] gives its mean all the same.
    #[serde(default, skip_serializing_if = "IdealShape::is_mean")]
    pub shape: IdealShape,
}

impl HeadInput {
    /// A mesh alone.
    pub fn new(mesh: MeshSource) -> Self {
        Self {
            mesh,
            axes: None,
            units: None,
            landmarks: None,
            landmark_axes: None,
            landmark_units: None,
            regions: Vec::new(),
            base_offset: None,
            shape: IdealShape::Mean,
        }
    }

    /// Every file that [`Self::load`] reads: the mesh, the landmarks, then the regions.
    pub fn files(&self) -> Vec<&Path> {
        let others = self.landmarks.iter().chain(&self.regions).map(PathBuf::as_path);
        self.mesh.file().into_iter().chain(others).collect()
    }

    /// The same files, to be renamed.
    pub fn files_mut(&mut self) -> impl Iterator<Item = &mut PathBuf> {
        let mesh = if let MeshSource::File(path) = &mut self.mesh { Some(path) } else { None };
        mesh.into_iter().chain(&mut self.landmarks).chain(&mut self.regions)
    }

    /// This input with its relative paths taken from a folder.
    pub fn relative_to(&self, folder: &Path) -> Self {
        let mut input = self.clone();
        input.files_mut().for_each(|path| *path = folder.join(&path));
        input
    }

    pub(crate) fn mesh_frame(&self) -> FrameOverride {
        FrameOverride { axes: self.axes, units: self.units }
    }
}
