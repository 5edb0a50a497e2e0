//! The one way from a request to an outcome, for every method.

mod answer;
mod continuous;
mod external;
mod local_ratio;
mod program;
mod request;
mod skull_ratio;
mod start;
mod watch;

use std::time::Duration;

use calvaria_solver::Status;

pub use self::request::{Build, Event, Request, Start, TableSource, TimedTable};
use self::watch::Watch;
use crate::{
    Evidence, InForce, Limits, Outcome, PlanError, Prepared, Seconds, Settings, SolverMethod,
    StartUse, Trace,
};

impl Prepared {
    /// Plans one cell on the current thread pool. Every plan that it gives has been checked.
    pub fn run(&self, request: &Request<'_>) -> Result<Outcome, PlanError> {
        let limits = request.limits.settled(request.solver.method);
        let request = &Request { limits, ..request.clone() };
        let settings = Settings {
            model: self.settings.clone(),
            solver: request.solver.clone(),
            refine: request.refine.clone(),
        };
        settings.validate()?;
        self.check_heads()?;
        request.limits.validate(settings.solver.method)?;
        let watch = Watch::new(request.observer);
        let mut outcome = match settings.solver.method {
            SolverMethod::Continuous => self.run_continuous(request, settings, &watch),
            _ => self.run_program(request, settings, &watch),
        }?;
        outcome.trace = watch.end(Duration::from_secs_f64(outcome.seconds.solve));
        if let Some(Start::Summary(earlier)) = request.start
            && outcome.start == Some(StartUse::Kept)
            && earlier.limits.audited() == request.limits.audited()
            && earlier.limits.omega == request.limits.omega
            && earlier.limits.sinus == request.limits.sinus
            && earlier.solver.method == request.solver.method
        {
            outcome.trace = outcome.trace.after(&earlier.trace, earlier.seconds.solve);
        }
        Ok(outcome)
    }

    /// An outcome before any plan is put into it.
    pub(crate) fn outcome(
        &self,
        limits: Limits,
        settings: Settings,
        evidence: Evidence,
    ) -> Outcome {
        let ignored = settings.ignored(&limits).into_iter().map(|setting| setting.key.to_owned());
        Outcome {
            status: Status::Unknown,
            plan: None,
            widest: None,
            breaches: Vec::new(),
            remedy: None,
            evidence,
            trace: Trace::default(),
            start: None,
            in_force: InForce {
                limits: limits.in_force(settings.solver.method),
                ignored: ignored.collect(),
            },
            bone_share: self.bone_share(&limits, settings.solver.method),
            shape_scores: self.shape_scores(),
            ideals: Vec::new(),
            notices: self.advice(&limits, &settings),
            seconds: Seconds::default(),
            limits,
            settings,
        }
    }
}
