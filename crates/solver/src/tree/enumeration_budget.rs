//! Decides how far to enumerate at a node, and learns what that costs.

use super::Relaxation;
use crate::Enumeration;
use crate::enumeration::{self, MAX_WORDS, Request};
use crate::packed::Goal;
use crate::pricing::{Listed, Priced};
use crate::search::Shared;

/// The work grows about as this power of the number of placements within the gap.
const GROWTH: f64 = 1.8;
/// The work up to which a node is enumerated to the cutoff. Beyond it, two more nodes and their
/// smaller enumerations are cheaper.
const CLOSING: f64 = 3e7;
/// A search for less than the whole gap gets as much work as its node took, up to this many times
/// that. It often closes an easy model at the root.
const PARTIAL: f64 = 1.5;
/// A bound this near the cutoff is good enough to report, so the work goes into the proof.
const SMALL_GAP: f64 = 0.08;
/// The most layouts to list, which bounds each thread's memory.
const MAX_LAYOUTS: usize = 1 << 18;
/// The work of a gap that this many placements survive, as first expected. The solve corrects it.
const UNIT: f64 = 1000.0;
const FIRST_RATE: f64 = 1.5e4;
/// How far one enumeration moves the rate, how far off it is believed to be, and the rate's limit.
/// These keep one odd node from ending all enumeration.
const LEARNING: f64 = 0.3;
const SURPRISE: (f64, f64) = (1e-2, 1e3);
const MAX_RATE: f64 = 1e9;
/// The work is hard to predict, so a search is abandoned only at this many times its budget.
const OVERRUN: u64 = 3;
/// The work to list and prepare one layout.
const LAYOUT_WORK: usize = 60;
/// The share of the effort that [`Enumeration::Brief`] allows.
const BRIEF: f64 = 1e-4;

pub(super) struct EnumerationBudget {
    goal: Goal,
    /// The work expected of a gap that [`UNIT`] placements survive.
    rate: f64,
    /// Kept for its memory.
    layouts: Listed,
    pub(super) work: u64,
}

impl EnumerationBudget {
    pub(super) fn new(goal: Goal) -> Self {
        Self { goal, rate: FIRST_RATE, layouts: Listed::default(), work: 0 }
    }

    fn expected(&self, placements: usize) -> f64 {
        self.rate * (placements.max(1) as f64 / UNIT).powf(GROWTH)
    }

    /// Offers the best plan within some gap of a node's relaxation, and returns a bound on all
    /// others that is at least `known`. `node_work` is what the relaxation took.
    pub(super) fn raise(
        &mut self,
        shared: &Shared<'_>,
        relaxation: &mut Relaxation<'_>,
        priced: &Priced,
        node_work: u64,
        known: f64,
    ) -> f64 {
        let effort = match shared.techniques.enumeration {
            Enumeration::WithinGap if shared.packed.words <= MAX_WORDS => 1.0,
            Enumeration::Brief if shared.packed.words <= MAX_WORDS => BRIEF,
            _ => return known,
        };
        let cutoff = shared.incumbents.cutoff(self.goal);
        let survivors = relaxation.survivors.len();
        let closing = effort * CLOSING;
        let (target, placements, budget) = if self.expected(survivors) <= closing {
            (cutoff, survivors, closing)
        } else if known >= (1.0 - SMALL_GAP) * cutoff {
            return known;
        } else {
            let budget = (effort * node_work as f64).min(PARTIAL * closing);
            let placements =
                survivors.min((UNIT * (budget / self.rate).powf(1.0 / GROWTH)) as usize);
            let gap = relaxation.pricer.gap_for(priced, placements);
            (cutoff.min(priced.bound + gap), placements, budget)
        };
        if target <= known {
            return known;
        }

        let (gap, allowance) = (target - priced.bound, OVERRUN * budget as u64);
        // A list that overflows counts as twice the allowance, so that the next gap is smaller.
        let (mut complete, mut needed) = (false, 2.0 * allowance as f64);
        let most =
            MAX_LAYOUTS.min(shared.semaphore.allowance).min(allowance as usize / LAYOUT_WORK);
        if relaxation.pricer.list(priced, gap, most, &mut self.layouts).is_some() {
            let request = Request {
                goal: self.goal,
                prices: priced.prices.clone(),
                bound: priced.bound,
                layouts: &mut self.layouts,
                gap,
                allowance,
            };
            let report = enumeration::run(shared, request);
            self.work += report.work;
            (complete, needed) = (report.complete, report.expected);
        }
        // Small enumerations say little about large ones.
        let expected = self.expected(placements);
        let weight = LEARNING * (needed.max(expected) / budget).min(1.0);
        self.rate = (self.rate * (needed / expected).clamp(SURPRISE.0, SURPRISE.1).powf(weight))
            .min(MAX_RATE);
        if complete { target } else { known }
    }
}
