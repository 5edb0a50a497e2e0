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
mod ranking;
mod repricing;

use descent::Descent;

use crate::Repricing;
use crate::packed::Goal;
use crate::pricing::{Listed, Prices};
use crate::search::Shared;

/// The most words of faces that the enumeration handles.
pub(crate) const MAX_WORDS: usize = 16;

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

pub(crate) fn run(shared: &Shared<'_>, mut request: Request<'_>) -> Report {
    let repricing = match shared.techniques.repricing {
        Repricing::Smoothed => request.reprice(shared.packed),
        Repricing::None => 0,
    };
    let search = match shared.packed.words {
        ..=4 => Descent::<4>::run(shared, &request),
        _ => Descent::<MAX_WORDS>::run(shared, &request),
    };
    Report { work: search.work + repricing, ..search }
}
