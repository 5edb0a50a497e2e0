//! From a good design to a plan: descend on the finest lattice, audit, and move the penalties'
//! aims by what the audit found, until the limits hold with little to spare.

use crate::descent::{Schedule, descend};
use crate::model::{Grain, Model, Objective};
use crate::{Checked, Design, Limit, Limits, Problem};

/// The most audits of one design.
const AUDITS: usize = 5;
/// Descents before each audit, between which the aims follow the model's own shortfall.
const DESCENTS: usize = 3;
/// How far inside each limit a plan is aimed. That of coverage is the audit's own sampling error.
const SPARE_COVERAGE: f64 = 0.1;
const SPARE_GAP: f64 = 0.3;
const SPARE_TRAVEL: f64 = 0.05;
/// The most that one correction moves an aim, in its own unit. A limit out of reach would
/// otherwise crowd out the others.
const CORRECTION: f64 = 1.5;

/// The design is near its minimum already.
const SCHEDULE: Schedule = Schedule { settled: 1e-4, first_damping: 3e-3, ..Objective::SCHEDULE };

/// The best of the audited states of `design`.
pub(crate) fn finish(
    problem: &Problem<'_>,
    model: &Model,
    limits: &Limits,
    design: &Design,
) -> Checked {
    let mut objective = Objective::new(model, Grain::Fine, limits);
    // What the model must show for the audit to be satisfied.
    let mut coverage = (limits.coverage + SPARE_COVERAGE).min(100.0);
    let mut travel = limits.max_travel - SPARE_TRAVEL;
    let (mut design, mut best) = (design.clone(), None);
    for _ in 0..AUDITS {
        let mut state = objective.evaluate(design);
        for _ in 0..DESCENTS {
            let aims = &mut objective.aims;
            aims.coverage = (aims.coverage + correction(coverage - state.coverage)).max(coverage);
            aims.max_travel = (aims.max_travel + correction(travel - state.travel)).min(travel);
            state = descend(&objective, objective.evaluate(state.design), &SCHEDULE);
        }
        let checked = problem.check(&state.design, limits);
        for breach in &checked.breaches {
            match breach.limit {
                Limit::Coverage => {
                    let bias = correction(state.coverage - checked.audit.coverage);
                    coverage = coverage.max(limits.coverage + bias) + SPARE_COVERAGE / 2.0;
                }
                Limit::Gap => {
                    let gap = &mut objective.aims.max_gap;
                    *gap = (*gap - correction(breach.excess()) - SPARE_GAP).max(0.0);
                }
                Limit::Travel => travel -= correction(breach.excess()) + SPARE_TRAVEL,
                Limit::Trespass => {}
            }
        }
        let is_plan = checked.breaches.is_empty();
        best = Some(better(best, checked));
        if is_plan {
            break;
        }
        design = state.design;
    }
    best.expect("there is at least one audit")
}

fn correction(error: f64) -> f64 {
    error.clamp(-CORRECTION, CORRECTION)
}

/// The closer of two plans. Short of a plan, the try that misses by least: a point of coverage
/// counts as a mm of gap or travel.
pub(crate) fn better(first: Option<Checked>, second: Checked) -> Checked {
    let rank = |checked: &Checked| {
        let missed: f64 = checked.breaches.iter().map(|breach| breach.excess()).sum();
        (!checked.breaches.is_empty(), missed, checked.audit.mean_distance)
    };
    first.filter(|first| rank(first) <= rank(&second)).unwrap_or(second)
}
