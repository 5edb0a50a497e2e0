//! Runs the population until its work or time is spent, and audits its best designs.

use std::sync::OnceLock;
use std::sync::atomic::Ordering;
use std::time::Duration;

use rayon::prelude::*;

use crate::finish::{better, finish};
use crate::model::Model;
use crate::moves::Moves;
use crate::population::{ELITE, Member, Population, ROUND};
use crate::{Checked, Limits, Monitor, Options, Outcome, Problem, Progress};

/// An audit costs some thirty descents. So the leader is audited whenever the work has grown by
/// this factor, or by this many descents.
const GROWTH: u64 = 4;
const LONGEST_STRETCH: u64 = 1024;

/// Searches until the starts or the time run out. There is always at least one descent.
pub fn solve(
    problem: &Problem<'_>,
    limits: &Limits,
    options: &Options,
    monitor: &Monitor<'_>,
) -> Outcome {
    let model = Model::new(problem, limits);
    let moves = Moves::new(problem, options.cuts_per_region);
    let mut population = Population::new(&model, moves, limits, options.seed);
    let budget = options.starts.map_or(u64::MAX, u64::from);
    let finish = |member: &Member| finish(problem, &model, limits, &member.design);
    let mut best: Option<Checked> = None;
    // The energy of the last leader that was audited, and the time to keep for the last audits.
    let (mut audited, mut reserve) = (None, Duration::ZERO);
    loop {
        let is_over = || {
            monitor.stop.is_some_and(|stop| stop.load(Ordering::Relaxed))
                || (monitor.elapsed)().saturating_add(reserve) >= options.time_limit
        };
        let starts = population.starts;
        if starts > 0 && (starts == budget || is_over()) {
            break;
        }
        let until = (starts * GROWTH).clamp(ROUND, starts + LONGEST_STRETCH).min(budget);
        let leader = population.members.first().filter(|m| Some(m.energy) != audited).cloned();
        let verdict: OnceLock<Checked> = OnceLock::new();
        let report = |starts| {
            let plans = best.iter().chain(verdict.get()).filter(|plan| plan.breaches.is_empty());
            let distance = plans.map(|plan| plan.audit.mean_distance).reduce(f64::min);
            (monitor.progress)(&Progress { elapsed: (monitor.elapsed)(), starts, distance });
        };
        // The leader is audited beside the next rounds, which do not depend on the verdict.
        let (took, ()) = rayon::join(
            || {
                let (leader, start) = (leader.as_ref()?, (monitor.elapsed)());
                verdict.set(finish(leader)).ok()?;
                Some((monitor.elapsed)().saturating_sub(start))
            },
            || {
                while population.starts < until && (population.starts == 0 || !is_over()) {
                    population.round(until, &is_over);
                    report(population.starts);
                }
            },
        );
        report(population.starts);
        if let (Some(leader), Some(checked), Some(took)) = (leader, verdict.into_inner(), took) {
            (best, audited) = (Some(better(best, checked)), Some(leader.energy));
            reserve = took * ELITE.div_ceil(rayon::current_num_threads()) as u32;
        }
    }
    let elite = population.members.par_iter().take(ELITE).filter(|m| Some(m.energy) != audited);
    let checked: Vec<Checked> = elite.map(finish).collect();
    let best = checked.into_iter().fold(best, |best, checked| Some(better(best, checked)));
    Outcome { best: best.expect("the first descent is always made"), starts: population.starts }
}
