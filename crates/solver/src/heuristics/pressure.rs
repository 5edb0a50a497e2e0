//! How hard a run of guided local search presses for a feasible plan. Tight coverages need more
//! than loose ones, so each run draws its own from ranges that were tuned on the benchmark grid.

use std::ops::Range;

#[derive(Clone, Copy, Default)]
pub(super) struct Pressure {
    /// The most that a move adds to an overloaded face's charge, and to a bare face's bonus.
    pub(super) charge_step: f64,
    pub(super) bonus_step: f64,
    /// How far the price of weight may rise, as a multiple of the relaxation's.
    pub(super) highest_price: f64,
}

impl Pressure {
    pub(super) fn draw(random: &mut fastrand::Rng) -> Self {
        // Mostly gentle: a run that presses too hard sticks at its first plan.
        let mut among = |Range { start, end }| start + (end - start) * random.f64().powi(2);
        Self {
            charge_step: among(0.15..0.6),
            bonus_step: among(0.02..0.05),
            highest_price: among(2.0..12.0),
        }
    }
}
