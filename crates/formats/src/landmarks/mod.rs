//! The three landmarks that fix a head's frame.

mod delimited;
mod json;
mod names;
mod picked;
mod points;
mod status;
mod tree;

use std::path::Path;

use calvaria_geometry::Point;

use crate::declared::Declarations;
use crate::error::{Fault, FileError};
use crate::text::read_numbers;
use crate::{Axes, Frame, FrameOverride, Units};
use points::Reading;
pub use points::{LandmarkChoice, Landmarks};
use status::Unused;

/// Reads CSV, Slicer's `.fcsv` or `.mrk.json`, MeshLab's `.pp` or named points in JSON, telling
/// them apart by their contents. The last two hold the mesh file's own numbers, so unless told
/// otherwise they have the axes and units of the `mesh`.
///
/// Returns the frame in which the file was read, and one or more ways to choose the landmarks
/// among its points, in order of preference.
pub fn read_landmark_choices(
    path: &Path,
    given: FrameOverride,
    mesh: (Axes, Units),
) -> Result<(Frame, Vec<LandmarkChoice>), FileError> {
    read_numbers(path)
        .and_then(|text| parse(&text, given, mesh))
        .map_err(|fault| fault.in_file(path))
}

fn parse(
    text: &str,
    given: FrameOverride,
    mesh: (Axes, Units),
) -> Result<(Frame, Vec<LandmarkChoice>), Fault> {
    let read = match text.trim_start().as_bytes() {
        [] => return Err(Fault::new("the file is empty; give rows of name, x, y, z")),
        [b'{', ..] => json::read,
        [b'[', rest @ ..] if rest.trim_ascii_start().starts_with(b"{") => json::read,
        // JSON under a comment, so that the message is about JSON.
        _ if text.contains("\"controlPoints\"") || text.contains("\n{") => json::read,
        [b'<', b'?' | b'!', ..] => picked::read,
        _ if text.contains("<PickedPoints") => picked::read,
        _ => delimited::read,
    };
    let mut reading = Reading { points: Vec::new(), declared: Declarations::default(), mesh };
    read(text, &mut reading)?;
    let Reading { mut points, declared, .. } = reading;
    let frame = declared.resolve(given)?;
    for point in &mut points {
        point.position = match point.position {
            Ok(position) if position == Point::origin() => Err(Unused::Zero),
            position => position.map(|position| frame.to_ras(position)),
        };
    }
    let mut choices = names::identify(&points)?;
    choices.iter_mut().for_each(|choice| choice.warnings.extend(declared.disregarded(&frame)));
    Ok((frame, choices))
}
