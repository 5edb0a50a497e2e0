//! Inferred landmarks as a point list for 3D Slicer.

use std::fs;
use std::path::Path;

use calvaria_anatomy::Landmarks;
use calvaria_formats::{Axes, Frame, Units, landmark_markups, write_atomically};

use crate::exit::Failure;

/// Writes three points that can be moved. A file that the user may have corrected is kept.
pub fn write(path: &Path, landmarks: &Landmarks) -> Result<(), Failure> {
    let text = landmark_markups(landmarks, "inferred by Calvaria");
    if fs::read(path).is_ok_and(|old| old != text.as_bytes()) {
        let problem = "it holds other landmarks, which may be your corrections; remove it, or choose another name";
        return Err(Failure::bad_input(format!("{}: {problem}", path.display())));
    }
    Ok(write_atomically(path, text)?)
}

/// What to do so that Slicer, which takes meshes for LPS millimetres, shows the points on this one.
pub fn to_line_up(frame: &Frame) -> Option<&'static str> {
    if frame.units != Units::Millimetres {
        Some(
            "the points are in millimetres, so scale the mesh to those in Slicer, unless it has a head's size there already",
        )
    } else if frame.axes == Axes::RAS {
        Some("in Slicer, load the mesh with the coordinate system RAS")
    } else if frame.axes != Axes::LPS {
        Some(
            "Slicer knows only LPS and RAS; to see the points on the mesh there, write them and give them back with --axes LPS",
        )
    } else {
        None
    }
}
