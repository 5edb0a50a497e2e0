//! The flags that give the axes and units of meshes and of their landmarks.

use calvaria_anatomy::intake::{Axes, HeadInput, MeshSource, Units};

/// For a command that reads every head alike.
#[derive(Clone, Copy, clap::Args)]
pub struct FrameFlags {
    /// Where a mesh's x, y and z point: RAS, LPS or any three such letters.
    #[arg(long, visible_alias = "skull-axes", alias = "ideal-axes")]
    axes: Option<Axes>,
    /// A mesh's units: mm, cm, m, in, um, or a length such as 0.5mm.
    #[arg(long, aliases = ["skull-units", "ideal-units"])]
    units: Option<Units>,
    /// The axes of the landmarks.
    #[arg(long, value_name = "AXES", aliases = ["skull-landmark-axes", "ideal-landmark-axes"])]
    pub landmark_axes: Option<Axes>,
    /// The units of the landmarks.
    #[arg(long, value_name = "UNITS", aliases = ["skull-landmark-units", "ideal-landmark-units"])]
    pub landmark_units: Option<Units>,
}

impl FrameFlags {
    pub fn of(self, mesh: &MeshSource) -> HeadInput {
        let Self { axes, units, landmark_axes, landmark_units } = self;
        HeadInput { axes, units, landmark_axes, landmark_units, ..HeadInput::new(mesh.clone()) }
    }
}

/// For a command that reads a skull and its ideal.
#[derive(clap::Args)]
pub struct PairFlags {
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
}

impl PairFlags {
    pub fn skull(&self, mesh: &MeshSource) -> HeadInput {
        let Self { skull_axes: axes, units, .. } = *self;
        let Self {
            skull_landmark_axes: landmark_axes, skull_landmark_units: landmark_units, ..
        } = *self;
        FrameFlags { axes, units, landmark_axes, landmark_units }.of(mesh)
    }

    pub fn ideal(&self, mesh: &MeshSource) -> HeadInput {
        let Self { ideal_axes: axes, ideal_units: units, .. } = *self;
        let Self {
            ideal_landmark_axes: landmark_axes, ideal_landmark_units: landmark_units, ..
        } = *self;
        FrameFlags { axes, units, landmark_axes, landmark_units }.of(mesh)
    }
}
