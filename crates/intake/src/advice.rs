//! What the user can do about each fault, in terms of flags and spec keys.

use calvaria_anatomy::{AnatomyError, Finding};
use calvaria_formats::{Axes, Units};
use calvaria_geometry::Point;

use crate::HeadInput;

pub(crate) const ALL_UNITS: [Units; 3] = [Units::Millimetres, Units::Centimetres, Units::Metres];
const LANDMARKS: &str =
    "landmarks (--skull-landmarks, --ideal-landmarks, or `landmarks` in a spec)";
const AXES: &str = "--skull-axes, --ideal-axes, or `axes` in a spec";

/// The error with its remedy. The mesh was read with `axes` and `units`.
pub(crate) fn on_error(
    error: &AnatomyError,
    input: &HeadInput,
    axes: Axes,
    units: Units,
) -> String {
    let landmarks = input.landmarks.as_ref().map(|path| path.display());
    let remedy = match (error, landmarks) {
        (AnatomyError::WrongSize { size }, _) => on_size(size / units.in_millimetres(), units),
        (AnatomyError::NotUpright { up, .. }, _) => {
            let up = axes.from_ras(Point::from(*up)).coords;
            let sign = if up[up.iamax()] > 0.0 { '+' } else { '-' };
            format!(
                "it points along the file's {sign}{}, so give {LANDMARKS}, or the directions of x, \
                 y and z ({AXES}), such as LSA for left, superior, anterior",
                ["x", "y", "z"][up.iamax()]
            )
        }
        (AnatomyError::SidesSwapped, Some(file)) => {
            format!("exchange left and right in {file}, or check whether the mesh is mirrored")
        }
        (AnatomyError::LandmarksDegenerate { .. }, Some(file)) => {
            format!("check the names and positions in {file}")
        }
        (AnatomyError::NotAHead { .. }, Some(file)) => {
            format!("check that it holds the whole vault, and the landmarks in {file}")
        }
        (AnatomyError::NotAHead { .. }, None) => {
            format!("if it is one, remove what is not head, or give {LANDMARKS}")
        }
        _ => return error.to_string(),
    };
    format!("{error}; {remedy}")
}

fn on_size(stored: f64, used: Units) -> String {
    let fits = |units: &Units| (70.0..=600.0).contains(&(stored * units.in_millimetres()));
    match ALL_UNITS.into_iter().filter(|&units| units != used).find(fits) {
        Some(units) => format!(
            "if the file is in {units} ({:.0} mm across), give --units {units} (--ideal-units for \
             the ideal, `units` in a spec)",
            stored * units.in_millimetres()
        ),
        None => "no choice of --units (mm, cm, m) makes it a head; check the file".into(),
    }
}

pub(crate) fn on_finding(finding: &Finding) -> String {
    match finding {
        Finding::BaseFromProportions => format!("{finding}; give {LANDMARKS}"),
        Finding::FacesBackwards | Finding::Turned(_) => {
            format!("{finding}; if so, give its axes ({AXES}) or landmarks")
        }
        Finding::Uneven => format!("{finding}; look at `calvaria inspect --picture`"),
        _ => finding.to_string(),
    }
}
