//! The head frame and base plane of a scan without landmarks.

use std::f64::consts::PI;

use calvaria_geometry::{Motion, Point, Vector};

use super::fan::{Fan, Midline};
use super::rim::Rim;
use super::{Scan, doubts, frame, raised};
use crate::vault::extent;
use crate::{AnatomyError, Finding, Vault};

const PROBES: usize = 1200;
/// An opening or a flat cap must pull the mean direction this far to show where the base is.
const CLEAR_BASE: f64 = 0.035;
/// Rims are tilted by up to about 35°; beyond this, the file's axes cannot be the head's.
const MOST_TILT: f64 = 50.0;
/// Height over mean diameter: of a vault cut by landmarks, and the most that any vault has.
const USUAL_TALLNESS: f64 = 0.6;
const MOST_TALLNESS: f64 = 0.9;
/// A rim shorter than this share of the head is a neck or a foramen.
const NECK: f64 = 0.8;

/// A rim runs level over the brow, then drops behind the ears. Weighting its front by this power
/// keeps the plane from cutting off the forehead.
const TO_BROW: i32 = 4;
/// A face is rougher than this, and this many times rougher than the crown.
const ROUGH_AS_A_FACE: f64 = 0.015;
const SMOOTHER: f64 = 2.5;

const NO_DOME: AnatomyError = AnatomyError::NotAHead { reason: "it does not enclose a dome" };

/// What rays in all directions from the centre show.
struct Survey {
    /// Away from the opening or a flat cap, if there is one.
    up: Option<Vector>,
    closed: bool,
    /// The least distance to the surface over the greatest.
    roundness: f64,
}

impl Scan {
    /// The vault of a scan in RAS axes. The base plane is fitted to the rim and raised until the
    /// surface above it is whole. A whole head is cut by its proportions instead.
    pub fn vault(&self) -> Result<(Vault, Vec<Finding>), AnatomyError> {
        let survey = self.survey();
        if survey.closed && survey.roundness > 0.95 {
            return Err(AnatomyError::NotAHead { reason: "it is a ball" });
        }
        let opposite_base = survey.up.unwrap_or(Vector::z());
        let (fan, base) = match self.above_rim(opposite_base) {
            Some(fan) => {
                let tilt = tilt(&(fan.frame * Vector::z()));
                (fan, Finding::BaseFromRim(tilt))
            }
            None => (self.cleared(&self.whole_head(survey.up)?)?, Finding::BaseFromProportions),
        };
        let findings = survey.closed.then_some(Finding::Closed).into_iter().chain([base]).collect();
        let (vault, mut findings) = self.finish(&fan, findings)?;
        let up = vault.to_patient() * Vector::z();
        if tilt(&up).min(survey.up.map_or(180.0, |up| tilt(&up))) > MOST_TILT {
            return Err(AnatomyError::NotUpright { tilt: tilt(&up), up: up.into() });
        }
        findings.extend(doubts::about_facing(&vault));
        Ok((vault, findings))
    }

    fn survey(&self) -> Survey {
        let (mut opening, mut hits) = (Vector::zeros(), Vec::new());
        let (mut nearest, mut furthest) = (f64::INFINITY, 0f64);
        for index in 0..PROBES {
            let z = 1.0 - (2 * index + 1) as f64 / PROBES as f64;
            let (y, x) = (index as f64 * PI * (3.0 - 5f64.sqrt())).sin_cos();
            let direction = Vector::new(x, y, 0.0) * (1.0 - z * z).sqrt() + Vector::z() * z;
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
        Survey {
            up: down.map(|down| -down),
            roundness: nearest / furthest,
            closed: hits.len() == PROBES,
        }
    }

    /// `None` unless the scan ends in a rim with just a vault above it.
    fn above_rim(&self, mut up: Vector) -> Option<Fan> {
        let lookout = |up| frame(self.centre, up, Vector::y());
        for _ in 0..2 {
            up = lookout(up) * Rim::rough(self, &lookout(up))?.normal(0)?;
        }

        let rim = Rim::find(self, &lookout(up))?;
        let tipped = rim.normal(TO_BROW)?;
        let base = raised(&lookout(lookout(up) * tipped), rim.top(&tipped));
        let fan = Fan::rough(self, base, Midline::Free).ok()?;
        let wide = rim.span() > NECK * extent(&fan.mesh).xy().max();
        (wide && fan.tallness() < MOST_TALLNESS).then_some(fan)
    }

    /// A neck is cut at any angle, so the file's vertical is trusted unless the head plainly
    /// points elsewhere: away from its neck or, with none to see, to a much smoother crown.
    fn whole_head(&self, from_neck: Option<Vector>) -> Result<Fan, AnatomyError> {
        if let Some(up) = from_neck {
            return self.by_proportions(if tilt(&up) > MOST_TILT { up } else { Vector::z() });
        }
        let upright = self.by_proportions(Vector::z())?;
        if upright.roughness < ROUGH_AS_A_FACE {
            return Ok(upright);
        }
        let crown = [Vector::x(), -Vector::x(), Vector::y(), -Vector::y(), -Vector::z()]
            .into_iter()
            .filter_map(|up| self.by_proportions(up).ok())
            .filter(|fan| fan.check_shape().is_ok() && SMOOTHER * fan.roughness < upright.roughness)
            .min_by(|a, b| a.roughness.total_cmp(&b.roughness));
        Ok(crown.unwrap_or(upright))
    }

    /// Lowers a level base plane from the crown until the vault is as tall as vaults are.
    fn by_proportions(&self, up: Vector) -> Result<Fan, AnatomyError> {
        let points = self.surface.mesh().vertices().iter();
        let crown = points.max_by(|a, b| a.coords.dot(&up).total_cmp(&b.coords.dot(&up)));
        let crown: Point = *crown.ok_or(NO_DOME)?;
        let mut base: Motion = frame(crown - up * 40.0, up, Vector::y());
        for _ in 0..5 {
            let fan = Fan::rough(self, base, Midline::Free)?;
            let height = extent(&fan.mesh).z;
            base = raised(&fan.frame, height * (1.0 - USUAL_TALLNESS / fan.tallness()));
        }
        Fan::rough(self, base, Midline::Free)
    }

    /// The same vault above any rim and ears that reach into it.
    fn cleared(&self, fan: &Fan) -> Result<Fan, AnatomyError> {
        let base = raised(&fan.frame, self.rim_clearance(&fan.frame));
        Fan::rough(self, raised(&base, self.ear_clearance(&base)), Midline::Free)
    }
}

fn longer(a: Vector, b: Vector) -> Vector {
    if b.norm_squared() > a.norm_squared() { b } else { a }
}

fn tilt(up: &Vector) -> f64 {
    up.angle(&Vector::z()).to_degrees()
}
