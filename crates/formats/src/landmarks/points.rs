//! The points of a file, and the three that are sought among them.

use calvaria_geometry::Point;

use super::status::Unused;
use crate::declared::Declarations;
use crate::error::{Fault, quoted};
use crate::{Axes, Units};

/// The root of the nose and the two ears.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Landmarks {
    /// Nasion, or sellion on the skin.
    pub nasion: Point,
    /// The patient's left tragus, tragion or porion.
    pub left: Point,
    /// The patient's right tragus, tragion or porion.
    pub right: Point,
}

impl Landmarks {
    /// The nasion, the left ear and the right ear.
    pub fn points(&self) -> [Point; 3] {
        [self.nasion, self.left, self.right]
    }

    /// Each landmark after `map`.
    pub fn mapped(&self, map: impl Fn(Point) -> Point) -> Self {
        Self { nasion: map(self.nasion), left: map(self.left), right: map(self.right) }
    }
}

/// Three of a file's points that could serve as its landmarks.
#[derive(Clone, Debug, PartialEq)]
pub struct LandmarkChoice {
    /// In RAS and millimetres.
    pub landmarks: Landmarks,
    /// The file's names for the nasion, the left ear and the right ear, quoted for a message.
    pub labels: [String; 3],
    /// For the user, such as one for each landmark that is not placed and has a stand-in.
    pub warnings: Vec<String>,
}

/// What a reader finds in a file.
pub(super) struct Reading {
    pub points: Vec<Labelled>,
    pub declared: Declarations,
    pub mesh: (Axes, Units),
}

impl Reading {
    /// For points picked by a program that knows nothing of axes or units.
    pub fn follow_mesh(&mut self) {
        (self.declared.axes.usual, self.declared.units.usual) = self.mesh;
    }
}

/// A labelled point of a file. Its position matters only if its label is a landmark's.
pub(super) struct Labelled {
    pub label: String,
    pub position: Result<Point, Unused>,
    pub line: Option<usize>,
}

pub(super) fn not_three_numbers(label: &str, position: &str) -> Fault {
    let (label, position) = (quoted(label), quoted(position));
    Fault::new(format!("the position of {label} is {position}; give three numbers"))
}
