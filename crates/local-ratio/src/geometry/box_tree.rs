//! A k-d tree over boxes known in advance, of which a growing subset is switched on.

use std::ops::ControlFlow;

use super::Extent;

const LEAF: usize = 8;

pub(crate) struct BoxTree {
    /// Node 1 is the root and node n has the children 2n and 2n + 1. Each bounds only the boxes
    /// below it that are on, so a search never enters a part where all are off.
    nodes: Vec<Extent>,
    /// Each leaf has [`LEAF`] slots, filled from the front as its boxes are switched on.
    slots: Vec<(Extent, u32)>,
    filled: Vec<u8>,
    leaf_of: Vec<u32>,
}

impl BoxTree {
    pub(crate) fn new(extents: impl Iterator<Item = Extent>) -> Self {
        let centre = |e: Extent| [0, 1].map(|axis| e.low[axis] + e.high[axis]);
        let mut centres: Vec<_> = extents.map(centre).zip(0..).collect();
        let leaves = centres.len().div_ceil(LEAF).max(1);
        let mut tree = Self {
            nodes: vec![Extent::NOTHING; 2 * leaves],
            slots: vec![(Extent::NOTHING, 0); leaves * LEAF],
            filled: vec![0; leaves],
            leaf_of: vec![0; centres.len()],
        };
        tree.divide(1, &mut centres);
        tree
    }

    fn leaves_below(&self, node: usize) -> usize {
        let (leaves, mut count) = (self.filled.len(), 0);
        let (mut first, mut end) = (node, node + 1);
        while first < 2 * leaves {
            count += end.min(2 * leaves).saturating_sub(first.max(leaves));
            (first, end) = (2 * first, 2 * end);
        }
        count
    }

    fn divide(&mut self, node: usize, centres: &mut [([f64; 2], u32)]) {
        if let Some(leaf) = node.checked_sub(self.filled.len()) {
            centres.iter().for_each(|&(_, index)| self.leaf_of[index as usize] = leaf as u32);
            return;
        }
        let spread =
            centres.iter().fold(Extent::NOTHING, |all, &(c, _)| all.union(&Extent::new(c, c)));
        let axis = usize::from(spread.sides()[1] > spread.sides()[0]);
        let middle = (self.leaves_below(2 * node) * LEAF).min(centres.len());
        if middle < centres.len() {
            centres.select_nth_unstable_by(middle, |a, b| a.0[axis].total_cmp(&b.0[axis]));
        }
        let (left, right) = centres.split_at_mut(middle);
        self.divide(2 * node, left);
        self.divide(2 * node + 1, right);
    }

    /// Switches on a box that is off.
    pub(crate) fn insert(&mut self, index: usize, extent: Extent) {
        let leaf = self.leaf_of[index] as usize;
        self.slots[leaf * LEAF + usize::from(self.filled[leaf])] = (extent, index as u32);
        self.filled[leaf] += 1;
        let mut node = leaf + self.filled.len();
        while node > 0 {
            let grown = self.nodes[node].union(&extent);
            if grown == std::mem::replace(&mut self.nodes[node], grown) {
                break;
            }
            node /= 2;
        }
    }

    /// Switches every box off.
    pub(crate) fn clear(&mut self) {
        self.nodes.fill(Extent::NOTHING);
        self.filled.fill(0);
    }

    /// Visits the boxes that are on and meet `extent`.
    pub(crate) fn search(
        &self,
        extent: &Extent,
        mut visit: impl FnMut(usize) -> ControlFlow<()>,
    ) -> ControlFlow<()> {
        let mut node = 1;
        while node > 0 {
            if self.nodes[node].meets(extent) {
                let Some(leaf) = node.checked_sub(self.filled.len()) else {
                    node *= 2;
                    continue;
                };
                for (other, index) in &self.slots[leaf * LEAF..][..self.filled[leaf].into()] {
                    if other.meets(extent) {
                        visit(*index as usize)?;
                    }
                }
            }
            // Climb out of right children, then step to the right sibling; 0 is past the root.
            node >>= node.trailing_ones();
            node += usize::from(node > 0);
        }
        ControlFlow::Continue(())
    }
}
