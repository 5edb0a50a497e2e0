//! One node's linear relaxation, by column generation (Barnhart et al. 1998).

use calvaria_ip_model::PlacementId;

use crate::master::{Master, Snapshot};
use crate::packed::Goal;
use crate::pricing::{Priced, Pricer, Prices};
use crate::restrictions::Restriction;
use crate::search::Shared;
use crate::{Fixing, Simplex};

/// New layouts for each region in a round: enough to save rounds, and few enough for quick pivots.
const OFFERS: usize = 12;
/// The master is purged when it has this many layouts more than twice its faces.
const POOL: usize = 600;
/// Accuracy is relative to the gap, or to this share of the value if that is less.
const WIDEST_GAP: f64 = 0.15;
/// The first round offers more, to replace the layouts that the node's decision has ruled out.
const FIRST_OFFERS: usize = 3 * OFFERS;
/// Loading costs several pricings, so the survivors are loaded only below this share of the list.
const RELOAD: f64 = 0.4;
/// Wentges's (1997) smoothing: price this far from the best prices towards the duals, and at the
/// duals themselves only if that yields no column.
const SMOOTHING: [f64; 2] = [0.5, 1.0];
/// Column generation that has not ended after this many rounds has stalled, and the node branches.
const MAX_ROUNDS: usize = 500;
/// The penalty on artificial columns rises by this factor, up to this many times the cutoff.
/// Beyond that, single precision would lose the costs beside it.
const PENALTY_STEP: f64 = 10.0;
const MAX_PENALTY: f64 = 500.0;

/// How a node's column generation starts and when it may end.
pub(crate) struct Task<'t> {
    pub(crate) restrictions: &'t [Restriction],
    pub(crate) list: &'t [PlacementId],
    pub(crate) prices: &'t Prices,
    pub(crate) snapshot: &'t Snapshot,
    pub(crate) cutoff: f64,
    /// Stop once the bound is within this share of the remaining gap from the LP's value.
    pub(crate) accuracy: f64,
    pub(crate) simplex: Simplex,
    /// Or after this much work.
    pub(crate) work: u64,
}

pub(crate) struct Relaxation<'a> {
    shared: &'a Shared<'a>,
    pub(crate) master: Master<'a>,
    pub(crate) pricer: Pricer<'a>,
    /// The placements that the last node could not rule out.
    pub(crate) survivors: Vec<PlacementId>,
}

impl<'a> Relaxation<'a> {
    pub(crate) fn new(shared: &'a Shared<'a>, goal: Goal) -> Self {
        let (master, pricer) =
            (Master::new(shared.packed, shared.clock, goal), Pricer::new(shared.packed, goal));
        Self { shared, master, pricer, survivors: Vec::new() }
    }

    pub(crate) fn work(&self) -> u64 {
        self.master.work + self.pricer.work()
    }

    fn fix(&mut self, priced: &Priced, cutoff: f64) {
        let gap = match self.shared.techniques.fixing {
            Fixing::ReducedCost => cutoff - priced.bound,
            Fixing::None => f64::from(f32::MAX),
        };
        self.pricer.survivors(priced, gap, &mut self.survivors);
    }

    /// Gives the memory back if there is room for more than this many placements.
    pub(crate) fn trim(&mut self, allowance: usize) {
        self.pricer.trim(allowance);
        self.survivors.clear();
        self.survivors.shrink_to(allowance);
    }

    /// The best bound found. Below the cutoff, and unless the clock ran out, the master holds a
    /// solution and `survivors` is up to date.
    pub(crate) fn solve(&mut self, task: &Task<'_>) -> Priced {
        let (cutoff, clock) = (task.cutoff, self.shared.clock);
        let last_work = self.work().saturating_add(task.work);
        self.pricer.load(task.restrictions, task.list);
        let mut best = self.pricer.price(task.prices.clone(), FIRST_OFFERS, |_| f64::INFINITY);
        if best.bound >= cutoff {
            return best;
        }
        self.fix(&best, cutoff);
        if (self.survivors.len() as f64) < RELOAD * self.pricer.len() as f64 {
            self.pricer.load(task.restrictions, &self.survivors);
        }
        self.master.load(task.snapshot, task.restrictions);
        self.pricer.offers.iter().for_each(|offer| self.master.add(offer.layout));
        let mut penalty = cutoff;
        self.master.set_penalty(penalty);

        let mut priced_at_best = false;
        for round in 1.. {
            match task.simplex {
                Simplex::Dense => self.master.optimise(),
                Simplex::Clp => self.master.optimise_with_clp(),
            }
            if clock.is_over() {
                return best;
            }
            let (value, penalised) = (self.master.objective(), self.master.is_penalised());
            let gap = (cutoff - value).min(WIDEST_GAP * value);
            let near = |bound: f64| !penalised && value - bound < task.accuracy * gap;
            if near(best.bound) || round == MAX_ROUNDS || self.work() > last_work {
                break;
            }
            let duals = self.master.prices();
            let mut added = false;
            for share in SMOOTHING {
                let exact = share == 1.0;
                let limit =
                    |region| if exact { self.master.threshold(region) } else { f64::INFINITY };
                let priced = self.pricer.price(best.prices.towards(&duals, share), OFFERS, limit);
                priced_at_best = priced.bound > best.bound;
                if priced_at_best {
                    best = priced;
                    if best.bound >= cutoff {
                        return best;
                    }
                }
                if near(best.bound) {
                    break;
                }
                for offer in &self.pricer.offers {
                    added |= self.master.add_if_improving(offer.layout, &duals);
                }
                if added || exact {
                    break;
                }
            }
            if !added {
                if !penalised || penalty > MAX_PENALTY * cutoff {
                    break;
                }
                penalty *= PENALTY_STEP;
                self.master.set_penalty(penalty);
            } else if self.master.layout_count() > POOL + 2 * self.shared.packed.faces {
                self.master.purge(POOL / 2, task.restrictions);
                self.master.set_penalty(penalty);
            }
        }
        if !priced_at_best {
            self.pricer.return_to(&best);
        }
        self.fix(&best, cutoff);
        best
    }
}
