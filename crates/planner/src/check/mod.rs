//! Tests and measures a plan that is given. Nothing is solved.

pub(crate) mod bent;
mod design;
mod listed;
mod meshes;
mod placements;

use calvaria_anatomy::intake::PieceFiles;
use calvaria_continuous::Breach;
use calvaria_solver::Status;
use calvaria_system::clock::Stopwatch;

use crate::steps::Steps;
use crate::{
    Evidence, Limits, Outcome, Plan, PlanError, Prepared, Settings, SolverMethod, StoredPlan,
};

/// A plan that has been rebuilt and measured.
pub(crate) struct Verdict {
    pub plan: Plan,
    pub breaches: Vec<Breach>,
    pub notices: Vec<String>,
}

impl Prepared {
    /// Rebuilds a stored plan, with any edits, and tests it against `limits`. This must have been
    /// prepared with the plan's own skull and [settings](StoredPlan::settings).
    pub fn check_plan(&self, stored: &StoredPlan, limits: &Limits) -> Result<Outcome, PlanError> {
        limits.validate_values()?;
        let clock = Stopwatch::start();
        let settings = stored.settings();
        if !stored.is_of_skull(self) {
            return Err(stored.error(
                "it was made for another skull, or the skull has changed since; give the one that \
                 it was made for with --skull, and the same landmarks, axes and units",
            ));
        } else if self.heads.publicly(&settings.model) != self.settings {
            return Err(PlanError::Mismatch("stored plan"));
        } else if stored.ideal_has_changed(self) {
            return Err(stored.error(
                "its ideal has changed since it was made; give the one that it was made for with \
                 --ideal, and the same landmarks, axes and units",
            ));
        }
        let steps = stored.steps(self)?;
        if steps.is_empty() {
            return Err(stored.error("it holds no piece, so there is nothing to check; plan again"));
        }
        // Other limits must not trim the pieces otherwise, or it is another plan that is tested.
        let steps = match steps {
            Steps::Design(design)
                if self.closed_in(&design, limits) != self.closed_in(&design, &stored.limits()) =>
            {
                self.carved_pieces(&design, &stored.limits()).map(Steps::Meshes)
            }
            steps => Ok(steps),
        };
        let verdict =
            steps.and_then(|steps| self.judge(steps, limits)).map_err(|error| match error {
                PlanError::Setting(cause) => stored.error(cause),
                other => other,
            })?;
        Ok(self.checked(verdict, limits, settings, clock))
    }

    /// The same for a plan made in another program. Its limits are tested by the audit.
    pub fn check_pieces(
        &self,
        files: &[PieceFiles],
        limits: &Limits,
    ) -> Result<Outcome, PlanError> {
        let mut settings = Settings { model: self.settings.clone(), ..Settings::default() };
        settings.solver.method = SolverMethod::Continuous;
        limits.validate_values()?;
        self.check_heads()?;
        let clock = Stopwatch::start();
        let verdict = self.judge(Steps::Meshes(self.read_pieces(files, limits)?), limits)?;
        Ok(self.checked(verdict, limits, settings, clock))
    }

    /// Steps that make no sense give a [`PlanError::Setting`].
    pub(crate) fn judge(&self, steps: Steps, limits: &Limits) -> Result<Verdict, PlanError> {
        match steps {
            Steps::Placements(listed) => self.judge_placements(listed, limits),
            Steps::Design(design) => self.judge_design(&design, limits),
            Steps::Meshes(pieces) => self.judge_meshes(pieces, limits, &[]),
        }
    }

    fn checked(
        &self,
        verdict: Verdict,
        limits: &Limits,
        settings: Settings,
        clock: Stopwatch,
    ) -> Outcome {
        let mut outcome = self.outcome(limits, &settings, Evidence::Check);
        outcome.status =
            if verdict.breaches.is_empty() { Status::Feasible } else { Status::Unknown };
        outcome.plan = Some(verdict.plan);
        outcome.breaches = verdict.breaches;
        self.score_shape(&mut outcome);
        outcome.notices = verdict.notices;
        outcome.seconds.audit = clock.elapsed().as_secs_f64();
        outcome
    }
}
