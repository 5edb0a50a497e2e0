//! The outer surface as seen from the middle of a cranium: the logarithm of its distance, for
//! every direction. Angles and log distances are alike in infants and adults.

use calvaria_geometry::{Motion, Point, Ray, Vector};
use nalgebra::{SMatrix, SVector};

use super::cranium::{Ball, REACH, directions};
use crate::Scan;

/// Cells along the edge of a cube map: about 2 mm on the head.
const SIDE: usize = 64;
/// A vault reaches at least this many degrees down from the crown.
const CAP: f64 = 80.0;
const CAP_RAYS: usize = 900;
/// The roughest vault keeps this near to a quadratic dome, as a share of its radius.
const ON_DOME: f64 = 0.06;
/// Mirror images that differ by more than this are different things, however much more.
const UNLIKE: f64 = 0.15;
const ROUNDS: usize = 4;
const RIDGE: f64 = 0.01;

pub(super) struct Relief {
    pub ball: Ball,
    /// The log distance of the surface, where there is one, on the six faces of a cube.
    cells: Vec<Option<f32>>,
}

impl Relief {
    pub fn new(scan: &Scan, ball: Ball) -> Self {
        let cells = (0..6 * SIDE * SIDE).map(|cell| {
            let (face, row, column) = (cell / (SIDE * SIDE), cell / SIDE % SIDE, cell % SIDE);
            let across = |index: usize| (2 * index + 1) as f64 / SIDE as f64 - 1.0;
            let (axis, mut direction) = (face / 2, Vector::zeros());
            direction[axis] = if face % 2 == 0 { 1.0 } else { -1.0 };
            direction[(axis + 1) % 3] = across(row);
            direction[(axis + 2) % 3] = across(column);
            let span = 0.1 * ball.radius..=REACH * ball.radius;
            let hit = scan.surface.last_hit(&Ray::new(ball.centre, direction.normalize()), span)?;
            Some((hit.distance / ball.radius).ln() as f32)
        });
        Self { ball, cells: cells.collect() }
    }

    /// The value of the nearest cell. The direction may have any length.
    pub fn log_distance(&self, direction: &Vector) -> Option<f64> {
        let axis = direction.iamax();
        let scale = 0.5 * SIDE as f64 / direction[axis].abs();
        let index = |step: usize| {
            ((direction[(axis + step) % 3] * scale + 0.5 * SIDE as f64) as usize).min(SIDE - 1)
        };
        let face = 2 * axis + usize::from(direction[axis] < 0.0);
        self.cells[(face * SIDE + index(1)) * SIDE + index(2)].map(f64::from)
    }

    /// The surface in a direction of unit length.
    fn point(&self, direction: &Vector) -> Option<Point> {
        Some(self.ball.centre + direction * self.ball.radius * self.log_distance(direction)?.exp())
    }

    /// How far the cranium reaches behind the origin of a frame, above its base plane.
    pub fn depth_behind(&self, frame: &Motion) -> f64 {
        let (up, into) = (frame * Vector::z(), frame.inverse());
        let points =
            directions(CAP_RAYS).filter(|d| d.dot(&up) > -0.2).filter_map(|d| self.point(&d));
        points.map(|point| -(into * point).y).fold(0.0, f64::max)
    }

    /// The mean difference in log distance between mirror images in a plane through the middle.
    pub fn asymmetry(&self, normal: &Vector) -> f64 {
        let differences = directions(CAP_RAYS).filter_map(|direction| {
            let mirrored = direction - normal * 2.0 * direction.dot(normal);
            let difference = self.log_distance(&direction)? - self.log_distance(&mirrored)?;
            Some(difference.abs().min(UNLIKE))
        });
        let (sum, count) =
            differences.fold((0.0, 1.0), |(sum, count), next| (sum + next, count + 1.0));
        sum / count
    }

    /// Fits one smooth dome around a crown, by iteratively reweighted least squares.
    pub fn dome(&self, crown: &Vector) -> DomeFit {
        let cap: Vec<Vector> =
            directions(CAP_RAYS).filter(|d| d.dot(crown) > CAP.to_radians().cos()).collect();
        let seen: Vec<(Terms, f64)> =
            cap.iter().filter_map(|d| Some((terms(d), self.log_distance(d)?))).collect();
        let mut dome = Terms::zeros();
        for _ in 0..ROUNDS {
            // The ridge keeps the dome near the ball where nothing is seen.
            let mut matrix = SMatrix::<f64, 9, 9>::identity() * RIDGE;
            let mut right = Terms::zeros();
            for (row, value) in &seen {
                let weight = 1.0 / (1.0 + ((value - row.dot(&dome)) / ON_DOME).powi(2));
                matrix += row * row.transpose() * weight;
                right += row * *value * weight;
            }
            dome = matrix.cholesky().map_or(dome, |factors| factors.solve(&right));
        }
        let outliers = cap.iter().filter_map(|direction| {
            let (smooth, found) = (terms(direction).dot(&dome), self.log_distance(direction));
            let on_dome = found.is_some_and(|found| (found - smooth).abs() < ON_DOME);
            let distance = self.ball.radius * found.map_or(smooth, |found| found.max(smooth)).exp();
            (!on_dome).then(|| self.ball.centre + direction * distance)
        });
        DomeFit { outliers: outliers.collect(), samples: cap.len(), weights: dome }
    }
}

/// The log distance of a smooth dome is quadratic in the direction.
type Terms = SVector<f64, 9>;

fn terms(direction: &Vector) -> Terms {
    let (x, y, z) = (direction.x, direction.y, direction.z);
    Terms::from([x, y, z, x * x, y * y, z * z, x * y, y * z, z * x])
}

pub(super) struct DomeFit {
    /// Holes, lumps, and any part of a face or of a skull's base.
    pub outliers: Vec<Point>,
    samples: usize,
    weights: Terms,
}

impl DomeFit {
    pub fn log_distance(&self, direction: &Vector) -> f64 {
        terms(&direction.normalize()).dot(&self.weights)
    }

    /// The share of the dome that the surface keeps to.
    pub fn share(&self) -> f64 {
        1.0 - self.outliers.len() as f64 / self.samples as f64
    }
}
