//! Refines each candidate plan and picks the best result.

mod singly;
mod together;

use std::sync::atomic::{AtomicBool, Ordering};

use calvaria_audit::Audit;
use rayon::prelude::*;

use crate::layout::{Layout, Place};
use crate::{Refined, Refinement, Sinus, Summary};

/// Pieces count as separate when overlap and bone over the sinus together are under this
/// percentage of the ideal.
const SEPARATE: f64 = 1.0;

/// The index of the layout that refines best, and its refined places. `layouts` is not empty.
/// Once `stop` is set, only the first is still refined.
pub(crate) fn best_refined(
    layouts: &[Layout<'_>],
    method: Refinement,
    stop: Option<&AtomicBool>,
) -> (usize, Vec<Place>) {
    let wanted = layouts
        .par_iter()
        .enumerate()
        .filter(|(rank, _)| *rank == 0 || !stop.is_some_and(|stop| stop.load(Ordering::Relaxed)));
    let refine_singly = match method {
        Refinement::None => |layout: &Layout<'_>| layout.solved.clone(),
        Refinement::Rotation => singly::rotate,
        Refinement::WithinLimits => singly::within_limits,
        Refinement::Kabsch | Refinement::Joint | Refinement::Separate => singly::kabsch,
    };
    let mut fitted: Vec<(usize, Vec<Place>)> =
        wanted.map(|(rank, layout)| (rank, refine_singly(layout))).collect();
    if !matches!(method, Refinement::Joint | Refinement::Separate) {
        let costs = fitted.iter().map(|(rank, places)| layouts[*rank].tally(places).objective);
        return fitted.swap_remove(least(costs.map(|cost| (0.0, cost))));
    }

    // The best plan after Kabsch is both the standard to meet and the fallback.
    let (sinus, standard) = (layouts[0].sinus, layouts[0].audit(&fitted[0].1));
    let mut results = vec![(0, fitted[0].1.clone(), standard)];
    results.par_extend(fitted.par_iter().flat_map_iter(|(rank, start)| {
        let stages = together::stages(&layouts[*rank], start);
        stages.into_iter().map(|(places, audit)| (*rank, places, audit))
    }));
    let merits = results.iter().map(|(_, _, audit)| {
        let lost_coverage = (standard.coverage - audit.coverage).max(0.0);
        let shortfall = match method {
            // Parting the pieces comes first: no loss of coverage outweighs it.
            Refinement::Separate if trespass(audit, sinus) >= SEPARATE => {
                100.0 + trespass(audit, sinus)
            }
            Refinement::Separate => lost_coverage,
            _ => {
                let added_overlap = audit.overlap_share() - standard.overlap_share();
                let added_sinus = on_sinus(audit, sinus) - on_sinus(&standard, sinus);
                lost_coverage + added_overlap.max(0.0) + added_sinus.max(0.0)
            }
        };
        (shortfall, audit.mean_distance)
    });
    let (rank, places, _) = results.swap_remove(least(merits));
    (rank, places)
}

/// What a user must be told of a refined plan.
pub(crate) fn notices(summary: &Summary, refined: &Refined, audit: &Audit) -> Option<String> {
    let trespass = trespass(audit, summary.limits.sinus);
    if summary.refine.method == Refinement::Separate && trespass >= SEPARATE {
        return Some(format!(
            "the pieces could not be parted: {trespass:.1}% of the ideal is still overlapped or \
             is covered sinus; ask for less coverage or more candidates"
        ));
    }
    let broken = singly::broken_limits(&summary.limits, refined);
    (!broken.is_empty()).then(|| {
        format!(
            "on the model's faces, the refined plan is outside its limits on {}; \
             the `within-limits` refinement keeps them",
            broken.join(" and ")
        )
    })
}

fn on_sinus(audit: &Audit, sinus: Sinus) -> f64 {
    if sinus == Sinus::Forbidden { audit.sinus_share() } else { 0.0 }
}

fn trespass(audit: &Audit, sinus: Sinus) -> f64 {
    audit.overlap_share() + on_sinus(audit, sinus)
}

/// The position of the first of the least pairs, compared in order.
fn least(pairs: impl Iterator<Item = (f64, f64)>) -> usize {
    let order = |a: &(f64, f64), b: &(f64, f64)| a.0.total_cmp(&b.0).then(a.1.total_cmp(&b.1));
    pairs.enumerate().min_by(|a, b| order(&a.1, &b.1)).map_or(0, |(position, _)| position)
}
