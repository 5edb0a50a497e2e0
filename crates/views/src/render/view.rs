//! Standard views of a head, in parallel projection.

use calvaria_geometry::{Point, Vector};

/// Where the viewer stands. The head has x to its right, y to the front and z up.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum View {
    /// Facing the patient.
    Front,
    /// Behind the patient.
    Back,
    /// At the patient's left.
    Left,
    /// At the patient's right.
    Right,
    /// From above, with the forehead at the top.
    Top,
    /// From below, with the forehead at the top.
    Bottom,
    /// From above the left brow.
    FrontLeft,
    /// From above and behind the left ear.
    BackLeft,
    /// From above and behind the right ear.
    BackRight,
}

impl View {
    /// The view in words, in lower case.
    pub fn name(self) -> &'static str {
        self.description().0
    }

    fn description(self) -> (&'static str, [f64; 3]) {
        match self {
            Self::Front => ("front", [0.0, 1.0, 0.0]),
            Self::Back => ("back", [0.0, -1.0, 0.0]),
            Self::Left => ("left", [-1.0, 0.0, 0.0]),
            Self::Right => ("right", [1.0, 0.0, 0.0]),
            Self::Top => ("top", [0.0, 0.0, 1.0]),
            Self::Bottom => ("bottom", [0.0, 0.0, -1.0]),
            Self::FrontLeft => ("front left", [-1.0, 0.8, 0.85]),
            Self::BackLeft => ("back left", [-1.0, -0.8, 0.85]),
            Self::BackRight => ("back right", [1.0, -0.8, 0.85]),
        }
    }

    pub(crate) fn camera(self) -> Camera {
        let towards = Vector::from(self.description().1).normalize();
        let up = if matches!(self, Self::Top | Self::Bottom) { Vector::y() } else { Vector::z() };
        let right = up.cross(&towards).normalize();
        Camera { axes: [right, right.cross(&towards), towards] }
    }
}

/// Axes that run right, down and towards the viewer.
#[derive(Clone, Copy)]
pub(crate) struct Camera {
    axes: [Vector; 3],
}

impl Camera {
    pub fn direction(&self, vector: &Vector) -> Vector {
        Vector::from(self.axes.map(|axis| axis.dot(vector)))
    }

    pub fn point(&self, point: &Point) -> Vector {
        self.direction(&point.coords)
    }
}
