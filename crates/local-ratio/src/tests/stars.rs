//! Generators. Scattered shapes stay far from the bounds, so these crowd satellites round a hub
//! that is taken first and whose activity has a second instance far away.

use proptest::collection::vec;
use proptest::prelude::*;
use proptest::sample::select;

use super::problem;
use crate::gallery::{Activities, regular};
use crate::{Instance, Problem, Shape};

/// Makes a shape from its bounding box.
pub(super) type Maker = fn([f64; 4]) -> Shape;

pub(super) const INTERVAL: Maker = |[x, _, width, _]| Shape::Interval([x, x + width]);
pub(super) const RECTANGLE: Maker = Shape::Rectangle;
pub(super) const DISC: Maker = |[x, y, w, _]| Shape::Disc([x + w / 2.0, y + w / 2.0, w / 2.0]);
pub(super) const POLYGON: Maker = |[x, y, width, height]| {
    let Shape::Polygon(corners) = regular(3 + (x + y).abs() as u32 % 3, [1.0; 2], x - 2.0 * y)
    else {
        unreachable!()
    };
    Shape::Polygon(
        corners.iter().map(|c| [x + c[0] * width / 2.0, y + c[1] * height / 2.0]).collect(),
    )
};
pub(super) const MIXED: Maker =
    |b| [RECTANGLE, DISC, POLYGON][(b[0] + b[1] + b[2]).abs() as usize % 3](b);
pub(super) const CELLS: Maker = |[x, y, width, _]| {
    Shape::Cells((0..width as u32).map(|n| (x + 20.0) as u32 + n * (y.abs() as u32 % 3)).collect())
};

/// Where the satellites lie.
#[derive(Clone, Copy, Debug)]
pub(super) enum Side {
    Anywhere,
    /// Past the hub along this axis, so that a sweep takes the hub first.
    Beyond(usize),
}

#[derive(Clone)]
pub(super) struct Stars {
    pub(super) maker: Maker,
    /// The satellites' sizes. The first is the hub's.
    pub(super) sizes: Vec<[i32; 2]>,
    pub(super) side: Side,
    /// The widths in each star.
    pub(super) widths: Vec<Vec<f64>>,
}

impl Stars {
    pub(super) fn unit(maker: Maker, sizes: &[[i32; 2]], side: Side) -> Self {
        Self { maker, sizes: sizes.into(), side, widths: vec![vec![1.0]] }
    }

    fn star(&self, number: usize, side: Side) -> impl Strategy<Value = Activities> + use<> {
        let (maker, hub, widths) = (self.maker, self.sizes[0], self.widths[number].clone());
        let satellites = (select(self.sizes.clone()), [0..60, 0..60], select(widths.clone()));
        let count = 16 / self.widths.len();
        let shape = move |[x, y]: [i32; 2], [w, h]: [i32; 2]| {
            maker([x + 100 * number as i32, y, w, h].map(f64::from))
        };
        (select(widths), vec(satellites, 1..=count)).prop_map(move |(width, satellites)| {
            let instance = |at, size, width| Instance::new(shape(at, size), 1.0).with_width(width);
            let mut activities = vec![[0, 40].map(|at| instance([at, at], hub, width)).to_vec()];
            for (size, picks, width) in satellites {
                let at = [0, 1].map(|axis| {
                    let first = match side {
                        Side::Beyond(swept) if swept == axis => (hub[axis] + 1).max(size[axis] + 1),
                        _ => 1,
                    } - size[axis];
                    // Steps of two, and often an end, let many satellites miss each other.
                    match picks[axis] {
                        ..12 => first,
                        12..24 => hub[axis] - 1,
                        pick @ 24..54 => first + 2 * pick % (hub[axis] - first + 1),
                        pick => first + pick % (hub[axis] - first),
                    }
                });
                activities.push(vec![instance(at, size, width)]);
            }
            activities
        })
    }

    /// Two thirds are stars of equal profits, which come near the bounds. The rest have satellites
    /// on every side, any profits, and activities merged at random.
    pub(super) fn problems(&self) -> impl Strategy<Value = Problem> + use<> {
        let stars = |side| (0..self.widths.len()).map(|n| self.star(n, side)).collect::<Vec<_>>();
        let plain = stars(self.side).prop_map(|stars| problem(stars.concat()));
        let changes = vec((0..7usize, prop_oneof![-1.0..9.0, (0..5).prop_map(f64::from)]), 20);
        let shuffled = (stars(Side::Anywhere), changes).prop_map(|(stars, changes)| {
            let mut activities = vec![Vec::new(); 7];
            for (instance, (activity, profit)) in stars.concat().concat().into_iter().zip(changes) {
                activities[activity].push(Instance { profit, ..instance });
            }
            problem(activities)
        });
        prop_oneof![2 => plain, 1 => shuffled]
    }
}

/// Any kind of shape, empty ones included, with any widths, in up to `count` instances.
pub(super) fn scattered(
    count: usize,
    room: i32,
    widths: &[f64],
) -> impl Strategy<Value = Problem> + use<> {
    let makers =
        select(vec![INTERVAL, INTERVAL, RECTANGLE, RECTANGLE, DISC, POLYGON, MIXED, CELLS]);
    let widths =
        prop_oneof![Just(vec![1.0]), Just(widths.to_vec()), vec(select(widths.to_vec()), 2)];
    let part = ([-2..room, -2..room, 0..7, 0..7], -1..13i32, any::<[u8; 2]>());
    (makers, widths, 1..=count / 2, vec(part, 0..=count)).prop_map(
        |(maker, widths, many, parts)| {
            let mut activities = vec![Vec::new(); many];
            for (bounds, profit, [activity, width]) in parts {
                let instance = Instance::new(maker(bounds.map(f64::from)), profit.into());
                let width = widths[usize::from(width) % widths.len()];
                activities[usize::from(activity) % many].push(instance.with_width(width));
            }
            problem(activities)
        },
    )
}
