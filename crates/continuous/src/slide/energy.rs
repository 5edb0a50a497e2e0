//! The energy of an arrangement, with its gradient and Gauss–Newton curvature.

use calvaria_geometry::{Bvh, Motion, Ray, Vector};

use super::body::{Body, Edge};
use crate::descent::Expansion;
use crate::unknowns::{Lever, Pivot, Unknowns};

/// Distances are rounded off below this, in mm, so that the volume has a gradient at zero.
const SMOOTHING: f64 = 0.2;
/// Pieces further apart than this along the normal, in mm, are on different walls of the skull.
const CONTACT_REACH: f64 = 25.0;

/// What a mm of edge pays for each mm² of depth, in mm³.
#[derive(Clone, Copy, Debug)]
pub struct Stiffness {
    /// Inside another piece or the sinus strip.
    pub contact: f64,
    /// Below the rim.
    pub rim: f64,
}

/// The pieces and what they slide on.
pub struct Landscape<'a> {
    /// The pieces.
    pub bodies: &'a [Body],
    /// The surface that they should lie on.
    pub ideal: &'a Bvh,
    /// The strip of the ideal that must stay bare, if any.
    pub sinus: Option<&'a Body>,
}

/// The bodies' places, and the energy to second order there.
pub(super) struct Arrangement {
    pub motions: Vec<Motion>,
    pub pivots: Vec<Pivot>,
    pub energy: f64,
    pub expansion: Expansion,
}

impl Arrangement {
    fn add_penalty(&mut self, weight: f64, depth: f64, levers: &[Lever]) {
        self.energy += weight * depth * depth / 2.0;
        self.expansion.add_spring(weight, depth, levers);
    }
}

impl Landscape<'_> {
    pub(super) fn arrange(&self, motions: Vec<Motion>, stiffness: Stiffness) -> Arrangement {
        let count = motions.len();
        let pivots = (0..count).map(|index| {
            let Body { centre, radius, .. } = self.bodies[index];
            Pivot::new(index, motions[index] * centre, radius)
        });
        let pivots = pivots.collect();
        let expansion = Expansion::zero(Unknowns { pieces: count, cuts: 0, modes: 0 });
        let mut sum = Arrangement { motions, pivots, energy: 0.0, expansion };
        for body in 0..count {
            self.add_volume(body, &mut sum);
            self.add_limits(body, stiffness, &mut sum);
            for other in (0..count).filter(|&other| other != body) {
                self.add_contacts(body, other, stiffness.contact, &mut sum);
            }
        }
        sum
    }

    /// Reweighted least squares: a spring of weight 1/d has the slope of the distance d.
    fn add_volume(&self, body: usize, sum: &mut Arrangement) {
        for patch in &self.bodies[body].patches {
            let point = sum.motions[body] * patch.point;
            let Some(closest) = self.ideal.closest(&point) else { continue };
            let away = (point - closest.point).try_normalize(1e-9);
            let away = away.unwrap_or_else(|| self.ideal.mesh().face_normal(closest.triangle));
            let smoothed = closest.distance.hypot(SMOOTHING);
            sum.energy += patch.area * smoothed;
            let levers = sum.pivots[body].levers(&point, away);
            sum.expansion.add_spring(patch.area / smoothed, closest.distance, &levers);
        }
    }

    fn add_limits(&self, body: usize, stiff: Stiffness, sum: &mut Arrangement) {
        let motion = sum.motions[body];
        // The strip is narrow, so its nearest side can be the far one. That way out is closed.
        let own_side = (motion * self.bodies[body].centre).x.signum();
        let open = |side: &Edge| side.outward().x * own_side > -0.7;
        for edge in &self.bodies[body].edges {
            let point = motion * edge.from;
            if point.z < 0.0 {
                let levers = sum.pivots[body].levers(&point, -Vector::z());
                sum.add_penalty(stiff.rim * edge.length(), -point.z, &levers);
            }
            let line = Ray::new(point, motion * edge.normal);
            let way = self.sinus.and_then(|strip| strip.way_out(&line, CONTACT_REACH, open));
            if let Some(way) = way.filter(|way| way.norm() > 0.0) {
                let levers = sum.pivots[body].levers(&point, -way.normalize());
                // Two pieces each feel a contact, but the strip feels nothing.
                sum.add_penalty(2.0 * stiff.contact * edge.length(), way.norm(), &levers);
            }
        }
    }

    fn add_contacts(&self, body: usize, other: usize, stiff: f64, sum: &mut Arrangement) {
        let into_other = sum.motions[other].inv_mul(&sum.motions[body]);
        let obstacle = &self.bodies[other];
        for edge in &self.bodies[body].edges {
            let from = into_other * edge.from;
            if (from - obstacle.centre).norm() > obstacle.radius + CONTACT_REACH / 5.0 {
                continue;
            }
            let line = Ray::new(from, into_other * edge.normal);
            let way = obstacle.way_out(&line, CONTACT_REACH, |_| true);
            if let Some(way) = way.filter(|way| way.norm() > 0.0) {
                let point = sum.motions[body] * edge.from;
                let out = sum.motions[other] * way.normalize();
                let levers =
                    [sum.pivots[body].levers(&point, -out), sum.pivots[other].levers(&point, out)];
                sum.add_penalty(stiff * edge.length(), way.norm(), levers.as_flattened());
            }
        }
    }
}
