//! What a plan must keep to, by the audit.

use calvaria_audit::{Audit, Goal};

/// The most cuts in one region.
pub const MOST_CUTS: usize = 4;
/// The least area of a piece, in mm².
pub const SMALLEST_PIECE: f64 = 300.0;
/// The most overlap, bone on a forbidden sinus and bone below the rim, in percent of the ideal.
pub(crate) const MOST_TRESPASS: f64 = 0.1;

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
}

/// One of the limits.
#[derive(Clone, Copy, Debug, PartialEq, Eq, serde::Serialize, serde::Deserialize)]
#[serde(rename_all = "lowercase")]
#[non_exhaustive]
pub enum Limit {
    /// [`Limits::coverage`].
    Coverage,
    /// [`Limits::max_gap`].
    Gap,
    /// [`Limits::max_travel`].
    Travel,
    /// Bone where none may be, in percent of the ideal.
    Trespass,
}

/// A limit that an arrangement of bone does not keep.
#[derive(Clone, Copy, Debug, PartialEq, serde::Serialize, serde::Deserialize)]
#[non_exhaustive]
pub struct Breach {
    /// Which.
    pub limit: Limit,
    /// Its value.
    pub asked: f64,
    /// The audit's.
    pub reached: f64,
}

impl Limits {
    /// The default of [`Self::max_gap`].
    pub const MAX_GAP: f64 = 25.0;
    /// The default of [`Self::max_travel`].
    pub const MAX_TRAVEL: f64 = 20.0;

    /// The default limits, with this coverage.
    pub fn new(coverage: f64) -> Self {
        Self { coverage, max_gap: Self::MAX_GAP, max_travel: Self::MAX_TRAVEL }
    }

    pub(crate) fn breaches(&self, audit: &Audit, goal: Goal) -> Vec<Breach> {
        let measures = [
            (Limit::Coverage, self.coverage, audit.coverage),
            (Limit::Gap, self.max_gap, audit.widest_gap.unwrap_or(f64::MAX)),
            (Limit::Travel, self.max_travel, audit.mean_travel.unwrap_or(0.0)),
            (Limit::Trespass, MOST_TRESPASS, audit.trespass(goal)),
        ];
        let all = measures.map(|(limit, asked, reached)| Breach { limit, asked, reached });
        all.into_iter().filter(|breach| breach.excess() > 0.0 || breach.reached.is_nan()).collect()
    }
}

impl Breach {
    /// By how much the limit is missed, in its own unit.
    pub(crate) fn excess(&self) -> f64 {
        match self.limit {
            Limit::Coverage => self.asked - self.reached,
            _ => self.reached - self.asked,
        }
    }
}
