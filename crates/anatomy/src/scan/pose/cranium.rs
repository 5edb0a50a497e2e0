//! Where in a scan a cranium may be: the balls that fit its surface best, whatever else it holds.

use std::f64::consts::PI;
use std::ops::RangeInclusive;

use calvaria_geometry::{Point, Ray, Vector};
use nalgebra::{Matrix4, Vector4};

use crate::Scan;

/// From a premature infant's cranium to a large adult's.
const RADII: RangeInclusive<f64> = 28.0..=135.0;
/// The rays of the first fit reach a large adult's brow from anywhere near the middle.
const FIRST_REACH: f64 = 150.0;
/// In radii: a nose or a long skull's occiput is nearer than this, most of a shoulder further.
pub(super) const REACH: f64 = 1.7;
/// In radii: a hit this far off the ball counts half. A cranium stays about that near.
const TOLERANCE: f64 = 0.15;
const RAYS: usize = 240;
const ROUNDS: usize = 8;
/// The end of a scan is what lies this near its extreme, and the search starts this far behind it.
const END: f64 = 40.0;
const SAMPLES: usize = 4000;
/// In radii: balls with centres nearer than this are the same.
const SAME: f64 = 0.2;

#[derive(Clone, Copy, Debug)]
pub(super) struct Ball {
    pub centre: Point,
    pub radius: f64,
}

/// Evenly spread unit vectors: a Fibonacci lattice.
pub(in crate::scan) fn directions(count: usize) -> impl Iterator<Item = Vector> {
    (0..count).map(move |index| {
        let z = 1.0 - (2 * index + 1) as f64 / count as f64;
        let (y, x) = (index as f64 * PI * (3.0 - 5f64.sqrt())).sin_cos();
        Vector::new(x, y, 0.0) * (1.0 - z * z).sqrt() + Vector::z() * z
    })
}

/// Up first, so that it wins ties.
pub(super) fn axes() -> [Vector; 6] {
    [Vector::z(), -Vector::z(), Vector::y(), -Vector::y(), Vector::x(), -Vector::x()]
}

/// The distinct balls found from each end of the scan and from its middle. With shoulders, the
/// middle is in the neck, but one end is the crown.
pub(super) fn balls(scan: &Scan) -> Vec<Ball> {
    let vertices = scan.surface.mesh().vertices();
    let sample: Vec<&Point> = vertices.iter().step_by(vertices.len().div_ceil(SAMPLES)).collect();
    let ends = axes().map(|axis| {
        let extreme = sample.iter().map(|point| point.coords.dot(&axis)).fold(f64::MIN, f64::max);
        let end = sample.iter().filter(|point| point.coords.dot(&axis) >= extreme - END);
        let middle = end.clone().map(|point| point.coords).sum::<Vector>() / end.count() as f64;
        Point::from(middle - axis * END)
    });
    let mut balls = Vec::<Ball>::new();
    for start in ends.into_iter().chain([scan.centre]) {
        let new = |ball: &Ball| {
            balls.iter().all(|known| (known.centre - ball.centre).norm() > SAME * known.radius)
        };
        balls.extend(Ball::fit(scan, start, |_| true).filter(new));
    }
    balls
}

impl Ball {
    /// Iteratively reweighted least squares on the outermost hits in the wanted directions.
    pub fn fit(scan: &Scan, mut centre: Point, wanted: impl Fn(&Vector) -> bool) -> Option<Self> {
        let mut known = None;
        for _ in 0..ROUNDS {
            let reach = known.map_or(FIRST_REACH, |radius| REACH * radius);
            let look = |direction| scan.surface.last_hit(&Ray::new(centre, direction), 0.0..=reach);
            let mut hits: Vec<(Vector, f64)> = (directions(RAYS).filter(&wanted))
                .filter_map(|direction| Some((direction, look(direction)?.distance)))
                .collect();
            hits.sort_by(|a, b| a.1.total_cmp(&b.1));
            let radius = known.unwrap_or(hits.get(hits.len() / 2)?.1);
            let (mut matrix, mut right) = (Matrix4::zeros(), Vector4::zeros());
            for (direction, distance) in hits {
                let weight = 1.0 / (1.0 + ((distance / radius - 1.0) / TOLERANCE).powi(2));
                let row = direction.push(1.0);
                matrix += row * row.transpose() * weight;
                right += row * distance * weight;
            }
            let step = matrix.cholesky()?.solve(&right);
            centre += step.xyz();
            known = Some(step.w);
        }
        known.filter(|radius| RADII.contains(radius)).map(|radius| Self { centre, radius })
    }
}
