//! Reads one head, and keeps nothing of its scan but its shape.

use calvaria_anatomy::intake::HeadInput;
use calvaria_anatomy::{HeadShape, Level};

use super::files::Listed;
use crate::exit::Failure;
use crate::flags::FrameFlags;

#[derive(clap::Args)]
#[command(next_help_heading = "Input files")]
pub struct Flags {
    #[command(flatten)]
    frame: FrameFlags,
    /// The height of the base plane above the landmarks [default: 22, or more to clear the ears].
    #[arg(long, value_name = "MM", allow_negative_numbers = true)]
    base_offset: Option<f64>,
}

/// A head that gave a vault.
pub struct Reading {
    pub shape: HeadShape,
    /// How far above its landmarks it was cut, if it has any.
    pub base_offset: Option<f64>,
    /// Why that may not be the vault that was meant. Each names its file.
    pub doubts: Vec<String>,
}

impl Flags {
    /// A flag that would be ignored is a mistake.
    pub fn check(&self, heads: &[Listed]) -> Result<(), Failure> {
        let is_for_landmarks =
            self.frame.landmark_axes.is_some() || self.frame.landmark_units.is_some();
        if is_for_landmarks && heads.iter().all(|head| head.landmarks.is_empty()) {
            return Err(Failure::bad_input(
                "--landmark-axes and --landmark-units are for landmarks, and no mesh has any; name \
                 each file after its mesh, as a.csv for a.ply",
            ));
        }
        Ok(())
    }

    /// The same for the offset, which is also for landmarks that were found.
    pub fn check_offset<'a>(
        &self,
        mut readings: impl Iterator<Item = &'a Reading>,
    ) -> Result<(), Failure> {
        if self.base_offset.is_some() && readings.all(|reading| reading.base_offset.is_none()) {
            return Err(Failure::bad_input(
                "--base-offset is measured from the landmarks, and no mesh has any, nor a face to find \
                 them on; name each file after its mesh, as a.csv for a.ply, or leave it out",
            ));
        }
        Ok(())
    }

    /// The error names the file.
    pub fn read(&self, listed: &Listed) -> Result<Reading, String> {
        let name = &listed.mesh;
        let input = self.input(listed);
        if input.library_file().is_some() {
            return Err(format!("{name}: it is a library itself; give its meshes instead"));
        }
        let stored = input.read().map_err(|error| error.to_string())?;
        let head = input.examine(&stored).or_else(|error| {
            let again = in_frame_of_mesh(&input).and_then(|again| again.examine(&stored).ok());
            again.ok_or_else(|| error.to_string())
        })?;
        let warnings = head.notices.into_iter().filter(|notice| notice.level == Level::Warning);
        let mut doubts: Vec<String> = warnings.map(|notice| notice.message).collect();
        match &listed.landmarks[..] {
            [] if self.base_offset.is_some() && head.base_offset.is_none() => {
                doubts.push(format!("{name}: it has no landmarks, so --base-offset does not apply"))
            }
            [used, other, ..] => doubts.push(format!(
                "{name}: its landmarks are those of {}, and not of {}",
                used.display(),
                other.display()
            )),
            _ => {}
        }
        Ok(Reading { shape: HeadShape::of(&head.vault), base_offset: head.base_offset, doubts })
    }

    fn input(&self, listed: &Listed) -> HeadInput {
        let mut input = self.frame.of(&listed.mesh);
        input.landmarks = listed.landmarks.first().cloned();
        if input.landmarks.is_none() {
            input.landmark_axes = None;
            input.landmark_units = None;
        }
        input.base_offset = self.base_offset.filter(|_| input.takes_base_offset());
        input
    }
}

/// The same with its landmarks in the axes and units given for the mesh, if that is any different.
/// Landmarks must lie on the surface, so the wrong one of the two readings is refused.
fn in_frame_of_mesh(input: &HeadInput) -> Option<HeadInput> {
    let mut again = input.clone();
    again.landmark_axes = input.landmark_axes.or(input.axes);
    again.landmark_units = input.landmark_units.or(input.units);
    (input.landmarks.is_some() && again != *input).then_some(again)
}
