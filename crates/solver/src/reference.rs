//! The reference: CBC on the whole literal program, in one call.

use std::time::Duration;

use calvaria_cbc::CbcSearch;
use calvaria_ip_model::{Model, PlacementId, Plan, check};

use crate::clock::Clock;
use crate::literal::{self, Part};
use crate::request::REPORT_INTERVAL;
use crate::{Leaves, Monitor, Progress, Solution, SolveError, Status};

/// A rough figure for CBC's peak memory for each coefficient: about 6 GB at the default size.
const BYTES_PER_ENTRY: u64 = 200;
/// How long past the limit CBC may take to stop by itself and hand over its plan.
const GRACE: Duration = Duration::from_secs(1);

pub(crate) fn solve(
    model: &Model<'_>,
    start: Option<&Plan>,
    clock: &Clock<'_>,
    monitor: &Monitor<'_>,
) -> Result<Solution, SolveError> {
    let placements: Vec<_> = (0..model.table().placement_count() as u32).map(PlacementId).collect();
    let covered: u64 =
        model.table().parts().covers.iter().map(|word| u64::from(word.count_ones())).sum();
    let rows_a_face = if model.overlap().allows(2) { 2 } else { 1 };
    let entries = rows_a_face * covered + 2 * placements.len() as u64;
    let (needed, memory) =
        (entries * BYTES_PER_ENTRY, calvaria_system::memory::free().unwrap_or(u64::MAX));
    if needed > memory || entries > i32::MAX as u64 {
        return Err(SolveError::TooLarge(format!(
            "CBC on the whole program needs about {:.1} GB for {} placements, and {:.1} GB is free: \
             use another solver, or fewer cuts, rotations or sites",
            needed as f64 / 1e9,
            placements.len(),
            memory as f64 / 1e9
        )));
    }

    let search = || CbcSearch { time_limit: Some(clock.remaining()), ..CbcSearch::default() };
    let mut next_report = REPORT_INTERVAL;
    let give_up = || {
        // CBC tells nothing until it ends, but the caller can show that time passes.
        let elapsed = clock.elapsed();
        if let Some(report) = monitor.progress.filter(|_| elapsed >= next_report) {
            next_report = elapsed + REPORT_INTERVAL;
            report(&Progress { elapsed, objective: None, bound: None, nodes: 0, leaves: 0 });
        }
        clock.is_interrupted() || clock.overrun() > GRACE
    };
    let verdict = literal::solve(model, Part { placements, decisions: &[] }, search, give_up)?;
    let leaves = Leaves { closed: verdict.complete.into(), seconds: clock.elapsed().as_secs_f64() };
    let start = start.and_then(|plan| Some((plan.clone(), check(model, plan).ok()?.objective)));
    let (plan, objective) =
        verdict.best.into_iter().chain(start).min_by(|a, b| a.1.total_cmp(&b.1)).unzip();
    let (status, bound) = match (objective, verdict.complete) {
        (Some(_), true) => (Status::Optimal, objective),
        (Some(_), false) => (Status::Feasible, verdict.bound.or(Some(0.0))),
        (None, true) => (Status::Infeasible, None),
        (None, false) => (Status::Unknown, verdict.bound),
    };
    Ok(Solution {
        status,
        plan,
        objective,
        bound,
        alternatives: Vec::new(),
        highest_coverage: None,
        widest: None,
        nodes: 0,
        leaves,
        notices: Vec::new(),
    })
}
