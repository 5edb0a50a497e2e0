//! The base plane of a bare vault, from its opening or its flat cap.

use calvaria_geometry::Vector;

use super::fan::{Fan, Midline};
use super::pose::directions;
use super::rim::{FINE, ROUGH, Rim};
use super::{Scan, frame, raised};
use crate::vault::extent;

const PROBES: usize = 1200;
/// An opening or a flat cap must pull the mean direction this far to show where the base is.
const CLEAR_BASE: f64 = 0.035;
/// Height over mean diameter: the most that any vault has.
const MOST_TALLNESS: f64 = 0.9;
/// A rim shorter than this share of the head is a neck or a foramen.
const NECK: f64 = 0.8;
/// A rim runs level over the brow, then drops behind the ears. Weighting its front by this power
/// keeps the plane from cutting off the forehead.
const TO_BROW: i32 = 4;
/// No head is as round as this: the least distance to its surface over the greatest.
const BALL: f64 = 0.95;

/// What rays in all directions from the centre show.
pub(super) struct Survey {
    /// Away from the opening or a flat cap, if there is one.
    pub up: Option<Vector>,
    pub closed: bool,
    pub is_ball: bool,
}

impl Scan {
    pub(super) fn survey(&self) -> Survey {
        let (mut opening, mut hits) = (Vector::zeros(), Vec::new());
        let (mut nearest, mut furthest) = (f64::INFINITY, 0f64);
        for direction in directions(PROBES) {
            match self.outermost(self.centre, direction) {
                Some(hit) => {
                    (nearest, furthest) = (nearest.min(hit.distance), furthest.max(hit.distance));
                    let normal = self.surface.mesh().face_normal(hit.triangle);
                    hits.push(normal * normal.dot(&direction).signum());
                }
                None => opening += direction,
            }
        }
        let parallel_to = |normal: &Vector| -> Vector {
            hits.iter().filter(|other| other.dot(normal) > 0.999).sum()
        };
        let cap = hits.iter().step_by(4).map(parallel_to).fold(Vector::zeros(), longer) / 2.0;
        let down = longer(opening, cap).try_normalize(CLEAR_BASE * PROBES as f64);
        let closed = hits.len() == PROBES;
        Survey { up: down.map(|down| -down), closed, is_ball: closed && nearest / furthest > BALL }
    }

    /// `None` unless the scan ends in a rim with just a vault above it.
    pub(super) fn above_rim(&self, mut up: Vector) -> Option<Fan> {
        let lookout = |up| frame(self.centre, up, Vector::y());
        for _ in 0..2 {
            up = lookout(up) * Rim::find(self, &lookout(up), ROUGH)?.normal(0)?;
        }

        let rim = Rim::find(self, &lookout(up), FINE)?;
        let tipped = rim.normal(TO_BROW)?;
        let base = raised(&lookout(lookout(up) * tipped), rim.top(&tipped));
        let fan = Fan::rough(self, base, Midline::Free).ok()?;
        let wide = rim.span() > NECK * extent(&fan.mesh).xy().max();
        (wide && fan.tallness() < MOST_TALLNESS).then_some(fan)
    }
}

fn longer(a: Vector, b: Vector) -> Vector {
    if b.norm_squared() > a.norm_squared() { b } else { a }
}
