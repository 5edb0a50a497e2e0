//! What the methods of the integer program share: the table before the search, and after it the
//! check, the refinement and the audit.

use std::time::Duration;

use calvaria_ip_model::{Checked, Coverage, Model, PlacementId, Plan, Table, check};
use calvaria_solver::Status;
use calvaria_system::clock::Stopwatch;

use super::Job;
use super::start::note_start;
use crate::assembly::Assembly;
use crate::own_table::Costs;
use crate::refine::{best_refined, notices};
use crate::{
    Bounds, Candidate, Event, Evidence, Origin, Outcome, PlanError, StartUse, TableSource,
    TimedTable, Widest,
};

/// What a solver of the integer program hands back.
pub(super) struct Answer {
    pub elapsed: Duration,
    pub status: Status,
    /// The candidates, cheapest first. They are yet to be checked.
    pub plans: Vec<Plan>,
    pub evidence: Evidence,
    pub notices: Vec<String>,
}

/// Solves a model, from a start if it is given one.
pub(super) type Solve<'a> = &'a dyn Fn(&Model<'_>, Option<Plan>) -> Result<Answer, PlanError>;

/// The size of a model, of which nothing else is known.
pub(super) fn size_of(model: &Model<'_>) -> Bounds {
    let placements = model.table().placement_count();
    let all = (0..placements as u32).map(PlacementId);
    let admitted = all.filter(|&placement| model.admits(placement)).count();
    Bounds { placements, admitted, ..Bounds::default() }
}

impl Job<'_> {
    pub(super) fn on_table(&self, solve: Solve<'_>) -> Result<Outcome, PlanError> {
        let Self { prepared, request, watch, .. } = self;
        if !request.own_limits.is_empty() {
            let cause = "only the solver `continuous` can keep a limit of your own";
            return Err(PlanError::Setting(cause.into()));
        }
        if !prepared.method.needs_table() {
            return Err(PlanError::Setting(format!(
                "these heads were prepared for the solver `{}`, which leaves the regions uncut; \
                 prepare them for `{}`",
                prepared.method, request.solver.method
            )));
        }
        let build = || {
            let clock = Stopwatch::start();
            let table =
                prepared.build_table(&|done, total| watch.tell(Event::Building { done, total }))?;
            Ok(TimedTable { table, seconds: clock.elapsed().as_secs_f64() })
        };
        let built = match request.table {
            TableSource::Given(table) => {
                watch.tell(Event::Searching(None));
                return self.solve_on(table, solve);
            }
            TableSource::Build => build()?,
            TableSource::Through(fetch) => fetch(&build)?,
        };
        watch.tell(Event::Searching(Some(&built)));
        let mut outcome = self.solve_on(&built.table, solve)?;
        outcome.seconds.table = built.seconds;
        Ok(outcome)
    }

    fn solve_on(&self, table: &Table, solve: Solve<'_>) -> Result<Outcome, PlanError> {
        let Self { prepared, request, watch, .. } = self;
        if !prepared.has_built(table, Costs::Ours) {
            return Err(PlanError::Mismatch("placement table"));
        }
        let model = prepared.model(table, &request.limits);
        let start =
            request.start.map(|start| prepared.start_of_program(start, &model)).transpose()?;
        let answer = solve(&model, start.clone().and_then(Result::ok))?;
        if let Some(bounds) = answer.evidence.bounds() {
            watch.saw(answer.elapsed, bounds.objective, bounds.bound);
        }
        let mut outcome = self.outcome(answer.evidence, answer.elapsed);
        outcome.status = answer.status;
        if let Some(start) = start {
            note_start(&mut outcome, start.map(|_| StartUse::Kept));
        }
        outcome.notices.extend(answer.notices);
        if !answer.plans.is_empty() {
            self.finish(&model, &answer.plans, &mut outcome)?;
        }
        Ok(outcome)
    }

    /// Checks placements that keep every limit but the coverage.
    pub(super) fn widest(&self, table: &Table, plan: &Plan) -> Result<Widest, PlanError> {
        let mut limits = self.request.limits;
        limits.coverage = Coverage::NONE;
        let Checked { coverage, objective, .. } =
            check(&self.prepared.model(table, &limits), plan)?;
        Ok(Widest { coverage, objective, placements: plan.placements().to_vec() })
    }

    /// `plans` are the candidates, cheapest first.
    fn finish(
        &self,
        model: &Model<'_>,
        plans: &[Plan],
        outcome: &mut Outcome,
    ) -> Result<(), PlanError> {
        let Self { prepared, request, .. } = self;
        let checks = plans.iter().map(|plan| check(model, plan)).collect::<Result<Vec<_>, _>>()?;
        let clock = Stopwatch::start();
        let assemble = |plan| Assembly::new(prepared, model, &request.limits, plan);
        let assemblies: Vec<Assembly<'_>> = plans.iter().map(assemble).collect();
        let (rank, places) = best_refined(&assemblies, request.refine.method, request.stop);
        outcome.seconds.refine = clock.elapsed().as_secs_f64();

        let clock = Stopwatch::start();
        let mut plan = assemblies[rank].plan(&places);
        outcome.seconds.audit = clock.elapsed().as_secs_f64();

        plan.severity = prepared.severity_of_cost(checks[0].objective);
        if let Origin::Placements(choice) = &mut plan.origin {
            let objective = choice.solved.objective;
            let candidate = Candidate { rank: rank + 1, tried: plans.len(), objective };
            choice.candidate = (request.refine.candidates > 1).then_some(candidate);
        }
        outcome.notices.extend(notices(&assemblies[rank], request.refine.method, &places));
        outcome.breaches = request.limits.audited().breaches(&plan.audit);
        outcome.plan = Some(plan);
        Ok(())
    }
}
