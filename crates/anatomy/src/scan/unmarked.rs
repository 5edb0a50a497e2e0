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
/// Rims are tilted by up to about 30°; beyond this, the file's axes cannot be the head's.
const MOST_TILT: f64 = 50.0;
/// Height over mean diameter: of a vault cut by landmarks, and the most that any vault has.
const USUAL_TALLNESS: f64 = 0.6;
const MOST_TALLNESS: f64 = 0.9;
/// A rim shorter than this share of the head is a neck or a foramen.
const NECK: f64 = 0.8;

const NO_DOME: AnatomyError = AnatomyError::NotAHead { reason: "it does not enclose a dome" };

/// What rays in all directions from the centre show.
struct Survey {
    up: Vector,
    closed: bool,
}

impl Scan {
    /// The vault of a scan in RAS axes. The base plane is fitted to the rim and raised until the
    /// surface above it is whole. A whole head is cut by its proportions instead.
    pub fn vault(&self) -> Result<(Vault, Vec<Finding>), AnatomyError> {
        let survey = self.survey();
        let (fan, base) = match self.above_rim(survey.up) {
            Some(fan) => {
                let tilt = tilt(&(fan.frame * Vector::z()));
                (fan, Finding::BaseFromRim(tilt))
            }
            None => {
                // A neck is cut at any angle, so the file's own vertical is the better guess.
                let up = if tilt(&survey.up) > MOST_TILT { survey.up } else { Vector::z() };
                (self.by_proportions(up)?, Finding::BaseFromProportions)
            }
        };
        let findings = survey.closed.then_some(Finding::Closed).into_iter().chain([base]).collect();
        let (vault, mut findings) = self.finish(&fan, findings)?;
        if tilt(&survey.up) > MOST_TILT {
            return Err(AnatomyError::NotUpright { tilt: tilt(&survey.up), up: survey.up.into() });
        }
        findings.extend(doubts::about_facing(&vault));
        Ok((vault, findings))
    }

    /// Up is away from the opening, or from a flat cap; failing both, it is z.
    fn survey(&self) -> Survey {
        let (mut opening, mut hits) = (Vector::zeros(), Vec::new());
        for index in 0..PROBES {
            let z = 1.0 - (2 * index + 1) as f64 / PROBES as f64;
            let (y, x) = (index as f64 * PI * (3.0 - 5f64.sqrt())).sin_cos();
            let direction = Vector::new(x, y, 0.0) * (1.0 - z * z).sqrt() + Vector::z() * z;
            match self.outermost(self.centre, direction) {
                Some(hit) => {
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
        Survey { up: down.map_or(Vector::z(), |down| -down), closed: hits.len() == PROBES }
    }

    /// `None` unless the scan ends in a rim with just a vault above it.
    fn above_rim(&self, mut up: Vector) -> Option<Fan> {
        let lookout = |up| frame(self.centre, up, Vector::y());
        for _ in 0..2 {
            up = lookout(up) * Rim::rough(self, &lookout(up))?.normal()?;
        }

        let rim = Rim::find(self, &lookout(up))?;
        let tipped = rim.tipped_to_brow();
        let base = raised(&lookout(lookout(up) * tipped), rim.top(&tipped));
        let fan = Fan::rough(self, base, Midline::Free).ok()?;
        let wide = rim.span() > NECK * extent(&fan.mesh).xy().max();
        (wide && fan.tallness() < MOST_TALLNESS).then_some(fan)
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
        let base = raised(&base, self.rim_clearance(&base));
        Fan::rough(self, raised(&base, self.ear_clearance(&base)), Midline::Free)
    }
}

fn longer(a: Vector, b: Vector) -> Vector {
    if b.norm_squared() > a.norm_squared() { b } else { a }
}

fn tilt(up: &Vector) -> f64 {
    up.angle(&Vector::z()).to_degrees()
}
