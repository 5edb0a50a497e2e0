//! The flags that say how the heads' files are read.

use std::path::PathBuf;

use calvaria_intake::{Axes, HeadInput, IdealShape, MeshSource, Units};
use calvaria_planner::Heads;

use crate::exit::Failure;

#[derive(clap::Args)]
#[command(next_help_heading = "Input files")]
pub struct FileFlags {
    /// Nasion and both tragi of the skull: CSV, .fcsv, JSON or .pp.
    #[arg(long, value_name = "FILE")]
    skull_landmarks: Option<PathBuf>,
    /// The same for the ideal; with several ideals, one for each, in order.
    #[arg(long, value_name = "FILE")]
    ideal_landmarks: Vec<PathBuf>,
    /// What a library gives as the ideal: its mean, or the normal shape nearest to the skull, or to
    /// the bone that stays.
    #[arg(long, value_name = "mean|nearest|nearest-fixed", default_value_t)]
    ideal_shape: IdealShape,
    /// A region of your own, in the skull file's frame. Repeat it for each region.
    #[arg(long, value_name = "FILE")]
    region: Vec<PathBuf>,
    /// The units of the skull's file: mm, cm, m, in, um, or a length such as 0.5mm. They replace
    /// any unit or scale that the file states.
    #[arg(long, alias = "skull-units", value_name = "UNITS")]
    units: Option<Units>,
    /// The units of the ideal's file.
    #[arg(long, value_name = "UNITS")]
    ideal_units: Option<Units>,
    /// The units of the skull's landmarks.
    #[arg(long, value_name = "UNITS")]
    skull_landmark_units: Option<Units>,
    /// The units of the ideal's landmarks.
    #[arg(long, value_name = "UNITS")]
    ideal_landmark_units: Option<Units>,
    /// Where +x, +y and +z of the skull's file point, such as RAS or LPS.
    #[arg(long, value_name = "AXES")]
    skull_axes: Option<Axes>,
    /// The axes of the ideal's file.
    #[arg(long, value_name = "AXES")]
    ideal_axes: Option<Axes>,
    /// The axes of the skull's landmarks.
    #[arg(long, value_name = "AXES")]
    skull_landmark_axes: Option<Axes>,
    /// The axes of the ideal's landmarks.
    #[arg(long, value_name = "AXES")]
    ideal_landmark_axes: Option<Axes>,
    /// How far the base plane lies above the landmarks, in each head that has them.
    #[arg(long, value_name = "MM")]
    base_offset: Option<f64>,
}

impl FileFlags {
    pub fn pair(&self, skull: &MeshSource, ideal: &MeshSource) -> Result<Heads, Failure> {
        Ok(self.pairs(skull, std::slice::from_ref(ideal))?.remove(0))
    }

    /// The skull with each ideal.
    pub fn pairs(&self, skull: &MeshSource, ideals: &[MeshSource]) -> Result<Vec<Heads>, Failure> {
        let count = ideals.len();
        let landmarks = self.ideal_landmarks.len();
        if landmarks != 0 && landmarks != count {
            return Err(Failure::bad_input(format!(
                "{count} --ideal but {landmarks} --ideal-landmarks: give one for each ideal, or none"
            )));
        }
        let mut skull = HeadInput::new(skull.clone());
        skull.axes = self.skull_axes;
        skull.units = self.units;
        skull.landmarks = self.skull_landmarks.clone();
        skull.landmark_axes = self.skull_landmark_axes;
        skull.landmark_units = self.skull_landmark_units;
        skull.regions = self.region.clone();
        // The offset is for heads with landmarks. If none has any, the skull's loader says so.
        skull.base_offset =
            self.base_offset.filter(|_| skull.landmarks.is_some() || landmarks == 0);
        // Likewise the shape is for libraries.
        let is_library = |mesh: &MeshSource| HeadInput::new(mesh.clone()).library_file().is_some();
        let has_library = ideals.iter().any(is_library);
        let pairs = ideals.iter().enumerate().map(|(index, mesh)| {
            let mut ideal = HeadInput::new(mesh.clone());
            ideal.axes = self.ideal_axes;
            ideal.units = self.ideal_units;
            ideal.landmarks = self.ideal_landmarks.get(index).cloned();
            ideal.landmark_axes = self.ideal_landmark_axes;
            ideal.landmark_units = self.ideal_landmark_units;
            ideal.base_offset = self.base_offset.filter(|_| landmarks > 0);
            if is_library(mesh) || !has_library {
                ideal.shape = self.ideal_shape;
            }
            Heads::new(skull.clone(), ideal)
        });
        Ok(pairs.collect())
    }
}
