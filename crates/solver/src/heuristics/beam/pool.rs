//! The plans and near misses that are worth sweeping again.

use std::collections::HashSet;

use calvaria_ip_model::Plan;

use crate::incumbents::resemble;

const CAPACITY: usize = 100;
/// The merit that a tiling loses each time that it is tried, in units of the temperature.
const AGEING: f32 = 0.8;

/// Placements that keep every limit but perhaps the coverage.
#[derive(Clone)]
pub(super) struct Tiling {
    pub(super) plan: Plan,
    pub(super) cost: f32,
    /// The weight that it lacks.
    pub(super) missing: f32,
    pub(super) tries: u32,
}

#[derive(Default)]
pub(super) struct Pool {
    tilings: Vec<Tiling>,
    /// Fingerprints of all that were ever offered, so that none comes back young.
    seen: HashSet<u64>,
}

impl Tiling {
    fn merit(&self, shortfall_price: f32) -> f32 {
        self.cost + shortfall_price * self.missing
    }

    fn priority(&self, shortfall_price: f32) -> f32 {
        self.merit(shortfall_price) + AGEING * self.tries as f32
    }
}

impl Pool {
    /// Keeps a tiling unless a better one is much the same.
    pub(super) fn offer(&mut self, tiling: Tiling, shortfall_price: f32) {
        let placements = tiling.plan.placements().iter().map(|placement| u64::from(placement.0));
        if !self.seen.insert(super::fingerprint(placements)) {
            return;
        }
        let merit = tiling.merit(shortfall_price);
        let is_alike = |other: &Tiling| resemble(&other.plan, &tiling.plan);
        if self.tilings.iter().any(|other| other.merit(shortfall_price) <= merit && is_alike(other))
        {
            return;
        }
        self.tilings.retain(|other| !is_alike(other));
        self.tilings.push(tiling);
        self.sort(shortfall_price);
        self.tilings.truncate(CAPACITY);
    }

    /// The most promising tiling, which then counts as tried once more.
    pub(super) fn draw(&mut self, shortfall_price: f32) -> Option<Tiling> {
        self.sort(shortfall_price);
        let first = self.tilings.first_mut()?;
        first.tries += 1;
        Some(first.clone())
    }

    fn sort(&mut self, price: f32) {
        self.tilings.sort_by(|a, b| a.priority(price).total_cmp(&b.priority(price)));
    }
}
