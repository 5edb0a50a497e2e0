//! Branch and price, and CBC.

use calvaria_ip_model::{Model, Plan};
use calvaria_solver::{Monitor, Progress, solve};
use calvaria_system::clock::Stopwatch;

use super::table::{Answer, size_of};
use super::{Job, Method};
use crate::{Bounds, Event, Evidence, Outcome, PlanError};

pub(super) struct Exact;

impl Method for Exact {
    fn plan(&self, job: &Job<'_>) -> Result<Outcome, PlanError> {
        job.on_table(&|model, start| search(job, model, start))
    }
}

fn search(job: &Job<'_>, model: &Model<'_>, start: Option<Plan>) -> Result<Answer, PlanError> {
    let Job { request, watch, .. } = job;
    let mut options = request.solver.options();
    options.alternatives = request.refine.candidates - 1;
    options.start = start;
    let progress = |progress: &Progress| {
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
        widest: found.widest.map(|plan| job.widest(model.table(), &plan)).transpose()?,
        ..size_of(model)
    };
    let had_cbc = options.method == calvaria_solver::Method::Cbc || found.leaves.closed > 0;
    let leaves = had_cbc.then_some(found.leaves);
    Ok(Answer {
        elapsed,
        status: found.status,
        plans: found.plan.into_iter().chain(found.alternatives).collect(),
        evidence: Evidence::Tree { bounds, nodes: found.nodes, leaves },
        notices: found.notices,
    })
}
