//! Reads landmarks and checks that they belong to the mesh.

use std::path::Path;

use calvaria_anatomy::{Landmarks, Level, Scan};
use calvaria_formats::{Axes, FrameOverride, Units, read_landmarks_on};
use calvaria_geometry::Point;

use crate::advice::ALL_UNITS;
use crate::stored::as_notices;
use crate::{HeadInput, InputError, Notice};

/// Skin landmarks on an infant's bone, or a porion in its canal, are nearer than this.
const OFF_SURFACE: f64 = 8.0;
/// A head centred on the origin can pass that test back to front. So landmarks further off than
/// this are refused too, if another reading puts them this many times nearer.
const SUSPECT: f64 = 2.0;
const CLEARLY_BETTER: f64 = 4.0;

/// The landmarks in the scan's coordinates. The mesh was read with `mesh_axes` and `mesh_units`.
pub(crate) fn read(
    input: &HeadInput,
    path: &Path,
    scan: &Scan,
    (mesh_axes, mesh_units): (Axes, Units),
    notices: &mut Vec<Notice>,
) -> Result<Landmarks, InputError> {
    let given = FrameOverride { axes: input.landmark_axes, units: input.landmark_units };
    let (file, warnings) = read_landmarks_on(path, given, (mesh_axes, mesh_units))?;
    let (frame, marks) = (file.frame, file.landmarks);
    let points = [marks.nasion, marks.left_tragus, marks.right_tragus];
    let distances = |axes: Axes, units: Units| {
        let factor = units.in_millimetres() / frame.units.in_millimetres();
        let [nasion, left, right] =
            points.map(|point: Point| axes.to_ras(frame.axes.from_ras(point) * factor));
        scan.misfits(&Landmarks { nasion, left, right })
    };
    let worst = |distances: [f64; 3]| distances.into_iter().fold(0.0, f64::max);

    let found = distances(frame.axes, frame.units);
    let all_units = || [frame.units].into_iter().chain(ALL_UNITS).chain([mesh_units]);
    let better = [frame.axes, Axes::RAS, Axes::LPS, mesh_axes]
        .into_iter()
        .flat_map(|axes| all_units().map(move |units| (worst(distances(axes, units)), axes, units)))
        .min_by(|a, b| a.0.total_cmp(&b.0))
        .filter(|other| other.0 <= OFF_SURFACE && CLEARLY_BETTER * other.0 < worst(found));
    if worst(found) <= if better.is_some() { SUSPECT } else { OFF_SURFACE } {
        notices.push(Notice::new(Level::Note, path.display(), format!("read as {frame}")));
        notices.extend(as_notices(path, warnings));
        return Ok(Landmarks { nasion: points[0], left: points[1], right: points[2] });
    }

    let remedy = match better {
        Some((_, axes, units)) => {
            let mut changes = Vec::new();
            if axes != frame.axes {
                changes.push(format!(
                    "the axes {axes} (--skull-landmark-axes, --ideal-landmark-axes, or \
                     `landmark_axes` in a spec)"
                ));
            }
            if units != frame.units {
                changes.push(format!(
                    "the units {units} (--skull-landmark-units, --ideal-landmark-units, or \
                     `landmark_units` in a spec)"
                ));
            }
            let flip =
                [[Axes::RAS, Axes::LPS], [Axes::LPS, Axes::RAS]].contains(&[axes, frame.axes]);
            let hint =
                ", or flip the mesh between RAS and LPS (--skull-axes, --ideal-axes, `axes`)";
            format!("they fit if given {}{}", changes.join(" and "), if flip { hint } else { "" })
        }
        None => "check that both files are of the same head, in the same position".into(),
    };
    let [nasion, left, right] = found;
    let problem = format!(
        "the landmarks lie off the surface of {} (nasion {nasion:.1} mm, left ear {left:.1} mm, \
         right ear {right:.1} mm) when they are read as {} in {} and it as {mesh_axes} in \
         {mesh_units}; {remedy}",
        input.mesh, frame.axes, frame.units
    );
    Err(InputError::new(path.display(), problem))
}
