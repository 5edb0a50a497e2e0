//! The families of inputs: for each, its algorithm, a random input and the worst one known.

use std::f64::consts::TAU;

use fastrand::Rng;
use serde::{Deserialize, Serialize};
use strum::{Display, VariantArray};

use crate::gallery::{self, Activities, trap};
use crate::{Alpha, Instance, Order, Scheme, Settings, Shape};

/// A kind of input with the algorithm that the thesis, or its correction, gives it.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, Serialize, Deserialize)]
#[serde(rename_all = "kebab-case")]
#[derive(Display, VariantArray)]
#[strum(serialize_all = "kebab-case")]
pub enum Family {
    /// Width 1, earliest end.
    Intervals,
    /// Widths up to 1/2, earliest end, α = 2.
    NarrowIntervals,
    /// Any widths, the better of a narrow and a wide run.
    MixedIntervals,
    /// Width 1, shortest first.
    ShortestIntervals,
    /// Any sizes, smallest first.
    Squares,
    /// Bottom-left.
    EqualSquares,
    /// 2 × 6 in both orientations, lowest top edge.
    Rectangles,
    /// Any sizes, smallest first.
    Discs,
    /// Bottom-left.
    EqualDiscs,
    /// Triangles to hexagons, in the computed order.
    Polygons,
    /// Three cells each.
    Cells,
}

impl Family {
    pub(crate) fn settings(self) -> Settings {
        let order = match self {
            Self::Intervals | Self::NarrowIntervals | Self::MixedIntervals => Order::EarliestEnd,
            Self::ShortestIntervals => Order::ShortestInterval,
            Self::Squares | Self::Discs | Self::Cells => Order::SmallestSquare,
            Self::EqualSquares | Self::EqualDiscs => Order::BottomLeft,
            Self::Rectangles => Order::LowestTop,
            Self::Polygons => Order::LeastOverlap,
        };
        Settings {
            order: Some(order),
            alpha: (self == Self::NarrowIntervals).then_some(Alpha(2.0)),
            method: (self == Self::MixedIntervals).then_some(Scheme::NarrowWide),
        }
    }

    /// One instance, in a space with room for about half of this many activities.
    pub(crate) fn random(self, activities: usize, rng: &mut Rng) -> Instance {
        let count = activities as f64;
        let mut between = |low: f64, high: f64| low + (high - low) * rng.f64();
        let [x, y] = [(); 2].map(|()| between(0.0, count.sqrt()));
        let size = between(1.0, 3.0);
        let mut interval = |line: f64| {
            let start = between(0.0, line * count);
            Shape::Interval([start, start + size])
        };
        let (shape, width) = match self {
            Self::Intervals | Self::ShortestIntervals => (interval(0.8), 1.0),
            Self::NarrowIntervals => (interval(0.25), between(0.1, 0.5)),
            Self::MixedIntervals => (interval(0.4), between(0.1, 1.0)),
            Self::Squares => (Shape::square(x, y, size), 1.0),
            Self::EqualSquares => (Shape::square(x, y, 1.5), 1.0),
            Self::Rectangles if size < 2.0 => (Shape::Rectangle([2.5 * x, 2.5 * y, 2.0, 6.0]), 1.0),
            Self::Rectangles => (Shape::Rectangle([2.5 * x, 2.5 * y, 6.0, 2.0]), 1.0),
            Self::Discs => (Shape::Disc([x, y, size / 2.0]), 1.0),
            Self::EqualDiscs => (Shape::Disc([x, y, 0.8]), 1.0),
            Self::Polygons => {
                (gallery::regular(between(3.0, 7.0) as u32, [x, y], between(0.0, TAU)), 1.0)
            }
            Self::Cells => {
                (Shape::Cells((0..3).map(|_| between(0.0, 1.5 * count) as u32).collect()), 1.0)
            }
        };
        Instance::new(shape, between(1.0, 2.0)).with_width(width)
    }

    /// An input on which the algorithm earns its guarantee and hardly more.
    pub(crate) fn worst_case(self) -> Activities {
        let intervals = |ends: &[[f64; 2]]| {
            let shapes = ends.iter().copied().map(Shape::Interval).collect();
            trap(shapes, Shape::Interval([ends[0][0] + 5.0, ends[0][0] + 9.0]))
        };
        let narrow = || {
            let mut activities = intervals(&[[10.0, 12.0], [11.0, 13.0], [11.0, 14.0]]);
            activities.iter_mut().flatten().for_each(|instance| instance.width = 0.5);
            activities
        };
        let far_disc = Shape::Disc([0.0, 6.0, 1.0]);
        match self {
            Self::Intervals => intervals(&[[0.0, 2.0], [1.0, 3.0]]),
            Self::NarrowIntervals => narrow(),
            Self::MixedIntervals => [Self::Intervals.worst_case(), narrow()].concat(),
            Self::ShortestIntervals => intervals(&[[2.0, 4.0], [0.0, 3.0], [3.0, 6.0]]),
            Self::Squares => trap(gallery::overlapping_squares(), Shape::square(3.0, 0.0, 1.0)),
            Self::EqualSquares => {
                let square = |[x, y]: [f64; 2]| Shape::square(x, y, 2.0);
                trap([[0.0, 0.0], [-1.0, 1.0], [1.0, 1.0]].map(square).into(), square([0.0, 4.0]))
            }
            Self::Rectangles => {
                let flat = |y| Shape::Rectangle([0.0, y, 6.0, 2.0]);
                let upright = [-1.0, 1.0, 3.0, 5.0].map(|x| Shape::Rectangle([x, 1.0, 2.0, 6.0]));
                trap([flat(0.0)].into_iter().chain(upright).collect(), flat(9.0))
            }
            Self::Discs => trap(gallery::disc_fan(5, 0.0, TAU / 5.0), far_disc),
            Self::EqualDiscs => trap(gallery::disc_fan(3, TAU / 20.0, TAU / 5.0), far_disc),
            Self::Polygons => gallery::lattices(2),
            Self::Cells => {
                let sets = [[0, 3, 6], [0, 1, 2], [3, 4, 5], [6, 7, 8]];
                trap(sets.map(|set| Shape::Cells(set.into())).into(), Shape::Cells(vec![9, 10, 11]))
            }
        }
    }
}
