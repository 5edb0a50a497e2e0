//! What a plan must keep to, by the audit.

mod breach;
mod own;
mod rule;
mod rules;
mod setting;
mod values;

pub use breach::Breach;
pub use own::OwnLimit;
pub(crate) use rule::Sense;
pub use rules::{Limit, SMALLEST_PIECE};
pub use setting::{LimitKind, Setting};
pub use values::Limits;
