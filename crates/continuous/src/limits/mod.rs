//! What a plan must keep to, by the audit.

mod breach;
mod own;
mod rules;
mod setting;
mod values;

use calvaria_audit::Audit;
use strum::VariantArray;

pub use breach::Breach;
pub use own::OwnLimit;
pub(crate) use rules::Sense;
use rules::Source;
pub use rules::{Limit, SMALLEST_PIECE};
pub use setting::{LimitKind, Setting};
pub use values::Limits;

impl Limits {
    /// The value that a limit has, if it is in force.
    pub fn in_force(&self, limit: Limit) -> Option<f64> {
        match limit.rule().source {
            Source::Set(_) => self.get(limit),
            Source::Implied(value) => value(self),
        }
    }

    /// Whether any of them is on the whole head.
    pub(crate) fn need_head(&self) -> bool {
        self.get(Limit::Step).is_some() || self.get(Limit::VolumeGain).is_some()
    }

    /// The limits that an audit shows to be broken.
    pub fn breaches(&self, audit: &Audit) -> Vec<Breach> {
        let breach = |&limit: &Limit| {
            Breach::of(limit, self.in_force(limit)?, (limit.rule().measure)(audit)?)
        };
        Limit::VARIANTS.iter().filter_map(breach).collect()
    }
}
