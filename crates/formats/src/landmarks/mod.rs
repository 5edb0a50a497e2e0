//! The three landmarks that fix a head's frame.

mod delimited;
mod json;
mod names;

use std::path::Path;

use calvaria_geometry::Point;

use crate::error::{Fault, FileError};
use crate::frame::{Declarations, Frame, FrameOverride};
use crate::text::{self, CodePages};
use crate::write_atomically;

/// The root of the nose and the two ears.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Landmarks {
    /// Nasion, or sellion on the skin.
    pub nasion: Point,
    /// The patient's left tragus, tragion or porion.
    pub left_tragus: Point,
    /// The patient's right tragus, tragion or porion.
    pub right_tragus: Point,
}

impl Landmarks {
    /// Each landmark after `map`.
    pub fn mapped(&self, mut map: impl FnMut(Point) -> Point) -> Self {
        Self {
            nasion: map(self.nasion),
            left_tragus: map(self.left_tragus),
            right_tragus: map(self.right_tragus),
        }
    }
}

/// The landmarks in a file.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct LandmarkFile {
    /// In RAS and millimetres.
    pub landmarks: Landmarks,
    /// The frame in which the file was read.
    pub frame: Frame,
}

/// Reads CSV, or Slicer's `.fcsv` or `.mrk.json`, telling them apart by their contents.
pub fn read_landmarks(path: &Path, given: FrameOverride) -> Result<LandmarkFile, FileError> {
    text::read(path, CodePages::Accepted)
        .and_then(|text| parse(&text, given))
        .map_err(|fault| fault.in_file(path))
}

pub(crate) fn parse(text: &str, given: FrameOverride) -> Result<LandmarkFile, Fault> {
    let mut declared = Declarations::default();
    let points = match text.trim_start().chars().next() {
        None => return Err(Fault::new("the file is empty; give rows of name, x, y, z")),
        Some(first) if first == '{' || text.contains("\"controlPoints\"") => {
            json::read(text, &mut declared)?
        }
        Some(_) => delimited::read(text, &mut declared)?,
    };
    let frame = declared.resolve(given)?;
    let landmarks = names::identify(&points)?.mapped(|point| frame.to_ras(point));
    Ok(LandmarkFile { landmarks, frame })
}

/// Writes landmarks in RAS and millimetres as CSV.
pub fn write_landmarks(path: &Path, landmarks: &Landmarks) -> Result<(), FileError> {
    let rows = [
        ("nasion", landmarks.nasion),
        ("left_tragus", landmarks.left_tragus),
        ("right_tragus", landmarks.right_tragus),
    ]
    .map(|(name, point)| format!("{name},{},{},{}\n", point.x, point.y, point.z));
    write_atomically(path, format!("name,x,y,z\n{}", rows.concat()))
}

/// A labelled point of a file. Only a placed point with a name that we know has a position.
struct Labelled {
    label: String,
    position: Option<Point>,
    line: Option<usize>,
}
