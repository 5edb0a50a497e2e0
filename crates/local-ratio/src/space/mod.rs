//! The two geometric questions of a run, answered quickly for each domain.

mod cells;
mod line;
mod plane;
mod sweep;

pub(crate) use cells::Cells;
pub(crate) use line::Line;
pub(crate) use plane::Plane;
pub(crate) use sweep::Sweep;

use crate::fixed::{Amount, Total};

/// Items are named by their position in the order. A run calls `owed` and `record` with rising
/// positions, and then `place` with falling ones.
pub(crate) trait Space {
    /// The sum recorded for items of other activities that meet this one. The count may stop
    /// once it reaches `enough`.
    fn owed(&mut self, position: usize, enough: Total) -> Total;

    /// Reads what `owed` will soon need for an item of this activity.
    fn warm(&self, _activity: usize) {}

    fn record(&mut self, position: usize, share: Amount);

    /// Places the item unless that would overload some point.
    fn place(&mut self, position: usize) -> bool;
}
