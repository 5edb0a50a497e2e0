//! Processes and their descendants: what they hold, and how to be sure that they end.

mod family;
mod keeper;

pub use family::Running;
pub use keeper::{Ending, Kept};
