//! The orders in which Ĩ is chosen.

use calvaria_words::words;

use crate::Error;
use crate::item::Item;
use crate::shape::Domain;

words! {
    /// Which instance is taken next. Every order works on every shape, through its bounding box;
    /// what differs is the guarantee. Remaining ties go to the instance that was given first.
    #[non_exhaustive]
    Order {
        /// Algorithm 2: the leftmost right end.
        EarliestEnd = "earliest-end",
        /// Example 3.1.5: the least extent along x.
        ShortestInterval = "shortest-interval",
        /// Example 3.2.1: the shortest longer side, the least radius or the fewest cells.
        SmallestSquare = "smallest-square",
        /// Algorithm 3: the lowest bottom edge, then the leftmost.
        BottomLeft = "bottom-left",
        /// The lowest top edge, then the leftmost right edge.
        LowestTop = "lowest-top",
        /// §3.2.2: computed to minimise the ordered overlap number.
        LeastOverlap = "least-overlap",
        /// The order of the input.
        AsGiven = "as-given",
    }
    else Error = Error::unknown_name
}

/// Sorts by the order's key. [`Order::LeastOverlap`] has none, and starts from the input's order.
pub(crate) fn sort(items: &mut [Item], order: Order, domain: Domain) {
    fn by(items: &mut [Item], key: impl Fn(&Item) -> [f64; 2]) {
        items.sort_unstable_by(|a, b| {
            let (x, y) = (key(a), key(b));
            let first = x[0].total_cmp(&y[0]);
            first.then_with(|| x[1].total_cmp(&y[1])).then(a.index.cmp(&b.index))
        });
    }
    match order {
        Order::EarliestEnd => by(items, |item| item.extent.high),
        Order::SmallestSquare if domain == Domain::Plane => {
            by(items, |&Item { size: [x, y], .. }| [x.max(y), x.min(y)]);
        }
        Order::ShortestInterval | Order::SmallestSquare => by(items, |item| item.size),
        Order::BottomLeft => by(items, |item| [item.extent.low[1], item.extent.low[0]]),
        Order::LowestTop => by(items, |item| [item.extent.high[1], item.extent.high[0]]),
        Order::LeastOverlap | Order::AsGiven => items.sort_unstable_by_key(|item| item.index),
    }
}
