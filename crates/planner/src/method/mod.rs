//! The one way from a request to an outcome. Each method is an implementation of [`Method`].

mod continuous;
mod exact;
mod external;
mod local_ratio;
mod start;
mod table;
mod watch;

use std::time::Duration;

use calvaria_solver::Status;

use self::watch::Watch;
use crate::{
    Evidence, Limits, Outcome, PlanError, Prepared, Request, Seconds, Settings, SolverMethod,
    Start, StartUse, Trace,
};

/// A way to find a plan.
pub(crate) trait Method {
    /// Plans one cell. Any plan in the outcome must have been checked.
    fn plan(&self, job: &Job<'_>) -> Result<Outcome, PlanError>;

    /// The area of the smallest piece that it places, in mm².
    fn smallest_piece(&self) -> f64 {
        0.0
    }
}

/// The method that some settings name.
pub(crate) fn method(name: SolverMethod) -> &'static dyn Method {
    match name {
        SolverMethod::BranchAndPrice | SolverMethod::Cbc | SolverMethod::CbcWhole => &exact::Exact,
        SolverMethod::LocalRatio => &local_ratio::LocalRatio,
        SolverMethod::Continuous => &continuous::Continuous,
        SolverMethod::External => &external::External,
    }
}

/// One cell, as a method gets it.
pub(crate) struct Job<'a> {
    prepared: &'a Prepared,
    request: &'a Request<'a>,
    settings: &'a Settings,
    watch: &'a Watch<'a>,
}

impl Job<'_> {
    /// An outcome with this evidence, and no plan yet.
    fn outcome(&self, evidence: Evidence, searched: Duration) -> Outcome {
        let mut outcome = self.prepared.outcome(&self.request.limits, self.settings, evidence);
        outcome.notices = self.prepared.advice(&self.request.limits, self.settings);
        outcome.seconds.solve = searched.as_secs_f64();
        outcome
    }
}

impl Prepared {
    /// Plans one cell on the current thread pool. Every plan that it gives has been checked.
    pub fn run(&self, request: &Request<'_>) -> Result<Outcome, PlanError> {
        let limits = request.limits.settled(request.solver.method, &self.settings);
        let request = &Request { limits, ..request.clone() };
        let Request { solver, refine, .. } = request.clone();
        let settings = Settings { model: self.settings.clone(), solver, refine };
        settings.validate()?;
        self.check_heads()?;
        limits.validate(settings.solver.method)?;
        let watch = Watch::new(request.observer);
        let job = Job { prepared: self, request, settings: &settings, watch: &watch };
        let mut outcome = method(request.solver.method).plan(&job)?;
        self.score_shape(&mut outcome);
        outcome.trace = watch.end(Duration::from_secs_f64(outcome.seconds.solve));
        if let Some(Start::Outcome(earlier)) = request.start
            && outcome.start == Some(StartUse::Kept)
            && earlier.limits.audited() == limits.audited()
            && earlier.limits.omega == limits.omega
            && earlier.limits.sinus == limits.sinus
            && earlier.solver.method == request.solver.method
        {
            outcome.trace = outcome.trace.after(&earlier.trace, earlier.seconds.solve);
        }
        Ok(outcome)
    }

    /// An outcome before any plan is put into it.
    pub(crate) fn outcome(
        &self,
        limits: &Limits,
        settings: &Settings,
        evidence: Evidence,
    ) -> Outcome {
        Outcome {
            status: Status::Unknown,
            plan: None,
            breaches: Vec::new(),
            remedy: None,
            evidence,
            trace: Trace::default(),
            start: None,
            limits: *limits,
            solver: settings.solver.clone(),
            refine: settings.refine.clone(),
            in_force: settings.in_force(limits),
            bone_share: Some(self.bone_share(limits, method(settings.solver.method))),
            shape_score: None,
            ideals: Vec::new(),
            notices: Vec::new(),
            seconds: Seconds::default(),
        }
    }
}
