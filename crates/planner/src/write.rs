//! Writes a plan's folder.

use std::path::{Path, PathBuf};

use calvaria_exhibit::names::{BROKEN, PAGE, PICTURE, PLAN};
use calvaria_exhibit::{Bones, Draft, Thickness};
use calvaria_formats::Overlay;
use calvaria_intake::MeshSource;
use calvaria_viewer::whole_html;

use crate::{Heads, Outcome, PlanError, Prepared, Summary};

impl Prepared {
    /// Writes a plan, or the reason why there is none, in place of any earlier one in `folder`.
    /// With a `thickness`, there are solids too. Returns the earlier plan's files that someone has since changed, which are left there.
    pub fn write_outcome(
        &self,
        outcome: &Outcome,
        folder: &Path,
        thickness: Option<Thickness>,
    ) -> Result<Vec<PathBuf>, PlanError> {
        self.write_files(&outcome.summary(), &outcome.bones(self), folder, thickness)
    }

    /// The same from a stored summary, whose pieces are made again.
    pub fn write(&self, summary: &Summary, folder: &Path) -> Result<Vec<PathBuf>, PlanError> {
        self.write_files(summary, &self.bones(summary)?, folder, None)
    }

    fn write_files(
        &self,
        summary: &Summary,
        bones: &Bones,
        folder: &Path,
        thickness: Option<Thickness>,
    ) -> Result<Vec<PathBuf>, PlanError> {
        check_folder(folder, &self.heads)?;
        let case = self.case();
        let title = self.title();
        let overlay = self.overlay();
        let mut draft = Draft::new(folder)?;
        draft.add_meshes(&case, bones, overlay)?;
        if let Some(thickness) = thickness {
            draft.add_solids(&case, bones, thickness, overlay)?;
        }
        draft.add_cuts(&case, bones, overlay)?;
        draft.add(PICTURE, self.sheet(summary, bones))?;
        draft.add(PAGE, whole_html(&title, &[self.step(&title, summary, bones)])?)?;
        let broken = summary.broken_limits();
        if !broken.is_empty() {
            draft.add(BROKEN, broken.join("\n") + "\n")?;
        }
        draft.add(PLAN, self.describe(summary, bones, folder, draft.checksums()))?;
        Ok(draft.commit()?)
    }

    pub(crate) fn overlay(&self) -> Overlay {
        match &self.heads.skull.mesh {
            MeshSource::File(scan) => Overlay::on(scan, self.skull.axes),
            MeshSource::Synthetic(_) => Overlay::RAS,
        }
    }
}

/// Makes the folder, and fails now if a plan could not be written there or would replace an input.
pub fn check_folder(folder: &Path, heads: &Heads) -> Result<(), PlanError> {
    check_folder_keeps(folder, heads.files())
}

/// The same for any other inputs.
pub fn check_folder_keeps<'a>(
    folder: &Path,
    inputs: impl IntoIterator<Item = &'a Path>,
) -> Result<(), PlanError> {
    calvaria_exhibit::check_folder(folder, inputs).map_err(PlanError::Folder)
}
