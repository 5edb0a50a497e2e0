//! The configurations of the thesis's chapter 3, and the inputs on which the bounds are tight.

use std::f64::consts::{PI, TAU};

use crate::{Instance, Shape};

pub(crate) type Activities = Vec<Vec<Instance>>;

/// Each shape as an activity of its own.
pub(crate) fn separately(shapes: impl IntoIterator<Item = Shape>, profit: f64) -> Activities {
    shapes.into_iter().map(|shape| vec![Instance::new(shape, profit)]).collect()
}

fn polar(radius: f64, angle: f64) -> [f64; 2] {
    [radius * angle.cos(), radius * angle.sin()]
}

/// The regular polygon with circumradius 1 and a corner in the direction `angle`.
pub(crate) fn regular(sides: u32, [x, y]: [f64; 2], angle: f64) -> Shape {
    let corners = (0..sides).map(|n| polar(1.0, angle + TAU * f64::from(n) / f64::from(sides)));
    Shape::Polygon(corners.map(|[dx, dy]| [x + dx, y + dy]).collect())
}

/// A regular triangle and the 12 that kiss it in the tiling.
pub(crate) fn kissing_triangles() -> Vec<Shape> {
    let ring = |count: u32, radius: f64, first: f64, pointing: f64| {
        let step = TAU / f64::from(count);
        (0..count).map(move |n| regular(3, polar(radius, first + step * f64::from(n)), pointing))
    };
    let (up, down) = (PI / 2.0, -PI / 2.0);
    let around = ring(3, 1.0, down, down).chain(ring(6, 3f64.sqrt(), 0.0, up));
    ring(1, 0.0, 0.0, up).chain(around).chain(ring(3, 2.0, up, down)).collect()
}

/// Figure 3.2: a square and the 8 that kiss it.
pub(crate) fn kissing_squares() -> Vec<Shape> {
    let offsets = [0.0, -1.0, 1.0];
    offsets.iter().flat_map(|&y| offsets.map(|x| Shape::square(x, y, 1.0))).collect()
}

/// A regular hexagon and the 6 that kiss it.
pub(crate) fn kissing_hexagons() -> Vec<Shape> {
    let centres = (0..6).map(|n| polar(3f64.sqrt(), TAU * (f64::from(n) + 0.5) / 6.0));
    [[0.0; 2]].into_iter().chain(centres).map(|centre| regular(6, centre, 0.0)).collect()
}

/// Figure 3.1: a square and 4 disjoint ones that overlap it.
pub(crate) fn overlapping_squares() -> Vec<Shape> {
    let corners = [[0.0, 0.0], [-0.625, -0.625], [0.625, -0.625], [-0.625, 0.625], [0.625, 0.625]];
    corners.map(|[x, y]| Shape::square(x, y, 1.0)).into()
}

/// Figure 3.3: a 6 × 1 bar, and upright bars from x = `first` on that reach into it from both
/// sides.
pub(crate) fn comb(first: f64) -> Vec<Shape> {
    let columns = (0..).map(|n| first + f64::from(n)).take_while(|&x| x < 6.0);
    let teeth = columns.flat_map(|x| [0.5, -5.5].map(|y| Shape::Rectangle([x, y, 1.0, 6.0])));
    [Shape::Rectangle([0.0, 0.0, 6.0, 1.0])].into_iter().chain(teeth).collect()
}

/// Figure 3.4: three times a square, and two disjoint ones that follow it in bottom-left order.
pub(crate) fn later_squares() -> Activities {
    let cases = [[[-2, 2], [2, 0]], [[-3, 1], [3, 3]], [[-1, 3], [3, 1]]];
    let case = |([a, b], left): ([[i32; 2]; 2], i32)| {
        let square = |[x, y]: [i32; 2]| Shape::square((left + x).into(), y.into(), 4.0);
        [separately([square([0, 0])], 1.0), separately([square(a), square(b)], 2.0)].concat()
    };
    cases.into_iter().zip([3, 15, 26]).flat_map(case).collect()
}

/// The first shape is taken first and wipes out the profit of all the others: its disjoint
/// neighbours, and `elsewhere` in its own activity. It earns 1 where they would earn k + 1.
pub(crate) fn trap(shapes: Vec<Shape>, elsewhere: Shape) -> Activities {
    let mut activities = separately(shapes, 1.0);
    activities[0].push(Instance::new(elsewhere, 1.0));
    activities
}

/// The 2 × 6 rectangles on which bottom-left order earns 1 of 7, against a claim of 1/5.
pub(crate) fn upright_among_flat() -> Activities {
    let flat = |x, y| Shape::Rectangle([x, y, 6.0, 2.0]);
    let flats = [1.0, 3.0, 5.0].into_iter().flat_map(|y| [flat(0.0, y), flat(6.0, y)]);
    trap(
        [Shape::Rectangle([5.0, 0.0, 2.0, 6.0])].into_iter().chain(flats).collect(),
        flat(0.0, 20.0),
    )
}

/// A unit disc, and `count` disjoint ones that overlap it, `step` apart in angle.
pub(crate) fn disc_fan(count: u32, first: f64, step: f64) -> Vec<Shape> {
    let centres = (0..count).map(|n| polar(1.9, first + step * f64::from(n)));
    [[0.0; 2]].into_iter().chain(centres).map(|[x, y]| Shape::Disc([x, y, 1.0])).collect()
}

/// Two grids of k flat and k upright bars, whose ordered overlap number is k and which set a trap
/// for any order that begins with the first bar.
pub(crate) fn lattices(k: u32) -> Activities {
    let side = f64::from(2 * k + 1);
    let offsets = || (0..k).map(|n| f64::from(2 * n + 1));
    let flat = |x: f64| offsets().map(move |y| Shape::Rectangle([x, y, side, 1.0]));
    let upright = |x: f64| offsets().map(move |dx| Shape::Rectangle([x + dx, 0.0, 1.0, side]));
    let far = side + 3.0;
    let elsewhere = Shape::Rectangle([far, 1.0, side, 1.0]);
    let bait = trap(flat(0.0).take(1).chain(upright(0.0)).collect(), elsewhere);
    let rest = flat(0.0).skip(1).chain(flat(far).skip(1)).chain(upright(far));
    [bait, separately(rest, 1e-3)].concat()
}
