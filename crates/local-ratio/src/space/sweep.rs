//! Intervals taken by earliest end: O(log n) each, however many overlap.

use std::collections::BinaryHeap;

use super::Space;
use crate::Problem;
use crate::fixed::{Amount, CAPACITY, Load, Total};
use crate::item::Item;

/// The steps so far end no later than the current item, so those that meet it are the ones that
/// end after its start: a suffix, whose sum is a difference of running sums.
pub(crate) struct Sweep<'a> {
    items: &'a [Item],
    ends: Vec<f64>,
    /// The sum of the first n steps.
    sums: Vec<Total>,
    /// The end and running sum of each activity's own steps, one stretch an activity.
    own: Vec<(f64, Amount)>,
    stretches: Vec<Stretch>,
    /// The placed items that reach the current end, latest start first.
    open: BinaryHeap<(i64, Load)>,
    load: Load,
}

#[derive(Clone, Copy)]
struct Stretch {
    first: u32,
    next: u32,
    /// A copy of the latest entry, which mostly spares a look at the others.
    latest: (f64, Amount),
}

/// A whole number that sorts as the coordinate does.
fn key(coordinate: f64) -> i64 {
    let bits = coordinate.to_bits() as i64;
    if bits < 0 { bits ^ i64::MAX } else { bits }
}

impl<'a> Sweep<'a> {
    pub(crate) fn new(problem: &Problem, items: &'a [Item]) -> Self {
        let stretch = |first| Stretch { first, next: first, latest: (f64::NEG_INFINITY, 0) };
        Self {
            items,
            ends: Vec::new(),
            sums: vec![0],
            own: vec![(0.0, 0); problem.instances.len()],
            stretches: problem.starts.iter().map(|&start| stretch(start as u32)).collect(),
            open: BinaryHeap::new(),
            load: 0,
        }
    }

    /// The sum of an activity's steps that end after `start`.
    fn own_after(&self, Stretch { first, next, latest }: Stretch, start: f64) -> Amount {
        if latest.0 <= start {
            return 0;
        }
        let steps = &self.own[first as usize..next as usize];
        let over = &steps[..steps.partition_point(|step| step.0 <= start)];
        latest.1 - over.last().map_or(0, |step| step.1)
    }
}

impl Space for Sweep<'_> {
    fn owed(&mut self, position: usize, enough: Total) -> Total {
        let item = &self.items[position];
        let (start, own) = (item.extent.low[0], self.stretches[item.activity as usize]);
        let surely = enough.saturating_add(own.latest.1.into());
        // Gallop back from the latest step: the answer is mostly near, and so in the cache.
        let (all, mut far, mut near) = (self.ends.len(), self.ends.len(), self.ends.len());
        while far > 0 && self.ends[far - 1] > start {
            if self.sums[all] - self.sums[far - 1] >= surely {
                return enough;
            }
            near = far - 1;
            far = near.saturating_sub(all - near);
        }
        let first = far + self.ends[far..near].partition_point(|&end| end <= start);
        self.sums[all] - self.sums[first] - Total::from(self.own_after(own, start))
    }

    fn warm(&self, activity: usize) {
        std::hint::black_box(self.stretches[activity]);
    }

    fn record(&mut self, position: usize, share: Amount) {
        let item = &self.items[position];
        let end = item.extent.high[0];
        self.sums.push(self.sums[self.ends.len()] + Total::from(share));
        self.ends.push(end);
        let own = &mut self.stretches[item.activity as usize];
        own.latest = (end, own.latest.1 + share);
        self.own[own.next as usize] = own.latest;
        own.next += 1;
    }

    /// Placed items end no earlier than this one, so its heaviest point is its last.
    fn place(&mut self, position: usize) -> bool {
        let item = &self.items[position];
        while let Some(&(_, load)) =
            self.open.peek().filter(|top| top.0 >= key(item.extent.high[0]))
        {
            self.load -= load;
            self.open.pop();
        }
        let fits = self.load + item.load <= CAPACITY;
        if fits {
            self.load += item.load;
            self.open.push((key(item.extent.low[0]), item.load));
        }
        fits
    }
}
