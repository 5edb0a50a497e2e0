//! Reads landmarks and checks that they belong to the mesh.

use std::path::Path;

use calvaria_formats::{Axes, Frame, FrameOverride, LandmarkChoice, Units, read_landmark_choices};

use crate::intake::stored::as_notices;
use crate::intake::{HeadInput, InputError, Notice};
use crate::{Finding, Landmarks, Level, Scan};

/// Skin landmarks on an infant's bone, or a porion in its canal, are nearer than this.
const OFF_SURFACE: f64 = 8.0;
/// A head centred on the origin can pass that test back to front. So landmarks further off than
/// this are refused too, if another reading puts them this many times nearer.
const SUSPECT: f64 = 2.0;
const CLEARLY_BETTER: f64 = 4.0;

/// The landmarks in the scan's coordinates. The mesh was read with the axes and units `mesh`.
pub(crate) fn read(
    input: &HeadInput,
    path: &Path,
    scan: &Scan,
    mesh: (Axes, Units),
    notices: &mut Vec<Notice>,
) -> Result<Landmarks, InputError> {
    let given = FrameOverride { axes: input.landmark_axes, units: input.landmark_units };
    let (frame, choices) = read_landmark_choices(path, given, mesh)?;
    let file = File { input, path, scan, mesh, given, frame };
    let preferred = &choices[0];
    let misfit = file.misfit(&preferred.landmarks);
    let better = (misfit > SUSPECT).then(|| file.better_reading(preferred, misfit)).flatten();
    let fits = |choice: &&LandmarkChoice| file.misfit(&choice.landmarks) <= OFF_SURFACE;
    let Some(used) = choices.iter().find(fits).filter(|_| better.is_none()) else {
        return Err(InputError::new(path.display(), file.refusal(preferred, better)));
    };

    let [nasion, left, right] = &used.labels;
    let names = format!("{nasion} is the nasion, {left} the left ear and {right} the right ear");
    notices.push(Notice::new(Level::Note, path.display(), format!("read as {frame}")));
    notices.push(Notice::new(Level::Note, path.display(), names));
    let misfits = scan.misfits(&preferred.landmarks);
    let replaced = (preferred.labels.iter().zip(&used.labels).zip(misfits))
        .filter(|((first, used), misfit)| first != used && *misfit > OFF_SURFACE)
        .map(|((first, used), misfit)| {
            format!(
                "{first} ({misfit:.0} mm from the outer surface) is passed over, and {used} is used"
            )
        });
    notices.extend(as_notices(path, replaced.chain(used.warnings.clone()).collect()));
    Ok(used.landmarks)
}

/// A landmark file as it was read, and the scan that it is meant for.
struct File<'a> {
    input: &'a HeadInput,
    path: &'a Path,
    scan: &'a Scan,
    mesh: (Axes, Units),
    given: FrameOverride,
    frame: Frame,
}

/// Another way to read its numbers.
struct Reading {
    axes: Axes,
    units: Units,
    landmarks: Landmarks,
}

impl File<'_> {
    fn misfit(&self, landmarks: &Landmarks) -> f64 {
        self.scan.misfits(landmarks).into_iter().fold(0.0, f64::max)
    }

    /// The reading that fits the surface best, if it is clearly better and gives a sound vault.
    fn better_reading(&self, choice: &LandmarkChoice, misfit: f64) -> Option<Reading> {
        let (mesh_axes, mesh_units) = self.mesh;

        let reading = |axes: Axes, units: Units| {
            let factor = units.in_millimetres() / self.frame.units.in_millimetres();
            let reread = |point| axes.to_ras(self.frame.axes.from_ras(point) * factor);
            Reading { axes, units, landmarks: choice.landmarks.mapped(reread) }
        };
        let all_units = || [self.frame.units].into_iter().chain(Units::NAMED).chain([mesh_units]);
        let mut readings: Vec<(f64, Reading)> = [self.frame.axes, Axes::RAS, Axes::LPS, mesh_axes]
            .into_iter()
            .flat_map(|axes| all_units().map(move |units| reading(axes, units)))
            .map(|reading| (self.misfit(&reading.landmarks), reading))
            .filter(|&(other, _)| other <= OFF_SURFACE && CLEARLY_BETTER * other < misfit)
            .collect();
        readings.sort_by(|a, b| a.0.total_cmp(&b.0));
        readings.into_iter().map(|(_, reading)| reading).find(|reading| {
            let found = self.scan.vault_by_landmarks(&reading.landmarks, self.input.base_offset);
            let is_astray = |found: &Finding| matches!(found, Finding::LandmarksAstray { .. });
            found.is_ok_and(|(_, findings)| !findings.iter().any(is_astray))
        })
    }

    fn refusal(&self, choice: &LandmarkChoice, better: Option<Reading>) -> String {
        let landmarks = choice.landmarks;
        let misfits = choice.labels.iter().zip(self.scan.misfits(&landmarks));
        let misfits = Vec::from_iter(misfits.map(|(label, by)| format!("{label} {by:.1} mm")));
        let remedy = better.map_or_else(
            || {
                let astray = self.scan.compared_with_anatomy(&landmarks);
                format!(
                    "{}check the names, that both files are of the same head in the same \
                     position, and that the numbers are lengths, not voxel indices",
                    astray.map_or(String::new(), |finding| format!("{finding}; "))
                )
            },
            |reading| self.advice(&reading),
        );
        let (mesh_axes, mesh_units) = self.mesh;
        format!(
            "the landmarks lie off the surface of {}, or deep inside it ({}), when they are read \
             as {} in {} and it as {mesh_axes} in {mesh_units}; {remedy}",
            self.input.mesh,
            misfits.join(", "),
            self.frame.axes,
            self.frame.units
        )
    }

    fn advice(&self, &Reading { axes, units, .. }: &Reading) -> String {
        let mut changes = Vec::new();
        if axes != self.frame.axes {
            changes.push(format!(
                "the axes {axes} (--skull-landmark-axes, --ideal-landmark-axes, or \
                 `landmark_axes` in a spec)"
            ));
        }
        if units != self.frame.units {
            changes.push(format!(
                "the units {units} (--skull-landmark-units, --ideal-landmark-units, or \
                 `landmark_units` in a spec)"
            ));
        }
        let is_flip = units == self.frame.units && flipped(self.frame.axes) == Some(axes);
        let hint = ", or flip the mesh between RAS and LPS (--skull-axes, --ideal-axes, `axes`)";
        let hint = if is_flip && self.can_flip_mesh_alone() { hint } else { "" };
        format!("they fit if given {}{hint}", changes.join(" and "))
    }

    /// Points that were picked on the mesh would turn with it.
    fn can_flip_mesh_alone(&self) -> bool {
        let (axes, units) = self.mesh;
        let stays = |axes| {
            let read = read_landmark_choices(self.path, self.given, (axes, units));
            read.is_ok_and(|(frame, _)| frame.axes == self.frame.axes)
        };
        self.input.mesh.file().is_some() && flipped(axes).is_some_and(stays)
    }
}

fn flipped(axes: Axes) -> Option<Axes> {
    (axes == Axes::RAS).then_some(Axes::LPS).or((axes == Axes::LPS).then_some(Axes::RAS))
}
