//! One box of the tree.

use std::ops::{Range, RangeInclusive};

use crate::{Point, Vector};

#[derive(Clone, Debug)]
pub(super) struct Node {
    pub low: Point,
    pub high: Point,
    pub content: Content,
}

#[derive(Clone, Debug)]
pub(super) enum Content {
    Leaf(Range<u32>),
    Inner { second: u32 },
}

impl Node {
    pub fn meets(&self, origin: &Point, inverse: &Vector, span: &RangeInclusive<f64>) -> bool {
        let (mut enter, mut leave) = (*span.start(), *span.end());
        for axis in 0..3 {
            let a = (self.low[axis] - origin[axis]) * inverse[axis];
            let b = (self.high[axis] - origin[axis]) * inverse[axis];
            let (near, far) = if inverse[axis] < 0.0 { (b, a) } else { (a, b) };
            // `max` and `min` ignore the NaN of a ray that runs within one of the box's sides.
            (enter, leave) = (enter.max(near), leave.min(far));
        }
        enter <= leave
    }

    pub fn squared_distance(&self, point: &Point) -> f64 {
        let outside =
            |axis: usize| (self.low[axis] - point[axis]).max(point[axis] - self.high[axis]);
        (0..3).map(|axis| outside(axis).max(0.0).powi(2)).sum()
    }
}
