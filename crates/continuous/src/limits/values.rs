//! The values that a user gives the limits.

use super::Limit;

/// A value, or none, for each limit.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub struct LimitValues([Option<f64>; Limit::ALL.len()]);

impl LimitValues {
    /// The value of one limit.
    pub fn get(&self, limit: Limit) -> Option<f64> {
        self.0[limit as usize]
    }

    /// Gives one limit a value, or takes it away.
    pub fn set(&mut self, limit: Limit, value: Option<f64>) {
        self.0[limit as usize] = value;
    }
}

/// The limits that a user sets.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct Limits {
    /// The least true coverage, in percent.
    pub coverage: f64,
    /// The greatest diameter of a bare disc, in mm.
    pub max_gap: f64,
    /// The greatest mean distance that bone moves, in mm.
    pub max_travel: f64,
    /// The limits without a field of their own.
    pub(crate) others: LimitValues,
}

impl Limits {
    /// The default of [`Self::max_gap`].
    pub const MAX_GAP: f64 = 25.0;
    /// The default of [`Self::max_travel`].
    pub const MAX_TRAVEL: f64 = 20.0;

    /// The default limits, with this coverage.
    pub fn new(coverage: f64) -> Self {
        let others = LimitValues::default();
        Self { coverage, max_gap: Self::MAX_GAP, max_travel: Self::MAX_TRAVEL, others }
    }

    /// Gives a value to the coverage, or to a limit that has a [`Limit::setting`].
    pub fn set(&mut self, limit: Limit, value: f64) {
        match limit {
            Limit::Coverage => self.coverage = value,
            Limit::Gap => self.max_gap = value,
            Limit::Travel => self.max_travel = value,
            _ => self.others.set(limit, Some(value)),
        }
    }

    /// By how much a measure is past a limit's value; negative within it.
    pub(crate) fn excess(&self, limit: Limit, measure: f64) -> f64 {
        self.get(limit).map_or(0.0, |value| limit.rule().sense.excess(value, measure))
    }

    /// Makes a limit stricter by `amount`, if it has a value.
    pub(crate) fn tighten(&mut self, limit: Limit, amount: f64) {
        if let Some(value) = self.get(limit) {
            self.set(limit, value + limit.rule().sense.stricter() * amount);
        }
    }

    /// Makes a limit at least as strict as `value`.
    pub(crate) fn tighten_to(&mut self, limit: Limit, value: f64) {
        if self.excess(limit, value) < 0.0 {
            self.set(limit, value);
        }
    }

    pub(crate) fn get(&self, limit: Limit) -> Option<f64> {
        match limit {
            Limit::Coverage => Some(self.coverage),
            Limit::Gap => Some(self.max_gap),
            Limit::Travel => Some(self.max_travel),
            _ => self.others.get(limit),
        }
    }
}
