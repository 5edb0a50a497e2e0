//! Sorts the items and finds the k of Corollary 3.1.4 that truly holds for that sequence.

mod measure;
mod theorem;

use measure::SMALL;
use strum::VariantArray;
use theorem::{Family, Proof, Sharing};

use crate::fixed::CAPACITY;
use crate::item::{Item, Items};
use crate::order::sort;
use crate::overlap::{BRIEF_SEARCH, Budget, FULL_SEARCH, least_overlap_order};
use crate::{Basis, Error, Order, Problem};

/// An order, with a bound on the total width that a schedule has among the later neighbours of
/// each item.
#[derive(Clone, Debug)]
pub(crate) struct Ranking {
    pub(crate) order: Order,
    pub(crate) basis: Basis,
    /// The bound for all items.
    pub(crate) k: u32,
    /// Closer bounds by position, or none.
    each: Vec<u32>,
}

impl Ranking {
    fn uniform(order: Order, basis: Basis, k: u32) -> Self {
        Self { order, basis, k, each: Vec::new() }
    }

    /// k is at least 1, as in the theorems, so that an order is not preferred for an input in
    /// which nothing meets.
    fn by_position(order: Order, basis: Basis, each: Vec<u32>) -> Self {
        Self { order, basis, k: each.iter().copied().fold(1, u32::max), each }
    }

    pub(crate) fn k_at(&self, position: usize) -> u32 {
        self.each.get(position).copied().unwrap_or(self.k)
    }
}

struct Ranker<'a> {
    problem: &'a Problem,
    family: Family,
    sharing: Sharing,
}

impl Ranker<'_> {
    fn bound(&self, items: &[Item], order: Order) -> Ranking {
        match theorem::prove(self.problem, items, self.family, self.sharing) {
            Proof::Sharp(basis, k) => Ranking::uniform(order, basis, k),
            Proof::Cells => {
                let sizes = items.iter().map(|item| item.size[0] as u32).collect();
                Ranking::by_position(order, Basis::PiercingPoints, sizes)
            }
            Proof::Loose(ceiling) => {
                let mut each = match self.family {
                    Family::Intervals if items.len() > SMALL => measure::along_line(items),
                    _ => measure::measure(self.problem, items, self.sharing),
                };
                each.iter_mut().for_each(|k| *k = ceiling.min(*k));
                Ranking::by_position(order, Basis::Measured, each)
            }
        }
    }

    fn rank(&self, items: &mut [Item], order: Order, budget: Budget) -> Result<Ranking, Error> {
        if order != Order::LeastOverlap {
            sort(items, order, self.problem.domain);
            return Ok(self.bound(items, order));
        }
        sort(items, Order::AsGiven, self.problem.domain);
        let shapes: Vec<_> = items.iter().map(|item| item.shape(self.problem)).collect();
        let (positions, each) = least_overlap_order(&shapes, budget)?;
        let sorted: Vec<_> = positions.into_iter().map(|position| items[position]).collect();
        items.copy_from_slice(&sorted);
        Ok(match self.sharing {
            Sharing::Exclusive => Ranking::by_position(order, Basis::OrderedOverlap, each),
            Sharing::Fractional => self.bound(items, order),
        })
    }

    /// Ties go to the orders with a theorem, which come first.
    fn best(&self, items: &mut Vec<Item>) -> Result<Ranking, Error> {
        let mut orders = self.family.orders(items).to_vec();
        let mut best = self.rank(items, orders[0], BRIEF_SEARCH)?;
        if items.len() <= crate::overlap::MOST_SHAPES {
            orders.push(Order::LeastOverlap);
        }
        if items.len() <= SMALL && self.sharing == Sharing::Fractional {
            let rest: Vec<_> =
                Order::VARIANTS.iter().filter(|order| !orders.contains(order)).collect();
            orders.extend(rest);
        }
        for &order in &orders[1..] {
            if best.k == 1 {
                break;
            }
            let mut other = items.clone();
            // A computed order that is out of reach is simply not a candidate.
            if let Ok(ranking) = self.rank(&mut other, order, BRIEF_SEARCH)
                && ranking.k < best.k
            {
                (best, *items) = (ranking, other);
            }
        }
        Ok(best)
    }
}

/// Sorts the solid items by the given order, or by the one with the least k.
pub(crate) fn rank(
    problem: &Problem,
    items: &mut Items,
    order: Option<Order>,
) -> Result<Ranking, Error> {
    let Some((least, _)) = items.load_range() else {
        return Ok(Ranking::uniform(order.unwrap_or(Order::AsGiven), Basis::PiercingPoints, 0));
    };
    let sharing = if least > CAPACITY / 2 { Sharing::Exclusive } else { Sharing::Fractional };
    let ranker = Ranker { problem, family: Family::of(problem, &items.solid), sharing };
    match order {
        Some(order) => ranker.rank(&mut items.solid, order, FULL_SEARCH),
        None => ranker.best(&mut items.solid),
    }
}
