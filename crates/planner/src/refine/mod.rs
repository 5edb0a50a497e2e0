//! Refines each candidate plan and picks the best result.

mod singly;
mod together;

use std::sync::atomic::{AtomicBool, Ordering};

use calvaria_audit::{Audit, Goal};
use rayon::prelude::*;

use crate::assembly::{Assembly, Place};
use crate::{Breach, Refinement};

/// Pieces count as separate when overlap and bone over the sinus together are under this
/// percentage of the ideal.
const SEPARATE: f64 = 1.0;

/// Bone over less of the sinus than this percentage of the ideal only grazes its edge.
const GRAZING: f64 = 0.1;
/// How much more distance it is worth to win one point of coverage.
/// The model's own optimum grows about this fast with the coverage asked.
const EXCHANGE: f64 = 1.1;
/// A gap can be left, but overlapping bone must be trimmed, so it counts as this many gaps.
const CLASH_WEIGHT: f64 = 10.0;

/// The index of the assembly that refines best, and its refined places. `assemblies` is not empty.
/// Once `stop` is set, only the first is still refined.
pub(crate) fn best_refined(
    assemblies: &[Assembly<'_>],
    method: Refinement,
    stop: Option<&AtomicBool>,
) -> (usize, Vec<Place>) {
    let wanted = assemblies
        .par_iter()
        .enumerate()
        .filter(|(rank, _)| *rank == 0 || !stop.is_some_and(|stop| stop.load(Ordering::Relaxed)));
    let refine_singly = match method {
        Refinement::None => |assembly: &Assembly<'_>| assembly.solved.clone(),
        Refinement::Rotation => singly::rotate,
        Refinement::WithinLimits => singly::within_limits,
        Refinement::Kabsch | Refinement::Joint | Refinement::Separate => singly::kabsch,
    };
    let mut fitted: Vec<(usize, Vec<Place>)> =
        wanted.map(|(rank, assembly)| (rank, refine_singly(assembly))).collect();
    if !matches!(method, Refinement::Joint | Refinement::Separate) {
        let costs = fitted.iter().map(|(rank, places)| assemblies[*rank].tally(places).objective);
        return fitted.swap_remove(least(costs.map(|cost| (0.0, cost))));
    }

    // The best plan after Kabsch is both the standard to meet and the fallback.
    let goal = assemblies[0].operation().goal();
    let standard = assemblies[0].audit(&fitted[0].1);
    let mut results = vec![(0, fitted[0].1.clone(), standard)];
    results.par_extend(fitted.par_iter().flat_map_iter(|(rank, start)| {
        let stages = together::stages(&assemblies[*rank], start);
        stages.into_iter().map(|(places, audit)| (*rank, places, audit))
    }));
    let asked = assemblies[0].model.coverage().get();
    let merits = results.iter().map(|(_, _, audit)| {
        let faults = (asked - audit.coverage).max(0.0) + CLASH_WEIGHT * clash(audit, goal);
        (
            broken_promise(method, audit, &standard, goal),
            audit.mean_distance * EXCHANGE.powf(faults),
        )
    });
    let (rank, places, _) = results.swap_remove(least(merits));
    (rank, places)
}

/// How far a result is from what its method promises: 0 if it keeps the promise.
fn broken_promise(method: Refinement, audit: &Audit, standard: &Audit, goal: Goal) -> f64 {
    if method == Refinement::Separate {
        return Some(clash(audit, goal)).filter(|&share| share >= SEPARATE).unwrap_or(0.0);
    }
    let losses = [
        audit.mean_distance - standard.mean_distance,
        standard.coverage - audit.coverage,
        audit.overlap_share() - standard.overlap_share(),
        on_sinus(audit, goal) - on_sinus(standard, goal).max(GRAZING),
    ];
    losses.into_iter().fold(0.0, f64::max)
}

/// What a user must be told of a refined plan.
pub(crate) fn notices(
    assembly: &Assembly<'_>,
    method: Refinement,
    places: &[Place],
) -> Option<String> {
    let clash = clash(&assembly.audit(places), assembly.operation().goal());
    if method == Refinement::Separate && clash >= SEPARATE {
        return Some(format!(
            "the pieces could not be parted: {clash:.1}% of the ideal is still overlapped or \
             is covered sinus; ask for less coverage or more candidates"
        ));
    }
    // These methods answer to the audit, so the model's faces are beside the point.
    if matches!(method, Refinement::Joint | Refinement::Separate) {
        return None;
    }
    let name = |breach: &Breach| breach.limit.to_string().replace("omega", "overlap");
    let broken = Vec::from_iter(assembly.tally(places).breaches(assembly.limits).iter().map(name));
    (!broken.is_empty()).then(|| {
        format!(
            "after refinement, the plan misses its limits on {} at the model's points too; \
             the `within-limits` refinement keeps them there, though not on the bone",
            broken.join(" and ")
        )
    })
}

fn on_sinus(audit: &Audit, goal: Goal) -> f64 {
    if goal == Goal::AllButSinus { audit.sinus_share() } else { 0.0 }
}

/// Bone on other bone or on a forbidden sinus, in percent of the ideal. Unlike
/// [`Audit::trespass`] it leaves out bone below the rim, which the model does not forbid.
fn clash(audit: &Audit, goal: Goal) -> f64 {
    audit.overlap_share() + on_sinus(audit, goal)
}

/// The position of the first of the least pairs, compared in order.
fn least(pairs: impl Iterator<Item = (f64, f64)>) -> usize {
    let order = |a: &(f64, f64), b: &(f64, f64)| a.0.total_cmp(&b.0).then(a.1.total_cmp(&b.1));
    pairs.enumerate().min_by(|a, b| order(&a.1, &b.1)).map_or(0, |(position, _)| position)
}
