//! What happens before the trees are searched, and after a proof that there is no plan.

use super::Shared;
use crate::heuristics::{Core, GuidedLocalSearch};
use crate::master::Snapshot;
use crate::packed::{Goal, Layout};
use crate::pricing::{Pricer, Prices};
use crate::restrictions::Restriction;
use crate::tree::{Node, Relaxation, Task, WarmStart};

/// The work, about a fifth of a second, for each half of [`least_shortfall`].
const CLOSING_WORK: u64 = 50 << 20;
/// Small models need little of that: at most this much for each placement.
const CLOSING_WORK_A_PLACEMENT: u64 = 2000;
/// That bound is only reported, so a tenth of its gap is near enough.
const CLOSING_ACCURACY: f64 = 0.1;
/// The search for one price starts at this share of the dearest plan's, which is surely too low.
/// Its steps are coarse, since column generation follows, and span eight orders of magnitude.
const FIRST_PRICE: f64 = 1.0 / 1024.0;
const PRICE_STEP: f64 = 4.0;
const PRICE_STEPS: usize = 14;
/// The best of those prices is then tried at these multiples, and at their inverses.
const REFINEMENTS: [f64; 2] = [2.0, 1.4];

/// The roots of both trees and a first core, from the best price that is the same everywhere.
/// Where there is too little bone, that price alone proves it.
pub(crate) fn nodes(shared: &Shared<'_>) -> ([Node; 2], Core) {
    let packed = shared.packed;
    shared.incumbents.offer(&(0..packed.regions.len()).map(Layout::empty).collect::<Vec<_>>());
    let list = shared.meter.list(&packed.placements());
    let mut pricer = Pricer::new(packed, Goal::Cost);
    pricer.load(&Restriction::all(packed, &[]), &list.value);
    let cutoff = shared.incumbents.cutoff(Goal::Cost);
    let mut price = cutoff / packed.total * FIRST_PRICE;
    let mut best = pricer.bound(Prices::uniform(packed, price));
    // The bound is concave in the price.
    for _ in 0..PRICE_STEPS {
        price *= PRICE_STEP;
        let next = pricer.bound(Prices::uniform(packed, price));
        if next.bound <= best.bound || best.bound >= cutoff || shared.clock.is_over() {
            break;
        }
        best = next;
    }
    for factor in REFINEMENTS {
        let price = best.prices.coverage;
        let mut tries = [price * factor, price / factor].into_iter();
        while best.bound < cutoff
            && !shared.clock.is_over()
            && let Some(price) = tries.next()
        {
            let next = pricer.bound(Prices::uniform(packed, price));
            if next.bound > best.bound {
                best = next;
                break;
            }
        }
    }
    let core = Core::new(&mut pricer, &best.prices);
    let root = |bound: f64, prices| Node {
        bound: bound.max(0.0),
        enumerated: 0.0,
        decisions: Vec::new(),
        list: list.clone(),
        start: shared.meter.start(WarmStart { prices, snapshot: Snapshot::default() }),
    };
    ([root(best.bound, best.prices), root(0.0, Prices::uniform(packed, 1.0))], core)
}

/// Looks briefly for the widest plan, and returns a bound on the weight that all leave bare.
pub(super) fn least_shortfall(shared: &Shared<'_>, core: &Core, seed: u64) -> f64 {
    let packed = shared.packed;
    let mut relaxation = Relaxation::new(shared, Goal::Shortfall);
    let task = Task {
        restrictions: &Restriction::all(packed, &[]),
        list: &packed.placements(),
        prices: &Prices::uniform(packed, 1.0),
        snapshot: &Snapshot::default(),
        cutoff: 2.0 * packed.total,
        accuracy: CLOSING_ACCURACY,
        simplex: shared.techniques.simplex,
        work: CLOSING_WORK,
    };
    let bound = relaxation.solve(&task).bound;
    let mut local_search = GuidedLocalSearch::new(shared, seed);
    let allowance = CLOSING_WORK.min(CLOSING_WORK_A_PLACEMENT * task.list.len() as u64);
    while local_search.work() <= allowance && !shared.clock.is_over() {
        local_search.advance(core);
    }
    bound
}
