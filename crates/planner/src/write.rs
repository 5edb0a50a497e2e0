//! Writes a plan's folder, or its integer program.

use std::path::{Path, PathBuf};

use calvaria_exhibit::Draft;
use calvaria_exhibit::names::{PAGE, PICTURE, PLAN};
use calvaria_formats::{Overlay, write_atomically_with};
use calvaria_intake::MeshSource;
use calvaria_ip_model::{Model, write_mps};

use crate::{Heads, Picture, PlanError, Prepared, Summary, plan_file};

impl Prepared {
    /// Writes a plan, or the reason why there is none, in place of any earlier one in `folder`.
    /// Returns the earlier plan's files that someone has since changed, which are left there.
    pub fn write(&self, summary: &Summary, folder: &Path) -> Result<Vec<PathBuf>, PlanError> {
        check_folder(folder, &self.heads)?;
        let (case, bones) = (self.case(), self.bones(summary)?);
        let overlay = match &self.heads.skull.mesh {
            MeshSource::File(scan) => Overlay::on(scan, self.skull.axes),
            MeshSource::Synthetic(_) => Overlay::RAS,
        };
        let mut draft = Draft::new(folder)?;
        draft.add_meshes(&case, &bones, overlay)?;
        draft.add_cuts(&case, &bones, overlay)?;
        draft.add(PICTURE, self.draw(Picture::Sheet(summary))?)?;
        draft.add(PAGE, self.page(&self.title(), &[(self.title(), summary)])?)?;
        let plan = plan_file::describe(self, summary, overlay.plain_axes(), draft.checksums());
        draft.add(PLAN, format!("{plan:#}\n"))?;
        Ok(draft.commit()?)
    }
}

/// Makes the folder, and fails now if a plan could not be written there or would replace an input.
pub fn check_folder(folder: &Path, heads: &Heads) -> Result<(), PlanError> {
    let inputs = heads.skull.files().into_iter().chain(heads.ideal.files());
    calvaria_exhibit::check_folder(folder, inputs).map_err(PlanError::Folder)
}

/// Writes the whole integer program as MPS. It can run to gigabytes, so it is streamed.
pub fn write_model(model: &Model<'_>, path: &Path) -> Result<(), PlanError> {
    // A path that cannot be opened is the user's to mend; a failure after that is not.
    let mut is_open = false;
    let written = write_atomically_with(path, |file| {
        is_open = true;
        write_mps(model, file)
    });
    written.map_err(if is_open { PlanError::Write } else { PlanError::Folder })
}
