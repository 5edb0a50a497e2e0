//! A broken limit, and how to say so.

use std::fmt;

use super::{Limit, Sense};

/// A measure may miss its limit by this, which is what a change of frame can add by rounding.
const ROUNDING: f64 = 1e-9;

/// A limit that an arrangement of bone does not keep.
#[derive(Clone, Copy, Debug, PartialEq, serde::Serialize, serde::Deserialize)]
pub struct Breach {
    /// Which.
    pub limit: Limit,
    /// Its value.
    pub asked: f64,
    /// The audit's.
    pub reached: f64,
    /// For [`Limit::Own`], its place in the caller's list.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub own: Option<usize>,
}

impl Breach {
    /// `None` if `reached` keeps the limit.
    pub fn of(limit: Limit, asked: f64, reached: f64) -> Option<Self> {
        let breach = Self { limit, asked, reached, own: None };
        (breach.excess() > ROUNDING || reached.is_nan()).then_some(breach)
    }

    /// The measure to one decimal, rounded away from the limit, so that a limit of that value
    /// would admit it.
    pub fn admitting_value(&self) -> f64 {
        self.limit.rule().sense.loosened(self.reached)
    }

    /// By how much the limit is missed, in its own unit.
    pub(crate) fn excess(&self) -> f64 {
        self.limit.rule().sense.excess(self.asked, self.reached)
    }
}

/// As in "the plan leaves a gap of 31.2 mm, not 25", without its subject.
impl fmt::Display for Breach {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let rule = self.limit.rule();
        let complaint = rule.complaint.replace("{}", &self.admitting_value().to_string());
        let asked = (self.asked * 1e6).round() / 1e6;
        let bound = match rule.sense {
            Sense::AtLeast => "least",
            Sense::AtMost => "most",
        };
        write!(f, "{complaint}, where the {bound} allowed is {asked}")
    }
}
