//! Discs and convex polygons. Their coordinates are rarely exact, so an overlap counts only when
//! it is deeper than rounding could make it. Every conflict found is therefore a true one.

use std::borrow::Cow;
use std::ops::ControlFlow;

use super::Extent;
use crate::{Fault, Shape};

type Point = [f64; 2];

/// The overlap that is taken for touching, as a share of the largest coordinate involved.
const TOLERANCE: f64 = 1e-12;

pub(super) fn tolerance<'a>(shapes: impl IntoIterator<Item = &'a Shape>) -> f64 {
    TOLERANCE * shapes.into_iter().fold(0.0, |most, shape| shape.extent().magnitude().max(most))
}

fn minus(a: Point, b: Point) -> Point {
    [a[0] - b[0], a[1] - b[1]]
}

fn dot(a: Point, b: Point) -> f64 {
    a[0] * b[0] + a[1] * b[1]
}

fn along(from: Point, direction: Point, distance: f64) -> Point {
    [from[0] + distance * direction[0], from[1] + distance * direction[1]]
}

pub(crate) fn distance(a: Point, b: Point) -> f64 {
    (a[0] - b[0]).hypot(a[1] - b[1])
}

/// A side of a polygon, whose inside is on the left.
#[derive(Clone, Copy)]
struct Edge {
    from: Point,
    direction: Point,
    length: f64,
}

impl Edge {
    fn new(from: Point, to: Point) -> Self {
        let length = distance(from, to);
        Self { from, direction: minus(to, from).map(|x| x / length), length }
    }

    fn inward(&self) -> Point {
        [-self.direction[1], self.direction[0]]
    }

    fn depth(&self, point: Point) -> f64 {
        dot(self.inward(), minus(point, self.from))
    }

    fn distance(&self, point: Point) -> f64 {
        let foot = dot(self.direction, minus(point, self.from)).clamp(0.0, self.length);
        distance(point, along(self.from, self.direction, foot))
    }
}

fn edges(corners: &[Point]) -> impl Iterator<Item = Edge> {
    corners.iter().zip(corners.iter().cycle().skip(1)).map(|(&from, &to)| Edge::new(from, to))
}

pub(crate) fn corners(shape: &Shape) -> Cow<'_, [Point]> {
    if let Shape::Polygon(corners) = shape {
        return corners.into();
    }
    let Extent { low, high } = shape.extent();
    vec![low, [high[0], low[1]], high, [low[0], high[1]]].into()
}

fn least(values: impl Iterator<Item = f64>) -> f64 {
    values.fold(f64::INFINITY, f64::min)
}

/// Drops repeated corners and turns the rest anticlockwise. A flat polygon keeps two at most.
pub(crate) fn normalise(corners: &mut Vec<Point>) -> Result<(), Fault> {
    let slack = TOLERANCE * Extent::around(corners).magnitude();
    corners.dedup_by(|a, b| distance(*a, *b) <= slack);
    while corners.len() > 1 && distance(corners[0], corners[corners.len() - 1]) <= slack {
        corners.pop();
    }
    let all_on = |side: f64| {
        edges(corners).all(|edge| corners.iter().all(|&c| side * edge.depth(c) >= -slack))
    };
    match (corners.len() < 3, all_on(1.0), all_on(-1.0)) {
        (true, ..) | (_, true, true) => corners.truncate(2),
        (_, true, false) => {}
        (_, false, true) => corners.reverse(),
        (_, false, false) => return Err(Fault::NotConvex),
    }
    Ok(())
}

/// A point well inside the shape.
pub(crate) fn middle(shape: &Shape) -> Point {
    let corners = corners(shape);
    [0, 1].map(|axis| corners.iter().map(|c| c[axis]).sum::<f64>() / corners.len() as f64)
}

/// The distance from a point to the boundary: positive inside, negative outside.
pub(super) fn depth(shape: &Shape, point: Point) -> f64 {
    if let &Shape::Disc([x, y, radius]) = shape {
        return radius - distance([x, y], point);
    }
    let corners = corners(shape);
    match least(edges(&corners).map(|edge| edge.depth(point))) {
        inside if inside >= 0.0 => inside,
        _ => -least(edges(&corners).map(|edge| edge.distance(point))),
    }
}

/// How far one shape must move to clear the other; negative if they are apart.
pub(super) fn penetration(a: &Shape, b: &Shape) -> f64 {
    match (a, b) {
        (&Shape::Disc([x, y, radius]), other) | (other, &Shape::Disc([x, y, radius])) => {
            radius + depth(other, [x, y])
        }
        _ => {
            // Two convex polygons are apart exactly when a side of one has the other outside it.
            let past = |own: &[Point], other: &[Point]| {
                least(edges(own).map(|edge| -least(other.iter().map(|&c| -edge.depth(c)))))
            };
            let (a, b) = (corners(a), corners(b));
            past(&a, &b).min(past(&b, &a))
        }
    }
}

/// A line or a circle, with the inside of its shape on one side.
#[derive(Clone, Copy)]
enum Border {
    Line(Edge),
    Circle(Point, f64),
}

impl Border {
    fn of(shape: &Shape, inset: f64) -> Vec<Self> {
        if let &Shape::Disc([x, y, radius]) = shape {
            return vec![Self::Circle([x, y], radius - inset)];
        }
        let moved = |edge: Edge| Edge { from: along(edge.from, edge.inward(), inset), ..edge };
        edges(&corners(shape)).map(|edge| Self::Line(moved(edge))).collect()
    }

    fn depth(&self, point: Point) -> f64 {
        match self {
            Self::Line(edge) => edge.depth(point),
            &Self::Circle(centre, radius) => radius - distance(centre, point),
        }
    }

    /// Where two borders cross. Where they do not, the points are not finite.
    fn crossings(self, other: Self) -> [Point; 2] {
        let chord = |edge: Edge, centre, radius: f64| {
            let foot = dot(edge.direction, minus(centre, edge.from));
            let off = edge.depth(centre);
            let half = ((radius - off) * (radius + off)).sqrt();
            [foot - half, foot + half].map(|at| along(edge.from, edge.direction, at))
        };
        match (self, other) {
            (Self::Line(a), Self::Line(b)) => {
                let at = -b.depth(a.from) / dot(b.inward(), a.direction);
                [along(a.from, a.direction, at), [f64::NAN; 2]]
            }
            (Self::Line(edge), Self::Circle(centre, radius))
            | (Self::Circle(centre, radius), Self::Line(edge)) => chord(edge, centre, radius),
            // Working from the smaller circle keeps the points close to both.
            (Self::Circle(_, r), Self::Circle(_, s)) if r > s => other.crossings(self),
            (Self::Circle(a, r), Self::Circle(b, s)) => {
                let axis = Edge::new(a, b);
                let at = ((axis.length - s) * (axis.length + s) + r * r) / (2.0 * axis.length);
                let from = along(a, axis.direction, at);
                chord(Edge { from, direction: axis.inward(), length: 0.0 }, a, r)
            }
        }
    }
}

/// The common part of convex shapes is a whole disc, or has a corner where two borders cross.
pub(super) fn cliques(
    shapes: &[&Shape],
    mut visit: impl FnMut(&[usize]) -> ControlFlow<()>,
) -> ControlFlow<()> {
    let inset = tolerance(shapes.iter().copied());
    let outlines: Vec<_> = shapes.iter().map(|shape| Border::of(shape, inset)).collect();
    let mut clique = Vec::new();
    let mut try_point = |point: Point| {
        let holds = |shape: &usize| outlines[*shape].iter().all(|b| b.depth(point) > -inset / 2.0);
        if !point.iter().all(|x| x.is_finite()) || !holds(&0) {
            return ControlFlow::Continue(());
        }
        clique.clear();
        clique.extend((0..shapes.len()).filter(holds));
        visit(&clique)
    };
    let borders = outlines.concat();
    for (position, &border) in borders.iter().enumerate() {
        if let Border::Circle(centre, _) = border {
            try_point(centre)?;
        }
        let crossings = borders[..position].iter().flat_map(|&other| border.crossings(other));
        crossings.into_iter().try_for_each(&mut try_point)?;
    }
    ControlFlow::Continue(())
}
