//! The values that a user gives the limits.

use calvaria_audit::Audit;
use strum::VariantArray;

use super::{Breach, Limit};

/// The limits that a user sets.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Limits {
    /// The least true coverage, in percent.
    pub coverage: f64,
    /// A value, or none, for each of the others.
    others: [Option<f64>; Limit::VARIANTS.len()],
}

impl Limits {
    /// The coverage that goes with the [defaults](super::Setting::default) of the other limits.
    pub const USUAL_COVERAGE: f64 = 88.0;

    /// The same in a fronto-orbital advancement, where the gap behind the forehead counts as bare.
    pub const ADVANCED_COVERAGE: f64 = 50.0;

    /// This coverage, and each other limit at its [baseline](super::Setting::baseline).
    pub fn new(coverage: f64) -> Self {
        let others = std::array::from_fn(|index| Limit::VARIANTS[index].setting()?.baseline);
        Self { coverage, others }
    }

    /// The value of the coverage, or of a limit that has a [`Limit::setting`].
    pub fn get(&self, limit: Limit) -> Option<f64> {
        match limit {
            Limit::Coverage => Some(self.coverage),
            _ => self.others[limit as usize],
        }
    }

    /// Gives one of those a value.
    pub fn set(&mut self, limit: Limit, value: f64) {
        match limit {
            Limit::Coverage => self.coverage = value,
            _ => self.others[limit as usize] = Some(value),
        }
    }

    /// Takes its value away.
    pub fn lift(&mut self, limit: Limit) {
        match limit {
            Limit::Coverage => self.coverage = 0.0,
            _ => self.others[limit as usize] = None,
        }
    }

    /// The value that a limit has, if it is in force.
    pub fn in_force(&self, limit: Limit) -> Option<f64> {
        let rule = limit.rule();
        if rule.setting.is_some() { self.get(limit) } else { (rule.implied)(self) }
    }

    /// The strain to which pieces may be bent, if they may be bent at all.
    pub(crate) fn strain(&self) -> Option<f64> {
        self.get(Limit::Strain).filter(|strain| *strain > 0.0)
    }

    /// The limits that an audit shows to be broken.
    pub fn breaches(&self, audit: &Audit) -> Vec<Breach> {
        let breach = |&limit: &Limit| {
            Breach::of(limit, self.in_force(limit)?, (limit.rule().measure)(audit)?)
        };
        Limit::VARIANTS.iter().filter_map(breach).collect()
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
}
