//! Plans one cell on the integer program: solve, check, refine and audit.

use calvaria_ip_model::{Coverage, Model, Plan, Table, check};
use calvaria_solver::{Method, Monitor, solve};
use calvaria_system::clock::Stopwatch;

use super::answer::{Answer, bounds};
use super::local_ratio;
use super::request::{Event, Request, TableSource, TimedTable};
use super::watch::Watch;
use crate::assembly::Assembly;
use crate::own_table::Costs;
use crate::refine::{best_refined, notices};
use crate::{
    Bounds, Candidate, Evidence, Limits, Origin, Outcome, PlanError, Prepared, Settings,
    SolverMethod, StartUse, Widest,
};

impl Prepared {
    pub(super) fn run_program(
        &self,
        request: &Request<'_>,
        settings: Settings,
        watch: &Watch<'_>,
    ) -> Result<Outcome, PlanError> {
        if !request.own_limits.is_empty() {
            let cause = "only the solver `continuous` can keep a limit of your own";
            return Err(PlanError::Setting(cause.into()));
        }
        if !self.method.needs_table() {
            return Err(PlanError::Setting(format!(
                "these heads were prepared for the solver `{}`, which leaves the regions uncut; \
                 prepare them for `{}`",
                self.method, request.solver.method
            )));
        }
        let build = || {
            let clock = Stopwatch::start();
            let table =
                self.build_table(&|done, total| watch.tell(Event::Building { done, total }))?;
            Ok(TimedTable { table, seconds: clock.elapsed().as_secs_f64() })
        };
        let built = match request.table {
            TableSource::Given(table) => {
                watch.tell(Event::Searching(None));
                return self.solve_on(table, request, settings, watch);
            }
            TableSource::Build => build()?,
            TableSource::Through(fetch) => fetch(&build)?,
        };
        watch.tell(Event::Searching(Some(&built)));
        let mut outcome = self.solve_on(&built.table, request, settings, watch)?;
        outcome.seconds.table = built.seconds;
        Ok(outcome)
    }

    fn solve_on(
        &self,
        table: &Table,
        request: &Request<'_>,
        settings: Settings,
        watch: &Watch<'_>,
    ) -> Result<Outcome, PlanError> {
        if !self.has_built(table, Costs::Ours) {
            return Err(PlanError::Mismatch("placement table"));
        }
        let model = self.model(table, &request.limits);
        let start = request.start.map(|start| match request.solver.method {
            SolverMethod::LocalRatio => Ok(Err("the solver `local-ratio` takes none".to_owned())),
            _ => self.start_of_program(start, &model),
        });
        let start = start.transpose()?;
        let plan = start.clone().and_then(Result::ok);
        let answer = match request.solver.method {
            SolverMethod::LocalRatio => local_ratio::search(&model, request)?,
            SolverMethod::External => self.search_externally(&model, request, plan, watch)?,
            _ => search_exactly(&model, request, plan, watch)?,
        };
        if let Some(bounds) = answer.evidence.bounds() {
            watch.saw(answer.elapsed, bounds.objective, bounds.bound);
        }
        let mut outcome = self.outcome(request.limits, settings, answer.evidence);
        outcome.status = answer.status;
        if let Some(start) = start {
            outcome.note_start(start.map(|_| StartUse::Kept));
        }
        outcome.notices.extend(answer.notices);
        outcome.seconds.solve = answer.elapsed.as_secs_f64();
        if let Some(widest) = answer.widest {
            let lax = self.model(table, &Limits { coverage: Coverage::NONE, ..request.limits });
            let checked = check(&lax, &widest)?;
            outcome.widest = Some(Widest {
                coverage: checked.coverage,
                objective: checked.objective,
                placements: widest.placements().to_vec(),
            });
        }
        if !answer.plans.is_empty() {
            self.finish(&model, &answer.plans, request, &mut outcome)?;
        }
        Ok(outcome)
    }

    /// `plans` are the candidates, cheapest first.
    pub(crate) fn finish(
        &self,
        model: &Model<'_>,
        plans: &[Plan],
        request: &Request<'_>,
        outcome: &mut Outcome,
    ) -> Result<(), PlanError> {
        let checks = plans.iter().map(|plan| check(model, plan)).collect::<Result<Vec<_>, _>>()?;
        let clock = Stopwatch::start();
        let assemble = |plan| Assembly::new(self, model, &request.limits, plan);
        let assemblies: Vec<Assembly<'_>> = plans.iter().map(assemble).collect();
        let (rank, places) = best_refined(&assemblies, request.refine.method, request.stop);
        outcome.seconds.refine = clock.elapsed().as_secs_f64();

        let clock = Stopwatch::start();
        let mut plan = assemblies[rank].plan(&places);
        outcome.seconds.audit = clock.elapsed().as_secs_f64();

        plan.severity = self.severity_of_cost(checks[0].objective);
        if let Origin::Placements(choice) = &mut plan.origin {
            let candidate =
                Candidate { rank: rank + 1, tried: plans.len(), objective: choice.objective };
            choice.candidate = (request.refine.candidates > 1).then_some(candidate);
            let method = request.refine.method;
            outcome.notices.extend(notices(
                method,
                &request.limits,
                assemblies[rank].operation().goal(),
                &choice.refined,
                &assemblies[rank].audit(&places),
            ));
        }
        outcome.breaches = request.limits.audited().breaches(&plan.audit);
        outcome.plan = Some(plan);
        Ok(())
    }
}

fn search_exactly(
    model: &Model<'_>,
    request: &Request<'_>,
    start: Option<Plan>,
    watch: &Watch<'_>,
) -> Result<Answer, PlanError> {
    let mut options = request.solver.options();
    options.alternatives = request.refine.candidates - 1;
    options.start = start;
    let progress = |progress: &calvaria_solver::Progress| {
        watch.tell(Event::Tree(progress));
        watch.saw(progress.elapsed, progress.objective, progress.bound);
    };
    let clock = Stopwatch::start();
    let found = solve(model, &options, &Monitor { stop: request.stop, progress: Some(&progress) })?;
    let elapsed = clock.elapsed();
    let bounds = Bounds {
        objective: found.objective,
        bound: found.bound,
        highest_coverage: found.highest_coverage,
        ..bounds(model)
    };
    let had_cbc = options.method == Method::Cbc || found.leaves.closed > 0;
    Ok(Answer {
        elapsed,
        status: found.status,
        plans: found.plan.into_iter().chain(found.alternatives).collect(),
        widest: found.widest,
        evidence: Evidence::Tree {
            bounds,
            nodes: found.nodes,
            leaves: had_cbc.then_some(found.leaves),
        },
        notices: found.notices,
    })
}
