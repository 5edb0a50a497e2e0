//! What an enumeration is asked, and what it answers.

use crate::packed::Goal;
use crate::pricing::{Listed, Prices};

pub(crate) struct Request<'r> {
    pub(crate) goal: Goal,
    pub(crate) prices: Prices,
    /// What the prices prove.
    pub(crate) bound: f64,
    /// Every layout within the gap, by region, with its reduced cost over its region's least.
    pub(crate) layouts: &'r mut Listed,
    pub(crate) gap: f64,
    /// Give up once the whole is expected to take more work than this.
    pub(crate) allowance: u64,
}

pub(crate) struct Report {
    /// Whether the best plan within the gap, if there is one, has been offered.
    pub(crate) complete: bool,
    pub(crate) work: u64,
    /// The work that completion took or would have taken.
    pub(crate) expected: f64,
}
