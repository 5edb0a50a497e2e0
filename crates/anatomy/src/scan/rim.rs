//! Where the outer surface ends below: at an open edge, or where it turns into a floor.

use std::f64::consts::{FRAC_PI_2, TAU};

use calvaria_geometry::{Motion, Point, Vector};

use super::Scan;

/// Meridians to a degree: one is enough to fit a plane, but a notch is a fraction of one wide.
pub(super) const ROUGH: usize = 1;
pub(super) const FINE: usize = 4;
const STEPS: usize = 40;
const BISECTIONS: usize = 14;
/// Under the centre, a meridian that climbs by less than this sine is on the floor.
const FLOOR: f64 = 0.6;
/// The angles over which that slope is taken: one finds the corner, one ignores creases in a cap.
const GLANCES: [f64; 2] = [1e-4, 0.15];
/// A notch is an open suture or fontanelle, not the rim, if it is deeper than this
/// and narrower than twice `GAP_DEGREES`.
const GAP_DEPTH: f64 = 8.0;
const GAP_DEGREES: usize = 14;
/// Keeps the lowest rays clear of the edge.
const MARGIN: f64 = 0.05;

/// The lower edge of the surface, in the coordinates of a frame whose origin is inside the head.
pub(super) struct Rim(Vec<Point>);

impl Rim {
    /// `None` if the surface does not surround the frame's vertical.
    pub fn find(scan: &Scan, frame: &Motion, density: usize) -> Option<Self> {
        let (meridians, gap) = (360 * density, GAP_DEGREES * density);
        let ends: Vec<Option<Point>> = (0..meridians)
            .map(|index| lowest_point(scan, frame, TAU * (index as f64 + 0.5) / meridians as f64))
            .collect();
        // A morphological opening of the heights closes narrow notches.
        let heights: Vec<f64> = ends.iter().map(|end| end.map_or(f64::INFINITY, |p| p.z)).collect();
        let closed = nearby(&nearby(&heights, gap, f64::min), gap, f64::max);
        let depths: Vec<f64> = heights.iter().zip(closed).map(|(h, closed)| h - closed).collect();
        // The sloping sides of a deep notch are no more rim than its middle is.
        let points: Vec<Point> = (ends.into_iter().zip(nearby(&depths, gap / 2, f64::max)))
            .filter_map(|(end, depth)| end.filter(|_| depth < GAP_DEPTH))
            .collect();
        (points.len() > meridians / 2).then_some(Self(points))
    }

    /// The normal of the least-squares plane, with a positive z. The greater `to_front`, the less
    /// the back of the rim counts.
    pub fn normal(&self, to_front: i32) -> Option<Vector> {
        let (mut matrix, mut right) = (nalgebra::Matrix3::zeros(), Vector::zeros());
        for point in &self.0 {
            let row = Vector::new(point.x, point.y, 1.0);
            let weight = (1.0 + point.y / point.x.hypot(point.y)).powi(to_front);
            matrix += row * row.transpose() * weight;
            right += row * point.z * weight;
        }
        let slope = matrix.cholesky()?.solve(&right);
        Some(Vector::new(-slope.x, -slope.y, 1.0).normalize())
    }

    /// The lowest height along a unit vector above which the surface is whole.
    pub fn top(&self, up: &Vector) -> f64 {
        self.0.iter().map(|point| point.coords.dot(up)).fold(f64::NEG_INFINITY, f64::max) + MARGIN
    }

    /// The longest chord.
    pub fn span(&self) -> f64 {
        let chords = self.0.iter().flat_map(|a| self.0.iter().map(move |b| (b - a).norm()));
        chords.fold(0.0, f64::max)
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
    let origin = frame * Point::origin();
    let look = |elevation: f64| {
        let (z, out) = elevation.sin_cos();
        let direction = Vector::new(out * azimuth.cos(), out * azimuth.sin(), z);
        Some(Point::from(direction * scan.outermost(origin, frame * direction)?.distance))
    };
    let wall = |elevation: f64| {
        let point = look(elevation)?;
        let climbs = |glance: f64| {
            look(elevation + glance)
                .is_none_or(|next| next.z - point.z > FLOOR * (next - point).norm())
        };
        (elevation >= 0.0 || GLANCES.into_iter().all(climbs)).then_some(point)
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
