//! The orders in which Ĩ is chosen.

use serde::Serialize;
use strum::{Display, EnumString, VariantArray};

use crate::item::Item;
use crate::shape::Domain;

/// Which instance is taken next. Every order works on every shape, through its bounding box;
/// what differs is the guarantee. Remaining ties go to the instance that was given first.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Display, EnumString, VariantArray)]
#[serde(rename_all = "kebab-case")]
#[strum(serialize_all = "kebab-case", ascii_case_insensitive)]
pub enum Order {
    /// Algorithm 2: the leftmost right end.
    EarliestEnd,
    /// Example 3.1.5: the least extent along x.
    ShortestInterval,
    /// Example 3.2.1: the shortest longer side, the least radius or the fewest cells.
    SmallestSquare,
    /// Algorithm 3: the lowest bottom edge, then the leftmost.
    BottomLeft,
    /// The lowest top edge, then the leftmost right edge.
    LowestTop,
    /// §3.2.2: computed to minimise the ordered overlap number.
    LeastOverlap,
    /// The order of the input.
    AsGiven,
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
