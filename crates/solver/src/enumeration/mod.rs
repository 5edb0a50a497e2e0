//! Finds every plan within a gap of a Lagrangian bound, by depth-first search over layouts.
//!
//! A plan's value exceeds the bound by at least the sum of three things, none negative: each
//! layout's reduced cost over its region's least; a charge for each face left bare; and a
//! charge for each face that a second region covers. A partial plan whose sum passes the gap
//! is dropped. This settles in milliseconds what would take the tree a hundred nodes.
//!
//! Listing the columns within the gap is the route enumeration of Baldacci, Christofides and
//! Mingozzi (2008). They hand the list to an integer solver; here it is searched directly.

mod descent;
mod faces;
mod list;
mod penalties;

use descent::Descent;

use crate::pricing::{Offer, Priced};
use crate::problem::Goal;
use crate::search::Shared;

/// The most words of faces that the enumeration handles.
pub(crate) const MAX_WORDS: usize = 16;

pub(crate) struct Request<'r> {
    pub(crate) goal: Goal,
    pub(crate) priced: &'r Priced,
    /// Every layout within the gap, with its reduced cost over its region's least.
    pub(crate) layouts: &'r [Offer],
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

pub(crate) fn run(shared: &Shared<'_>, request: &Request<'_>) -> Report {
    match shared.problem.words {
        ..=4 => Descent::<4>::run(shared, request),
        _ => Descent::<MAX_WORDS>::run(shared, request),
    }
}
