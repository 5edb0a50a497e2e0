//! One node's linear relaxation, by column generation.

use calvaria_ip_model::PlacementId;

use crate::master::{Master, Snapshot};
use crate::pricing::{Priced, Pricer, Prices};
use crate::problem::Goal;
use crate::restrictions::Restriction;
use crate::search::Shared;
use crate::{Fixing, Simplex, knob};

/// How a node's column generation starts and when it may end.
pub(crate) struct Task<'t> {
    pub(crate) restrictions: &'t [Restriction],
    pub(crate) list: &'t [PlacementId],
    pub(crate) prices: &'t Prices,
    pub(crate) snapshot: &'t Snapshot,
    pub(crate) cutoff: f64,
    /// Stop once the bound is within this share of the remaining gap from the LP's value.
    pub(crate) accuracy: f64,
    /// Or after this much work.
    pub(crate) work: u64,
}

pub(crate) struct Relaxation<'a> {
    shared: &'a Shared<'a>,
    pub(crate) master: Master<'a>,
    pub(crate) pricer: Pricer<'a>,
    /// The placements that the last node could not rule out.
    pub(crate) survivors: Vec<PlacementId>,
    pub(crate) stats: [u64; 4],
}

impl<'a> Relaxation<'a> {
    pub(crate) fn new(shared: &'a Shared<'a>, goal: Goal) -> Self {
        let (master, pricer) = (Master::new(shared.problem, goal), Pricer::new(shared.problem, goal));
        Self { shared, master, pricer, survivors: Vec::new(), stats: [0; 4] }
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

    /// The best bound found. Below the cutoff, and unless the clock ran out, the master holds a
    /// solution and `survivors` is up to date.
    pub(crate) fn solve(&mut self, task: &Task<'_>) -> Priced {
        let (cutoff, clock) = (task.cutoff, self.shared.clock);
        let last_work = self.work().saturating_add(task.work);
        self.pricer.load(task.restrictions, task.list);
        self.stats[2] += task.list.len() as u64;
        self.stats[3] += 1;
        let mut best = self.pricer.price(task.prices.clone(), knob!("first", 20.0) as usize, |_| f64::INFINITY);
        if best.bound >= cutoff {
            return best;
        }
        self.fix(&best, cutoff);
        if (self.survivors.len() as f64) < knob!("shrink", 0.4) * self.pricer.len() as f64 {
            self.pricer.load(task.restrictions, &self.survivors);
        }
        self.master.load(task.snapshot, task.restrictions);
        self.pricer.offers.iter().for_each(|offer| self.master.add(offer.layout));
        let mut penalty = cutoff;
        self.master.set_penalty(penalty);

        let mut priced_at_best = false;
        for round in 1.. {
            match self.shared.techniques.simplex {
                Simplex::Dense => self.master.optimise(&|| clock.is_over()),
                Simplex::Clp => self.master.optimise_with_clp(),
            }
            if clock.is_over() {
                return best;
            }
            let (value, penalised) = (self.master.objective(), self.master.is_penalised());
            let gap = (cutoff - value).min(knob!("gapcap", 0.15) * value);
            let near = |bound: f64| !penalised && value - bound < task.accuracy * gap;
            if near(best.bound) || round == 500 || self.work() > last_work {
                break;
            }
            let duals = self.master.prices();
            let mut added = 0;
            // Wentges's smoothing: price between the duals and the best prices so far.
            for share in [knob!("smooth", 0.5), 1.0] {
                let exact = share == 1.0;
                let limit = |region| if exact { self.master.threshold(region) } else { f64::INFINITY };
                let priced = self.pricer.price(best.prices.towards(&duals, share), knob!("count", 10.0) as usize, limit);
                self.stats[0] += 1;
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
                added = self.pricer.offers.iter().filter(|offer| self.master.add_if_improving(offer.layout, &duals)).count();
                if added > 0 || exact {
                    break;
                }
            }
            if added == 0 {
                if !penalised || penalty > 500.0 * cutoff {
                    break;
                }
                penalty *= 10.0;
                self.master.set_penalty(penalty);
            } else if self.master.layout_count() > knob!("pool", 600.0) as usize + 2 * self.shared.problem.faces {
                self.master.refresh_and_purge(task.restrictions, penalty);
            }
        }
        if !priced_at_best {
            self.pricer.return_to(&best);
        }
        self.fix(&best, cutoff);
        best
    }
}
