//! Why no plan could be made or written.

use calvaria_anatomy::AnatomyError;
use calvaria_anatomy::intake::InputError;
use calvaria_continuous::Breach;
use calvaria_formats::FileError;
use calvaria_ip_model::Violation;
use calvaria_placement::PlacementError;
use calvaria_plan::SettingError;
use calvaria_solver::SolveError;

/// Anything that stops the planner. A model without a plan is a result, not an error.
#[derive(Debug, thiserror::Error)]
pub enum PlanError {
    /// A setting is out of range.
    #[error("{0}")]
    Setting(String),
    /// A mesh or its landmarks cannot be used.
    #[error(transparent)]
    Input(#[from] InputError),
    /// The ideal cannot be prepared.
    #[error(transparent)]
    Anatomy(#[from] AnatomyError),
    /// The regions cannot be cut or placed.
    #[error(transparent)]
    Placement(#[from] PlacementError),
    /// The solver gave no answer.
    #[error(transparent)]
    Solve(#[from] SolveError),
    /// The user's own solver failed before it had given a plan.
    #[error("{0}")]
    External(String),
    /// The checker rejected a plan.
    #[error("the plan fails the checker, which is a bug in its solver: {0}")]
    Rejected(#[from] Violation),
    /// A plan that was given breaks these limits on the bone.
    #[error("the plan {}", Vec::from_iter(.0.iter().map(Breach::to_string)).join(", and "))]
    Breaks(Vec<Breach>),
    /// A table or plan was made from other heads or settings.
    #[error("the {0} was made from other meshes or model settings: plan again")]
    Mismatch(&'static str),
    /// A plan that was given cannot be rebuilt.
    #[error(transparent)]
    Plan(FileError),
    /// The output folder cannot be used.
    #[error(transparent)]
    Folder(FileError),
    /// A result could not be written.
    #[error(transparent)]
    Write(#[from] FileError),
}

impl PlanError {
    /// A path that cannot be used is the user's to mend, and a full disk is not.
    pub(crate) fn of_writing(error: FileError) -> Self {
        if error.is_disk_at_fault() { Self::Write(error) } else { Self::Folder(error) }
    }

    /// Whether the user can mend the cause by changing a file or a setting.
    pub fn is_bad_input(&self) -> bool {
        match self {
            Self::Solve(error) => matches!(error, SolveError::TooLarge(_)),
            Self::External(_) | Self::Rejected(_) | Self::Write(_) => false,
            _ => true,
        }
    }
}

impl From<SettingError> for PlanError {
    fn from(error: SettingError) -> Self {
        Self::Setting(error.0)
    }
}
