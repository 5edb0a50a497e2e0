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
mod request;

use descent::Descent;
pub(crate) use request::{Report, Request};

use crate::Repricing;
use crate::search::Shared;

/// The most words of faces that the enumeration handles.
pub(crate) const MAX_WORDS: usize = 16;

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
