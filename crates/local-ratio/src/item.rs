//! The working form of an instance. Items are sorted themselves, not through indices, so that a
//! run reads memory in order.

use crate::fixed::{Amount, Load, Scale, load};
use crate::geometry::Extent;
use crate::{Problem, Shape};

#[derive(Clone, Copy, Debug)]
pub(crate) struct Item {
    pub(crate) extent: Extent,
    /// See [`Shape::size`].
    pub(crate) size: [f64; 2],
    pub(crate) profit: Amount,
    /// Zero if the instance can conflict with nothing.
    pub(crate) load: Load,
    pub(crate) activity: u32,
    /// The position among all the problem's instances.
    pub(crate) index: u32,
}

impl Item {
    pub(crate) fn shape<'a>(&self, problem: &'a Problem) -> &'a Shape {
        &problem.instances[self.index as usize].shape
    }
}

/// The instances of positive profit.
#[derive(Clone, Debug, Default)]
pub(crate) struct Items {
    /// Those of width 0 or with an empty shape, which compete only within their activity.
    pub(crate) free: Vec<Item>,
    pub(crate) solid: Vec<Item>,
}

impl Items {
    pub(crate) fn of(problem: &Problem) -> (Self, Scale) {
        let largest = problem.instances.iter().map(|i| i.profit).filter(|&profit| profit > 0.0);
        let scale = Scale::new(largest.fold(0.0, f64::max));
        let mut items = Self { free: vec![], solid: Vec::with_capacity(problem.instances.len()) };
        for (activity, ends) in problem.starts.windows(2).enumerate() {
            for index in (ends[0]..ends[1]).filter(|&i| problem.instances[i].profit > 0.0) {
                let instance = &problem.instances[index];
                let item = Item {
                    extent: instance.shape.extent(),
                    size: instance.shape.size(),
                    profit: scale.amount(instance.profit),
                    load: if instance.shape.is_empty() { 0 } else { load(instance.width) },
                    activity: activity as u32,
                    index: index as u32,
                };
                if item.load == 0 { &mut items.free } else { &mut items.solid }.push(item);
            }
        }
        (items, scale)
    }

    /// The least and the greatest load of a solid item.
    pub(crate) fn load_range(&self) -> Option<(Load, Load)> {
        let loads = self.solid.iter().map(|item| (item.load, item.load));
        loads.reduce(|a, b| (a.0.min(b.0), a.1.max(b.1)))
    }
}
