//! The placements of least reduced cost, to which the heuristics confine themselves.

use calvaria_ip_model::PlacementId;

use crate::pricing::{Pricer, Prices};

/// The lengths of the nested lists. A short one is quick to search, and a tight coverage needs a
/// long one.
const SIZES: [usize; 3] = [30_000, 90_000, 270_000];

pub(crate) struct Core {
    pub(super) prices: Prices,
    /// Shortest first.
    pub(super) tiers: [Vec<PlacementId>; 3],
}

impl Core {
    pub(crate) fn new(pricer: &mut Pricer<'_>, prices: &Prices) -> Self {
        let priced = pricer.bound(prices.clone());
        let tiers = SIZES.map(|size| {
            let mut tier = Vec::new();
            pricer.survivors(&priced, pricer.gap_for(&priced, size), &mut tier);
            tier
        });
        Self { prices: priced.prices, tiers }
    }

    /// What a unit of weight is worth.
    pub(super) fn price(&self) -> f64 {
        self.prices.coverage.max(1e-30)
    }
}
