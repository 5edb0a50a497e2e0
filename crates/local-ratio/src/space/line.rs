//! Intervals in any order: O(log n) each, however many overlap.

use std::ops::Range;

use super::Space;
use crate::fixed::{Amount, CAPACITY, Load, Total};
use crate::item::Item;

/// Sums over the recorded intervals that meet a given one, in two Fenwick trees.
struct Overlaps {
    /// The ranks of each item's start and end.
    ranks: Vec<[u32; 2]>,
    by_start: Vec<Total>,
    by_end: Vec<Total>,
}

impl Overlaps {
    /// Each group gets a stretch of ranks to itself, so that only items of one group meet.
    fn new(items: &[Item], group: impl Fn(&Item) -> u32) -> Self {
        let mut ends = Vec::with_capacity(2 * items.len());
        for (item, position) in items.iter().zip(0u32..) {
            ends.push((group(item), item.extent.low[0], 2 * position));
            ends.push((group(item), item.extent.high[0], 2 * position + 1));
        }
        ends.sort_unstable_by(|a, b| a.0.cmp(&b.0).then(a.1.total_cmp(&b.1)));
        // Ends with no start between them, and the starts that follow, can share a rank.
        let (mut ranks, mut rank) = (vec![[0; 2]; items.len()], 0);
        let mut after_start = false;
        for equal in ends.chunk_by(|a, b| (a.0, a.1) == (b.0, b.1)) {
            rank += u32::from(after_start && equal.iter().any(|end| end.2 % 2 == 1));
            after_start = equal.iter().any(|end| end.2 % 2 == 0);
            equal.iter().for_each(|end| ranks[end.2 as usize / 2][end.2 as usize % 2] = rank);
        }
        let sums = vec![0; rank as usize + 2];
        Self { ranks, by_start: sums.clone(), by_end: sums }
    }

    /// Those that start before this one's end, less those that are over by its start.
    fn sum(&self, position: usize) -> Total {
        let below = |tree: &[Total], rank: u32| {
            let nodes = std::iter::successors(Some(rank as usize), |n| Some(n & n.wrapping_sub(1)));
            nodes.take_while(|&node| node > 0).map(|node| tree[node]).sum::<Total>()
        };
        let [start, end] = self.ranks[position];
        below(&self.by_start, end) - below(&self.by_end, start + 1)
    }

    fn add(&mut self, position: usize, share: Amount) {
        let [start, end] = self.ranks[position];
        for (tree, rank) in [(&mut self.by_start, start), (&mut self.by_end, end)] {
            let mut node = rank as usize + 1;
            while let Some(sum) = tree.get_mut(node) {
                *sum += Total::from(share);
                node += 1 << node.trailing_zeros();
            }
        }
    }
}

/// A segment tree of the load along the line.
struct Loads(Vec<Node>);

#[derive(Clone, Copy, Default)]
struct Node {
    /// The load of the intervals that span this node but not its parent.
    spanning: Load,
    /// The heaviest point below, counting `spanning` from this node down.
    peak: Load,
}

impl Loads {
    /// Adds `load` along `target` and returns the heaviest point there.
    fn add(&mut self, node: usize, span: Range<u32>, target: [u32; 2], load: Load) -> Load {
        if span.end <= target[0] || target[1] <= span.start {
            return 0;
        }
        if target[0] <= span.start && span.end <= target[1] {
            self.0[node].spanning += load;
            self.0[node].peak += load;
            return self.0[node].peak;
        }
        let middle = span.start.midpoint(span.end);
        let left = self.add(2 * node, span.start..middle, target, load);
        let right = self.add(2 * node + 1, middle..span.end, target, load);
        let spanning = self.0[node].spanning;
        self.0[node].peak = spanning + self.0[2 * node].peak.max(self.0[2 * node + 1].peak);
        spanning + left.max(right)
    }
}

pub(crate) struct Line<'a> {
    items: &'a [Item],
    all: Overlaps,
    own: Overlaps,
    loads: Loads,
}

impl<'a> Line<'a> {
    pub(crate) fn new(items: &'a [Item]) -> Self {
        let all = Overlaps::new(items, |_| 0);
        let loads = Loads(vec![Node::default(); 2 * all.by_start.len().next_power_of_two()]);
        Self { items, all, own: Overlaps::new(items, |item| item.activity), loads }
    }
}

impl Space for Line<'_> {
    fn owed(&mut self, position: usize, _enough: Total) -> Total {
        self.all.sum(position) - self.own.sum(position)
    }

    fn record(&mut self, position: usize, share: Amount) {
        self.all.add(position, share);
        self.own.add(position, share);
    }

    fn place(&mut self, position: usize) -> bool {
        let (target, load) = (self.all.ranks[position], self.items[position].load);
        let whole = 0..self.loads.0.len() as u32 / 2;
        let fits = self.loads.add(1, whole.clone(), target, 0) + load <= CAPACITY;
        if fits {
            self.loads.add(1, whole, target, load);
        }
        fits
    }
}
