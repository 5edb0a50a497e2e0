//! What the user can do about each fault, in terms of flags and spec keys.

use calvaria_formats::{Axes, Units};
use calvaria_geometry::{Point, Vector};

use crate::intake::HeadInput;
use crate::{AnatomyError, Finding, Landmarks};

/// Centimetres and inches can both give a head's size. The one nearer to this, in mm, is named.
const USUAL_SIZE: f64 = 170.0;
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
    let oddness = |units: &Units| (stored * units.in_millimetres() / USUAL_SIZE).ln().abs();
    let others = Units::NAMED.into_iter().filter(|&units| units != used).filter(fits);
    match others.min_by(|a, b| oddness(a).total_cmp(&oddness(b))) {
        Some(units) => format!(
            "if its unit is `{units}` ({:.0} mm across), give --units {units} (--ideal-units for \
             the ideal, `units` in a spec)",
            stored * units.in_millimetres()
        ),
        None => "no choice of --units (mm, cm, m, in, um) makes it a head; check the file".into(),
    }
}

/// The axes under which a head is upright and faces the front, with the flag to give them.
pub(crate) fn on_pose(landmarks: &Landmarks, read_as: Axes) -> String {
    let Landmarks { nasion, left, right } = landmarks;
    let front = (nasion - left) + (nasion - right);
    let up = (right - left).cross(&front);
    // Each direction takes the nearest axis that is left, so the axes stay a rotation.
    let nearest = |way: Vector| Vector::ith(way.iamax(), way[way.iamax()].signum());
    let up = nearest(up);
    let front = nearest(front - up * front.dot(&up));
    fitting([front.cross(&up), front, up], read_as)
}

/// `head` holds the axes of RAS that are in truth its right, its front and its top.
fn fitting(head: [Vector; 3], read_as: Axes) -> String {
    let letters = (0..3).flat_map(|own| {
        let along = read_as.to_ras(Vector::ith(own, 1.0).into()).coords;
        let named = head.iter().zip([['R', 'L'], ['A', 'P'], ['S', 'I']]);
        named.filter_map(move |(way, [plus, minus])| match way.dot(&along) {
            0.5.. => Some(plus),
            ..-0.5 => Some(minus),
            _ => None,
        })
    });
    format!("the axes that fit are {} ({AXES})", String::from_iter(letters))
}

/// The finding with its remedy, for a mesh that was read with `axes`.
pub(crate) fn on_finding(finding: &Finding, axes: Axes) -> String {
    let facing = |front: Vector| fitting([front.cross(&Vector::z()), front, Vector::z()], axes);
    let remedy = match finding {
        Finding::BaseFromProportions | Finding::Unsure(_) => format!(
            "look at `calvaria inspect --picture`, and if it is wrong give {LANDMARKS}, which \
             `inspect --write-landmarks` drafts"
        ),
        Finding::FacesBackwards => facing(-Vector::y()),
        Finding::FacesSideways(turn) => facing(-Vector::x() * turn.signum()),
        Finding::FrontUnknown => format!(
            "look at `calvaria inspect --picture`; if the ends are swapped, {}",
            facing(-Vector::y())
        ),
        Finding::Turned(_) => format!("if so, give its axes ({AXES}) or landmarks"),
        Finding::LandmarksAstray { .. } => {
            "they are used, but may be of another pose of this scan; look at `calvaria inspect \
             --picture`, or leave them out"
                .into()
        }
        Finding::FlatCap { .. } => "if so, use a scan that holds the whole vault".into(),
        Finding::Uneven | Finding::Lump { .. } => "look at `calvaria inspect --picture`".into(),
        _ => return finding.to_string(),
    };
    format!("{finding}; {remedy}")
}
