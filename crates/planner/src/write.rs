//! Writes a plan's folder.

use std::path::Path;

use calvaria_solver::Status;
use calvaria_views::names::{BROKEN, IDEAL_VAULT, PAGE, PICTURE, SKULL_VAULT};
use calvaria_views::{Draft, Thickness, Worth, folder_worth, page_html};

use crate::{Heads, Outcome, PlanError, Prepared};

/// What became of an outcome that was to be written.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Written {
    /// It is in the folder.
    Yes,
    /// It is a failure, so the plan that was in the folder is still there.
    EarlierPlanKept,
}

impl Prepared {
    /// Writes a plan, or the reason why there is none, in place of an earlier one in `folder`.
    /// With a `thickness`, there are solids too. A failure never replaces a plan, and nothing
    /// replaces a file that has been edited.
    pub fn write_outcome(
        &self,
        outcome: &Outcome,
        folder: &Path,
        thickness: Option<Thickness>,
    ) -> Result<Written, PlanError> {
        check_folder(folder, &self.heads)?;
        let would_destroy = match folder_worth(folder) {
            Worth::Nothing => false,
            // One verdict may follow another, as a plan is edited and checked again.
            Worth::CheckedPlan => outcome.plan.is_none(),
            Worth::FoundPlan => !matches!(outcome.status, Status::Optimal | Status::Feasible),
        };
        if would_destroy {
            return Ok(Written::EarlierPlanKept);
        }
        let plan = outcome.plan.as_ref();
        let case = self.case();

        let mut draft = Draft::new(folder)?;
        draft.add(SKULL_VAULT, self.as_read.stored())?;
        draft.add(IDEAL_VAULT, self.normal.stored())?;
        draft.add_meshes(&case, plan)?;
        if let Some(thickness) = thickness {
            draft.add_solids(&case, plan, thickness)?;
        }
        if let Some(plan) = plan {
            draft.add_cuts(&case, plan)?;
        }
        draft.add(PICTURE, case.draw_sheet(outcome))?;
        draft.add(PAGE, page_html(&case.title, &[self.page(outcome)]))?;
        let broken = outcome.broken_limits();
        if !broken.is_empty() {
            draft.add(BROKEN, broken.join("\n") + "\n")?;
        }
        let description = self.describe(outcome, draft.checksums());
        draft.commit(&description)?;
        Ok(Written::Yes)
    }
}

/// Makes the folder, and fails now if a plan could not be written there or would destroy something.
pub fn check_folder(folder: &Path, heads: &Heads) -> Result<(), PlanError> {
    check_folder_keeps(folder, heads.files())
}

/// The same for any other inputs.
pub fn check_folder_keeps<'a>(
    folder: &Path,
    inputs: impl IntoIterator<Item = &'a Path>,
) -> Result<(), PlanError> {
    calvaria_views::check_folder(folder, inputs).map_err(PlanError::of_writing)
}
