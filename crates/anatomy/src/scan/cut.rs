//! Where a head that was found by its face is cut, and whether the likely errors of that matter.

use calvaria_geometry::{Motion, Vector};

use super::fan::{Fan, Midline};
use super::landmarks::plane_of;
use super::pose::{Pose, tip_clearance};
use super::{Landmarks, Scan, raised};
use crate::{AnatomyError, Doubt, Measurements};

/// Landmarks from the anatomy are seldom out by more than this.
struct Error {
    /// In degrees.
    pitch: f64,
    turn: f64,
    /// As a share of the length of the head.
    height: f64,
}

const ON_BONE: Error = Error { pitch: 4.0, turn: 2.0, height: 0.02 };
const BY_ONE_PORION: Error = Error { pitch: 4.0, turn: 4.0, height: 0.028 };
/// The top of a pinna fixes the pitch less well than an ear canal does.
const ON_SKIN: Error = Error { pitch: 7.0, turn: 3.0, height: 0.035 };
const BY_PINNAE: Error = Error { pitch: 2.5, turn: 1.5, height: 0.021 };

/// Measurements of one head should agree this well: in points, and as shares.
const INDEX_TOLERANCE: f64 = 1.5;
const CIRCUMFERENCE_TOLERANCE: f64 = 0.02;
const HEIGHT_TOLERANCE: f64 = 0.12;
/// One likely error may use this share of them, which leaves room for two at once.
const ONE_ERROR: f64 = 0.8;
/// Pinnae confirm a cut if they agree with it within this share.
const CONFIRMED: f64 = 0.25;
/// A head that is rolled by this many degrees may measure the same, but its midline is off.
const MOST_ROLL: f64 = 3.5;

pub(super) struct Cut {
    pub landmarks: Landmarks,
    pub plane: Motion,
    /// Of the base plane, above that.
    pub height: f64,
    pub fan: Fan,
    /// By the final rays, which can catch the top of an ear that the rough ones miss.
    measured: Measurements,
    pub doubt: Option<Doubt>,
}

impl Scan {
    /// Whole pinnae overrule the pose's own landmarks only if those give a wrong vault,
    /// because stored results depend on every digit of a right one.
    pub(super) fn cut(&self, pose: &Pose) -> Result<Cut, AnatomyError> {
        let first = self.cut_at(pose, pose.landmarks);
        let (cut, doubt) = match pose.by_pinnae.and_then(|marks| self.cut_at(pose, marks).ok()) {
            Some(surer) => {
                let base = surer.fan.frame;
                let expected = surer.measured;
                let is_right = |cut: &Cut| {
                    let roll = (cut.plane * Vector::x()).dot(&(base * Vector::z())).asin();
                    roll.abs() < MOST_ROLL.to_radians()
                        && difference(&cut.measured, &expected) <= 1.0
                };
                let cut = first.ok().filter(is_right).unwrap_or(surer);
                let doubt = if pose.has_flat_ears {
                    Some(Doubt::FlatEars)
                } else if difference(&cut.measured, &expected) > CONFIRMED {
                    // Its distance from the pinnae's cut is known, so their error is the only other.
                    (self.spread(pose, &cut, &base, &BY_PINNAE) > 1.0).then_some(Doubt::Sensitive)
                } else {
                    self.sensitivity(pose, &cut, &base, &BY_PINNAE)
                };
                (cut, doubt)
            }
            None => {
                let cut = first?;
                let sensitivity = |error| self.sensitivity(pose, &cut, &cut.fan.frame, error);
                let doubt = match pose.doubt {
                    None if pose.is_skin => sensitivity(&ON_SKIN),
                    None => sensitivity(&ON_BONE),
                    Some(Doubt::OneEar) if !pose.is_skin => sensitivity(&BY_ONE_PORION),
                    doubt => doubt,
                };
                (cut, doubt)
            }
        };
        Ok(Cut { doubt: pose.is_faint.then_some(Doubt::FaintFace).or(doubt), ..cut })
    }

    fn cut_at(&self, pose: &Pose, landmarks: Landmarks) -> Result<Cut, AnatomyError> {
        let plane = plane_of(&landmarks)?;
        let usual = self.base_height(&plane, None);
        let height = usual + self.over_ears(pose, &raised(&plane, usual));
        let fan = Fan::rough(self, raised(&plane, height), Midline::Fixed)?;
        let measured = fan.refined(self)?.measurements();
        Ok(Cut { landmarks, plane, height, fan, measured, doubt: None })
    }

    fn over_ears(&self, pose: &Pose, base: &Motion) -> f64 {
        if pose.is_skin { tip_clearance(self, base) } else { 0.0 }
    }

    /// A doubt if the cut would be wrong, were the true base plane a likely error from `base`.
    fn sensitivity(&self, pose: &Pose, cut: &Cut, base: &Motion, error: &Error) -> Option<Doubt> {
        (self.spread(pose, cut, base, error) > ONE_ERROR).then_some(Doubt::Sensitive)
    }

    /// The greatest [`difference`] between the cut and a base plane that is an error from `base`.
    fn spread(&self, pose: &Pose, cut: &Cut, base: &Motion, error: &Error) -> f64 {
        let found = cut.measured;
        let turned = |axis: Vector, by: f64| {
            [by, -by].map(|degrees| base * Motion::rotation(axis * degrees.to_radians()))
        };
        let tipped = turned(Vector::x(), error.pitch)
            .into_iter()
            .chain([raised(base, error.height * found.length)]);
        let cleared = tipped.map(|base| {
            let base = raised(&base, self.ear_clearance(&base));
            raised(&base, self.over_ears(pose, &base))
        });
        let differences = cleared.chain(turned(Vector::z(), error.turn)).map(|base| {
            let other = Fan::rough(self, base, Midline::Fixed);
            other.map_or(f64::INFINITY, |other| difference(&found, &other.measurements()))
        });
        differences.fold(0.0, f64::max)
    }
}

/// The greatest difference, as a share of its tolerance.
fn difference(found: &Measurements, expected: &Measurements) -> f64 {
    let index = (found.cephalic_index - expected.cephalic_index) / INDEX_TOLERANCE;
    let around = (found.circumference / expected.circumference - 1.0) / CIRCUMFERENCE_TOLERANCE;
    let height = (found.height / expected.height - 1.0) / HEIGHT_TOLERANCE;
    index.abs().max(around.abs()).max(height.abs())
}
