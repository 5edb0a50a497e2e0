//! What describes a limit: its side, its value, its measure and its words.

use calvaria_audit::Audit;

use super::{Limits, Setting};

/// Which side of its value a limit allows.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Sense {
    AtLeast,
    AtMost,
}

impl Sense {
    /// The direction in which a value grows stricter.
    pub fn stricter(self) -> f64 {
        match self {
            Self::AtLeast => 1.0,
            Self::AtMost => -1.0,
        }
    }

    /// The nearest value of one decimal that is no stricter.
    pub fn loosened(self, value: f64) -> f64 {
        // Adding 0 takes the sign off a zero.
        (value * 10.0 * self.stricter()).floor() * self.stricter() / 10.0 + 0.0
    }

    /// By how much a measure is past a value; negative within it.
    pub fn excess(self, value: f64, measure: f64) -> f64 {
        self.stricter() * (value - measure)
    }
}

pub(crate) struct Rule {
    /// How the user gives its value.
    pub setting: Option<Setting>,
    /// Without a setting, the value that the other limits imply. It may not be in force.
    pub implied: fn(&Limits) -> Option<f64>,
    pub sense: Sense,
    /// `None` where there is nothing to measure, which keeps the limit.
    pub measure: fn(&Audit) -> Option<f64>,
    /// What a plan that breaks it does, with `{}` for the measure.
    pub complaint: &'static str,
    /// How far inside the limit the search aims, in its unit.
    pub spare: f64,
}

impl Rule {
    /// A rule with no value, no measure and nothing to spare, until the steps below give them.
    pub fn new(sense: Sense, complaint: &'static str) -> Self {
        Self { setting: None, implied: |_| None, sense, measure: |_| None, complaint, spare: 0.0 }
    }

    pub fn set_by(self, setting: Setting) -> Self {
        Self { setting: Some(setting), ..self }
    }

    pub fn implied(self, implied: fn(&Limits) -> Option<f64>) -> Self {
        Self { implied, ..self }
    }

    pub fn measured(self, measure: fn(&Audit) -> Option<f64>) -> Self {
        Self { measure, ..self }
    }

    pub fn sparing(self, spare: f64) -> Self {
        Self { spare, ..self }
    }
}
