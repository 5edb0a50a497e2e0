//! Where the outer surface ends below: at an open edge, or where it turns into a floor.

use std::f64::consts::{FRAC_PI_2, TAU};

use calvaria_geometry::{Motion, Point, Vector};

use super::Scan;

const MERIDIANS: usize = 360;
const STEPS: usize = 40;
const BISECTIONS: usize = 14;
/// A face under the centre whose normal is nearer than this cosine to vertical is floor.
const FLOOR: f64 = 0.8;
/// A notch is an open suture or fontanelle, not the rim, if it is deeper than this
/// and narrower than twice `GAP_MERIDIANS`.
const GAP_DEPTH: f64 = 8.0;
const GAP_MERIDIANS: usize = 14;
const GAP_SIDES: usize = 7;
/// Keeps the lowest rays clear of the edge.
const MARGIN: f64 = 0.05;

/// The lower edge of the surface, in the coordinates of a frame whose origin is inside the head.
pub(super) struct Rim(Vec<Point>);

impl Rim {
    /// `None` if the surface does not surround the frame's vertical.
    pub fn find(scan: &Scan, frame: &Motion) -> Option<Self> {
        let ends: Vec<Option<Point>> = (0..MERIDIANS)
            .map(|index| lowest_point(scan, frame, TAU * (index as f64 + 0.5) / MERIDIANS as f64))
            .collect();
        // A morphological opening of the heights closes narrow notches.
        let heights: Vec<f64> = ends.iter().map(|end| end.map_or(f64::INFINITY, |p| p.z)).collect();
        let closed = nearby(&nearby(&heights, GAP_MERIDIANS, f64::min), GAP_MERIDIANS, f64::max);
        let depths: Vec<f64> = heights.iter().zip(closed).map(|(h, closed)| h - closed).collect();
        // The sloping sides of a deep notch are no more rim than its middle is.
        let points: Vec<Point> = (ends.into_iter().zip(nearby(&depths, GAP_SIDES, f64::max)))
            .filter_map(|(end, depth)| end.filter(|_| depth < GAP_DEPTH))
            .collect();
        (points.len() > MERIDIANS / 2).then_some(Self(points))
    }

    /// The normal of the least-squares plane, with a positive z.
    pub fn normal(&self) -> Option<Vector> {
        let (mut matrix, mut right) = (nalgebra::Matrix3::zeros(), Vector::zeros());
        for point in &self.0 {
            let row = Vector::new(point.x, point.y, 1.0);
            matrix += row * row.transpose();
            right += row * point.z;
        }
        let slope = matrix.cholesky()?.solve(&right);
        Some(Vector::new(-slope.x, -slope.y, 1.0).normalize())
    }

    /// The lowest z above which the surface is whole.
    pub fn top(&self) -> f64 {
        self.0.iter().map(|point| point.z).fold(f64::NEG_INFINITY, f64::max) + MARGIN
    }

    /// The mean distance from the vertical.
    pub fn radius(&self) -> f64 {
        self.0.iter().map(|point| point.coords.xy().norm()).sum::<f64>() / self.0.len() as f64
    }
}

fn nearby(values: &[f64], reach: usize, pick: fn(f64, f64) -> f64) -> Vec<f64> {
    let around = |middle: usize| {
        let first = middle + values.len() - reach;
        (first..=first + 2 * reach).map(|index| values[index % values.len()])
    };
    (0..values.len()).map(|middle| around(middle).fold(values[middle], pick)).collect()
}

/// Climbs one meridian from straight down to the first wall, then bisects for its edge.
fn lowest_point(scan: &Scan, frame: &Motion, azimuth: f64) -> Option<Point> {
    let (origin, up) = (frame * Point::origin(), frame * Vector::z());
    let wall = |elevation: f64| {
        let (z, out) = elevation.sin_cos();
        let direction = Vector::new(out * azimuth.cos(), out * azimuth.sin(), z);
        let hit = scan.outermost(origin, frame * direction)?;
        let floor = z < 0.0 && scan.surface.mesh().face_normal(hit.triangle).dot(&up).abs() > FLOOR;
        (!floor).then(|| Point::from(direction * hit.distance))
    };
    let step = 1.5 * FRAC_PI_2 / STEPS as f64;
    let (mut high, mut point) = (1..=STEPS)
        .map(|index| index as f64 * step - FRAC_PI_2)
        .find_map(|elevation| Some((elevation, wall(elevation)?)))?;
    let mut low = high - step;
    for _ in 0..BISECTIONS {
        let middle = (low + high) / 2.0;
        match wall(middle) {
            Some(found) => (high, point) = (middle, found),
            None => low = middle,
        }
    }
    Some(point)
}
