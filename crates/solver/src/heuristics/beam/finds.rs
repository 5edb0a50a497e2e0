//! The best of the plans and near misses that a sweep meets.

use super::level::{Account, Step};

/// Accounts this close are of the same placements, since they are sums in single precision.
const SAME: f32 = 1e-3;
/// A plan may seem to lack this much weight, for the same reason.
pub(super) const ROUNDING: f32 = 1e-4;

/// Where a partial plan ends.
#[derive(Clone, Copy)]
pub(super) struct Find {
    value: f32,
    pub(super) depth: usize,
    pub(super) step: Step,
}

#[derive(Default)]
pub(super) struct Finds {
    /// The level that is being branched on.
    pub(super) depth: usize,
    shortfall_price: f32,
    /// The cost of the placements that were lifted, which it is no use to find again.
    lifted_cost: f32,
    cheapest_plan: Option<Find>,
    best_merit: Option<Find>,
    widest: Option<Find>,
}

impl Account {
    #[inline(always)]
    pub(super) fn is_plan(&self) -> bool {
        self.missing <= ROUNDING
    }
}

impl Finds {
    pub(super) fn new(shortfall_price: f32, lifted_cost: f32) -> Self {
        Self { shortfall_price, lifted_cost, ..Self::default() }
    }

    #[inline(always)]
    pub(super) fn consider(&mut self, account: &Account, step: Step) {
        if (account.cost - self.lifted_cost).abs() < SAME {
            return;
        }
        let depth = self.depth;
        let keep = |best: &mut Option<Find>, value: f32| {
            if best.is_none_or(|best| value < best.value) {
                *best = Some(Find { value, depth, step });
            }
        };
        let missing = account.missing.max(0.0);
        keep(&mut self.best_merit, account.cost + self.shortfall_price * missing);
        if account.is_plan() {
            keep(&mut self.cheapest_plan, account.cost);
        } else if self.cheapest_plan.is_none() {
            keep(&mut self.widest, missing);
        }
    }

    pub(super) fn all(&self) -> impl Iterator<Item = Find> {
        [self.cheapest_plan.or(self.widest), self.best_merit].into_iter().flatten()
    }
}
