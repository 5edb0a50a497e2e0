//! How far a head is from its mirror image. The mirror is fitted first, since a head that is
//! merely turned is not lopsided.

use calvaria_geometry::{Point, Vector};
use nalgebra::Matrix3;

use crate::Envelope;
use crate::envelope::WeightedPoint;

/// The Gauss–Newton steps of the fit, which looks at one point in so many.
const STEPS: usize = 8;
const SPARSENESS: usize = 5;
/// A mirror is tilted by its unknowns as a lever of this length would be, in mm.
const ARM: f64 = 60.0;
/// No unknown exceeds this, in mm, which is a tilt of 10°. Any more is no slip of the pose.
const FURTHEST: f64 = 10.5;
/// The step of a finite difference, in mm.
const NUDGE: f64 = 0.05;
/// A round head fits every mirror, so each step is damped by this much.
const DAMPING: f64 = 1e-3;

/// A plane near the midline: its shift to the right, and its tilts to the front and upwards.
#[derive(Clone, Copy)]
struct Mirror(Vector);

impl Mirror {
    fn image(self, point: &Point) -> Point {
        let normal = Vector::new(ARM, self.0.y, self.0.z).normalize();
        point - normal * 2.0 * (normal.dot(&point.coords) - self.0.x)
    }
}

impl Envelope {
    /// The mean distance between it and its mirror image, along rays from the origin.
    pub fn asymmetry(&self) -> f64 {
        let fitted = (0..STEPS).fold(Mirror(Vector::zeros()), |mirror, _| self.refitted(mirror));
        self.asymmetry_in(fitted).min(self.asymmetry_in(Mirror(Vector::zeros())))
    }

    fn asymmetry_in(&self, mirror: Mirror) -> f64 {
        let mut moment = 0.0;
        let mut weights = 0.0;
        for WeightedPoint { point, weight } in self.mirrored_above_base(mirror) {
            moment += weight * self.height(&mirror.image(&point)).abs();
            weights += weight;
        }
        moment / weights
    }

    fn refitted(&self, mirror: Mirror) -> Mirror {
        let mut gradient = Vector::zeros();
        let mut curvature = Matrix3::identity() * DAMPING;
        for WeightedPoint { point, weight } in self.mirrored_above_base(mirror).step_by(SPARSENESS)
        {
            let miss = |change: Vector| self.height(&Mirror(mirror.0 + change).image(&point));
            let here = miss(Vector::zeros());
            let slope = Vector::from_fn(|axis, _| (miss(Vector::ith(axis, NUDGE)) - here) / NUDGE);
            gradient += slope * (here * weight);
            curvature += slope * slope.transpose() * weight;
        }
        let fitted = mirror.0 - curvature.try_inverse().unwrap_or_default() * gradient;
        Mirror(fitted.map(|unknown| unknown.clamp(-FURTHEST, FURTHEST)))
    }

    /// Nothing is known of the head under the base plane.
    fn mirrored_above_base(&self, mirror: Mirror) -> impl Iterator<Item = WeightedPoint> {
        self.points().filter(move |at| mirror.image(&at.point).z >= 0.0)
    }
}
