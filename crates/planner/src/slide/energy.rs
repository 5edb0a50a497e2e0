//! The energy of an arrangement, with its gradient and Gauss–Newton curvature.

use calvaria_geometry::{Bvh, Motion, Point, Ray, Vector};
use nalgebra::{DMatrix, DVector, Vector6};

use super::body::{Body, Edge};

/// Distances are rounded off below this, in mm, so that the volume has a gradient at zero.
const SMOOTHING: f64 = 0.2;
/// Pieces further apart than this along the normal, in mm, are on different walls of the skull.
const CONTACT_REACH: f64 = 25.0;

/// What a mm of edge pays for each mm² of depth, in mm³.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Stiffness {
    /// Inside another piece or the sinus strip.
    pub contact: f64,
    /// Below the rim.
    pub rim: f64,
}

/// The pieces and what they slide on.
pub(crate) struct Landscape<'a> {
    pub bodies: &'a [Body],
    pub ideal: &'a Bvh,
    /// The strip of the ideal that must stay bare, if any.
    pub sinus: Option<&'a Body>,
}

/// The energy to second order about one arrangement.
pub(super) struct Expansion {
    pub energy: f64,
    gradient: DVector<f64>,
    curvature: DMatrix<f64>,
}

/// How a length changes with the six unknowns of one body.
type Lever = (usize, Vector6<f64>);

impl Expansion {
    /// The Levenberg–Marquardt step.
    pub fn step(&self, damping: f64) -> Option<DVector<f64>> {
        let size = self.gradient.len();
        let damped = &self.curvature + DMatrix::identity(size, size) * damping;
        Some(-damped.cholesky()?.solve(&self.gradient))
    }

    /// Adds the derivatives of `weight · length² / 2`.
    fn add_spring(&mut self, weight: f64, length: f64, levers: &[Lever]) {
        for (row, lever) in levers {
            let mut gradient = self.gradient.fixed_rows_mut::<6>(6 * row);
            gradient += lever * (weight * length);
            for (column, other) in levers {
                let mut block = self.curvature.fixed_view_mut::<6, 6>(6 * row, 6 * column);
                block += lever * other.transpose() * weight;
            }
        }
    }

    fn add_penalty(&mut self, weight: f64, depth: f64, levers: &[Lever]) {
        self.energy += weight * depth * depth / 2.0;
        self.add_spring(weight, depth, levers);
    }
}

impl Landscape<'_> {
    pub(super) fn expand(&self, motions: &[Motion], stiffness: Stiffness) -> Expansion {
        let size = 6 * motions.len();
        let mut sum = Expansion {
            energy: 0.0,
            gradient: DVector::zeros(size),
            curvature: DMatrix::zeros(size, size),
        };
        for body in 0..motions.len() {
            self.add_volume(motions, body, &mut sum);
            self.add_limits(motions, body, stiffness, &mut sum);
            for other in (0..motions.len()).filter(|&other| other != body) {
                self.add_contacts(motions, [body, other], stiffness.contact, &mut sum);
            }
        }
        sum
    }

    /// How far a body's `point` moves along `direction` for a unit of each unknown.
    fn lever(&self, motions: &[Motion], body: usize, point: &Point, direction: Vector) -> Lever {
        let arm = (point - motions[body] * self.bodies[body].centre) / self.bodies[body].radius;
        let turn = arm.cross(&direction);
        (body, Vector6::new(direction.x, direction.y, direction.z, turn.x, turn.y, turn.z))
    }

    /// Reweighted least squares: a spring of weight 1/d has the slope of the distance d.
    fn add_volume(&self, motions: &[Motion], body: usize, sum: &mut Expansion) {
        for patch in &self.bodies[body].patches {
            let point = motions[body] * patch.point;
            let Some(closest) = self.ideal.closest(&point) else { continue };
            let away = (point - closest.point).try_normalize(1e-9);
            let away = away.unwrap_or_else(|| self.ideal.mesh().face_normal(closest.triangle));
            let smoothed = closest.distance.hypot(SMOOTHING);
            sum.energy += patch.area * smoothed;
            let lever = self.lever(motions, body, &point, away);
            sum.add_spring(patch.area / smoothed, closest.distance, &[lever]);
        }
    }

    fn add_limits(&self, motions: &[Motion], body: usize, stiff: Stiffness, sum: &mut Expansion) {
        let motion = motions[body];
        // The strip is narrow, so its nearest side can be the far one. That way out is closed.
        let own_side = (motion * self.bodies[body].centre).x.signum();
        let open = |side: &Edge| side.outward().x * own_side > -0.7;
        for edge in &self.bodies[body].edges {
            let point = motion * edge.from;
            if point.z < 0.0 {
                let lever = self.lever(motions, body, &point, -Vector::z());
                sum.add_penalty(stiff.rim * edge.length(), -point.z, &[lever]);
            }
            let line = Ray::new(point, motion * edge.normal);
            let way = self.sinus.and_then(|strip| strip.way_out(&line, CONTACT_REACH, open));
            if let Some(way) = way.filter(|way| way.norm() > 0.0) {
                let lever = self.lever(motions, body, &point, -way.normalize());
                // Two pieces each feel a contact, but the strip feels nothing.
                sum.add_penalty(2.0 * stiff.contact * edge.length(), way.norm(), &[lever]);
            }
        }
    }

    fn add_contacts(&self, motions: &[Motion], pair: [usize; 2], stiff: f64, sum: &mut Expansion) {
        let [body, other] = pair;
        let into_other = motions[other].inv_mul(&motions[body]);
        let obstacle = &self.bodies[other];
        for edge in &self.bodies[body].edges {
            let from = into_other * edge.from;
            if (from - obstacle.centre).norm() > obstacle.radius + CONTACT_REACH / 5.0 {
                continue;
            }
            let line = Ray::new(from, into_other * edge.normal);
            let way = obstacle.way_out(&line, CONTACT_REACH, |_| true);
            if let Some(way) = way.filter(|way| way.norm() > 0.0) {
                let (point, out) = (motions[body] * edge.from, motions[other] * way.normalize());
                let levers = [
                    self.lever(motions, body, &point, -out),
                    self.lever(motions, other, &point, out),
                ];
                sum.add_penalty(stiff * edge.length(), way.norm(), &levers);
            }
        }
    }
}
