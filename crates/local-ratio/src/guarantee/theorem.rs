//! Bounds on k from the kind of shape. Each hypothesis is checked on the sorted items themselves,
//! never inferred from the order's name, so no theorem is claimed where it does not apply.

use crate::item::Item;
use crate::shape::Domain;
use crate::{Basis, Order, Problem, Shape};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Family {
    Intervals,
    Rectangles,
    Discs,
    Cells,
    Mixed,
}

/// Whether two of the items can lie on one point.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Sharing {
    /// All are wider than 1/2. Neighbours in a schedule are disjoint, so overlap numbers bound k.
    Exclusive,
    /// Only points that pierce all neighbours bound k.
    Fractional,
}

pub(super) enum Proof {
    /// A bound that some input of this kind reaches, or nearly.
    Sharp(Basis, u32),
    /// An item's own cells pierce its neighbours.
    Cells,
    /// A bound that is worth improving by a look at the neighbours.
    Loose(u32),
}

impl Family {
    pub(super) fn of(problem: &Problem, items: &[Item]) -> Self {
        let all = |test: fn(&Shape) -> bool| items.iter().all(|item| test(item.shape(problem)));
        match problem.domain {
            Domain::Line => Self::Intervals,
            Domain::Cells => Self::Cells,
            Domain::Plane if all(Shape::is_box) => Self::Rectangles,
            Domain::Plane if all(|shape| matches!(shape, Shape::Disc(_))) => Self::Discs,
            Domain::Plane => Self::Mixed,
        }
    }

    /// The orders that may have the best theorem.
    pub(super) fn orders(self, items: &[Item]) -> &'static [Order] {
        let congruent = || items.iter().all(|item| item.size == items[0].size);
        match self {
            Self::Intervals => &[Order::EarliestEnd],
            Self::Rectangles | Self::Discs if congruent() => &[Order::BottomLeft],
            Self::Rectangles => &[Order::LowestTop, Order::EarliestEnd, Order::SmallestSquare],
            Self::Discs | Self::Cells | Self::Mixed => &[Order::SmallestSquare],
        }
    }
}

pub(super) fn prove(problem: &Problem, items: &[Item], family: Family, sharing: Sharing) -> Proof {
    let growing = || items.is_sorted_by_key(|item| item.size);
    let pierced = |k| Proof::Sharp(Basis::PiercingPoints, k);
    match family {
        Family::Intervals if ends_rise(items, 0) => pierced(1),
        Family::Intervals if growing() => pierced(2),
        Family::Intervals => Proof::Loose(points_along(items, 0)),
        Family::Rectangles => {
            // Points that pierce the neighbours along each axis make a grid that pierces them.
            let [across, up] = [0, 1].map(|axis| match () {
                () if ends_rise(items, axis) => 1,
                () if items.is_sorted_by_key(|item| item.size[axis]) => 2,
                () => points_along(items, axis),
            });
            match across.saturating_mul(up) {
                k if k <= 4 || (across.min(up) == 1 && k <= 64) => pierced(k),
                k => Proof::Loose(k),
            }
        }
        Family::Discs if growing() => {
            let centre = |item: &Item, axis: usize| match item.shape(problem) {
                Shape::Disc(disc) => disc[axis],
                _ => f64::NAN,
            };
            let equal = items[0].size == items[items.len() - 1].size;
            let swept = equal && (0..2).any(|axis| items.is_sorted_by_key(|i| centre(i, axis)));
            match sharing {
                Sharing::Exclusive => Proof::Sharp(Basis::DiscPacking, if swept { 3 } else { 5 }),
                Sharing::Fractional => pierced(if swept { 4 } else { 7 }),
            }
        }
        Family::Cells => Proof::Cells,
        Family::Discs | Family::Mixed => Proof::Loose(u32::MAX),
    }
}

/// If so, every later neighbour of an item reaches that item's far end.
fn ends_rise(items: &[Item], axis: usize) -> bool {
    items.is_sorted_by_key(|item| item.extent.high[axis])
}

/// ⌈longest / shortest⌉ + 1: the most disjoint stretches of an axis that meet one stretch, which
/// on a line is also the number of points that pierce them.
///
/// All but two lie strictly inside it. Far edges are rounded sums, so one more can squeeze in
/// where two near edges differ by no more than rounding; the count allows for that.
fn points_along(items: &[Item], axis: usize) -> u32 {
    let sizes = || items.iter().map(|item| item.size[axis]);
    let (shortest, longest) = (sizes().fold(f64::INFINITY, f64::min), sizes().fold(0.0, f64::max));
    let far = |item: &Item| item.extent.low[axis].abs().max(item.extent.high[axis].abs());
    let rounding = 4.0 * f64::EPSILON * items.iter().map(far).fold(0.0, f64::max);
    if shortest <= 2.0 * rounding {
        return u32::MAX;
    }
    let mut edges: Vec<_> = items.iter().map(|item| item.extent.low[axis]).collect();
    edges.sort_unstable_by(f64::total_cmp);
    let gaps = edges.windows(2).map(|pair| pair[1] - pair[0]).filter(|&gap| gap > 0.0);
    let gap = gaps.fold(1e-6 * shortest, f64::min);
    (((longest + rounding - gap) / (shortest - rounding)) as u32).saturating_add(2)
}
