//! Shapes in the plane: a search of a tree, and then time for each neighbour found.

use std::ops::ControlFlow;

use super::Space;
use crate::Problem;
use crate::check::blockers;
use crate::fixed::{Amount, CAPACITY, Load, Total};
use crate::geometry::{BoxTree, meet};
use crate::item::Item;

pub(crate) struct Plane<'a> {
    problem: &'a Problem,
    items: &'a [Item],
    only_boxes: bool,
    /// Holds the recorded items, and later the placed ones.
    tree: BoxTree,
    is_placing: bool,
    shares: Vec<Amount>,
}

impl<'a> Plane<'a> {
    pub(crate) fn new(problem: &'a Problem, items: &'a [Item]) -> Self {
        Self {
            problem,
            items,
            only_boxes: problem.instances.iter().all(|instance| instance.shape.is_box()),
            tree: BoxTree::new(items.iter().map(|item| item.extent)),
            is_placing: false,
            shares: vec![0; items.len()],
        }
    }

    /// For items whose extents are known to meet.
    fn meet(&self, a: &Item, b: &Item) -> bool {
        self.only_boxes || meet(a.shape(self.problem), b.shape(self.problem))
    }

    fn overloads(&self, item: &Item, neighbours: &[&Item]) -> bool {
        let room = CAPACITY - item.load;
        if neighbours.iter().map(|other| Total::from(other.load)).sum::<Total>() <= room.into() {
            false
        } else if self.only_boxes {
            heaviest_point(neighbours) > room
        } else {
            let part = |item: &Item| (item.shape(self.problem), item.load);
            let neighbours: Vec<_> = neighbours.iter().map(|other| part(other)).collect();
            blockers(part(item), &neighbours).is_some()
        }
    }
}

/// The greatest load on a point. Boxes that share a point and each meet another box share a point
/// inside it, so the answer needs no clipping.
fn heaviest_point(boxes: &[&Item]) -> Load {
    let mut events = Vec::with_capacity(2 * boxes.len());
    for item in boxes {
        events.push((item.extent.low[1], item.load as i64, item));
        events.push((item.extent.high[1], -(item.load as i64), item));
    }
    events.sort_unstable_by(|a, b| a.0.total_cmp(&b.0).then(a.1.cmp(&b.1)));
    let column = |x: f64| {
        let changes = events.iter().filter(|event| event.2.extent.spans(0, x));
        changes.fold((0, 0), |(load, peak), event| (load + event.1, peak.max(load + event.1))).1
    };
    boxes.iter().map(|item| column(item.extent.low[0])).max().unwrap_or(0) as Load
}

impl Space for Plane<'_> {
    fn owed(&mut self, position: usize, enough: Total) -> Total {
        let (item, mut sum) = (&self.items[position], 0);
        let _ = self.tree.search(&item.extent, |found| {
            let other = &self.items[found];
            if other.activity != item.activity && self.meet(item, other) {
                sum += Total::from(self.shares[found]);
            }
            if sum < enough { ControlFlow::Continue(()) } else { ControlFlow::Break(()) }
        });
        sum
    }

    fn record(&mut self, position: usize, share: Amount) {
        self.shares[position] = share;
        self.tree.insert(position, self.items[position].extent);
    }

    fn place(&mut self, position: usize) -> bool {
        if !std::mem::replace(&mut self.is_placing, true) {
            self.tree.clear();
        }
        let (item, mut neighbours) = (&self.items[position], Vec::new());
        let search = self.tree.search(&item.extent, |found| {
            let other = &self.items[found];
            if self.meet(item, other) {
                if item.load + other.load > CAPACITY {
                    return ControlFlow::Break(());
                }
                neighbours.push(other);
            }
            ControlFlow::Continue(())
        });
        let fits = search.is_continue() && !self.overloads(item, &neighbours);
        if fits {
            self.tree.insert(position, item.extent);
        }
        fits
    }
}
