//! The vault of a scan without landmarks: by its face if it has one, and otherwise by its rim.

use calvaria_geometry::{Motion, Point, Vector};

use super::cut::Cut;
use super::fan::{Fan, Midline};
use super::landmarks::plane_of;
use super::pose::{Pose, Views};
use super::{Found, Landmarks, NO_DOME, Scan, facing, frame, raised};
use crate::{AnatomyError, BASE_OFFSET, Doubt, Finding, Vault};

/// Rims and heads are seldom tilted by more than the first. Beyond the second, the file's axes
/// cannot be the head's.
const STEEP: f64 = 40.0;
const MOST_TILT: f64 = 50.0;
/// Height over mean diameter: the tallest skulls stay under this, if their rim is above the ears.
const TALL: f64 = 0.8;

/// What a scan shows without landmarks, whether or not it has a usable vault.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct Sighting {
    /// The landmarks that were found or, without a face, that would give the same base plane.
    pub landmarks: Option<Landmarks>,
    /// Points where the top of the head leaves a smooth dome, or is missing from it.
    pub outliers: Vec<Point>,
}

impl Scan {
    /// The vault of a scan in RAS axes. A head or skull with a face is cut at the landmarks that
    /// its anatomy shows. A bare vault's base plane is fitted to its rim, and raised until the
    /// surface above it is whole.
    pub fn vault(&self) -> Found {
        self.read(&Views::of(self, Motion::identity())).0
    }

    /// The vault, and the landmarks of the face that it was found by.
    fn read(&self, views: &Views) -> (Found, Option<Landmarks>) {
        let faces = views.faces();
        let pose = faces.pose();
        // The edge of a bare vault can look like a brow, and a keeled forehead like a nose on skin.
        let is_faint = pose.as_ref().is_none_or(|pose| pose.is_faint);
        let faceless =
            (is_faint || pose.as_ref().is_some_and(may_be_bare)).then(|| self.faceless(views));
        let faceless = match faceless {
            Some(Ok((vault, mut findings))) if !findings.iter().any(reaches_below_vault) => {
                let is_more = pose.is_some_and(|pose| !(pose.is_faint && pose.is_skin));
                findings.extend(is_more.then_some(Finding::Unsure(Doubt::NoFace)));
                return (Ok((vault, findings)), None);
            }
            other => other,
        };
        match is_faint.then(|| faces.pose_with_ears()).flatten().or(pose) {
            Some(pose) => self.by_face(&pose),
            None => (faceless.unwrap_or(Err(NO_DOME)), None),
        }
    }

    /// What [`Self::vault`] goes by, to show to the user.
    pub fn sighting(&self) -> Sighting {
        let views = Views::of(self, Motion::identity());
        let (found, landmarks) = self.read(&views);
        let landmarks = landmarks.or_else(|| Some(self.landmarks_under(&found.ok()?.0)));
        let frame = landmarks.and_then(|landmarks| plane_of(&landmarks).ok());
        let crown = frame.map_or_else(|| views.crown(), |frame| frame * Vector::z());
        Sighting { landmarks, outliers: views.outliers(&crown) }
    }

    fn by_face(&self, pose: &Pose) -> (Found, Option<Landmarks>) {
        let landmarks = pose.by_pinnae.unwrap_or(pose.landmarks);
        let check = || {
            if !pose.has_vault {
                return Err(AnatomyError::NotAHead { reason: "it has a face, but no whole vault" });
            }
            let up = plane_of(&landmarks).map_err(|_| NO_DOME)? * Vector::z();
            check_upright(tilt(&up), up)
        };
        let Cut { landmarks, plane, height, fan, doubt, .. } =
            match check().and_then(|()| self.cut(pose)) {
                Ok(cut) => cut,
                Err(error) => return (Err(error), Some(landmarks)),
            };
        let front = plane * Vector::y();
        let turn = (-front.x).atan2(front.y).to_degrees();
        let mut findings =
            vec![Finding::BaseFromFace { height, tilt: tilt(&(plane * Vector::z())), turn }];
        findings.extend(match turn.abs() {
            135.0.. => Some(Finding::FacesBackwards),
            45.0.. => Some(Finding::FacesSideways(turn)),
            _ => None,
        });
        findings.extend(doubt.map(Finding::Unsure));
        (self.finish(&fan, findings), Some(landmarks))
    }

    /// Whether the scan holds a vault and nothing more.
    pub(super) fn is_bare(&self, views: &Views) -> bool {
        self.faceless(views).is_ok_and(|(_, findings)| !findings.iter().any(reaches_below_vault))
    }

    fn faceless(&self, views: &Views) -> Found {
        let survey = self.survey();
        if survey.is_ball {
            return Err(AnatomyError::NotAHead { reason: "it is a ball" });
        }
        let mut findings = Vec::from_iter(survey.closed.then_some(Finding::Closed));
        let fan = match self.above_rim(survey.up.unwrap_or(Vector::z())) {
            Some(fan) => {
                let tilt = tilt(&(fan.frame * Vector::z()));
                let pinna = views.ear_height(&fan.frame).unwrap_or(0.0).max(0.0);
                let has_ears = pinna > 0.0 || self.cuts_ears(&fan.frame);
                let is_more = has_ears || fan.tallness() > TALL || tilt > STEEP;
                findings.push(Finding::BaseFromRim(tilt));
                findings.extend(is_more.then_some(Finding::Unsure(Doubt::NoFace)));
                if has_ears { self.cleared(&raised(&fan.frame, pinna))? } else { fan }
            }
            None => {
                findings.push(Finding::BaseFromProportions);
                // A neck is cut at any angle, so it counts only if it plainly points elsewhere.
                let from_neck = |up| if tilt(&up) > MOST_TILT { up } else { Vector::z() };
                let up = survey.up.map_or_else(|| views.crown(), from_neck);
                let base = frame(views.middle(&up).ok_or(NO_DOME)?, up, Vector::y());
                self.cleared(&raised(&base, views.ear_height(&base).unwrap_or(0.0)))?
            }
        };
        let (vault, mut findings) = self.finish(&fan, findings)?;
        let up = vault.to_patient() * Vector::z();
        check_upright(tilt(&up).min(survey.up.map_or(180.0, |up| tilt(&up))), up)?;
        findings.extend(facing::of_bare(&vault));
        Ok((vault, findings))
    }

    /// The vault above a base plane, and above any rim and ears that reach through that.
    fn cleared(&self, base: &Motion) -> Result<Fan, AnatomyError> {
        let base = raised(base, self.rim_clearance(base));
        Fan::rough(self, raised(&base, self.ear_clearance(&base)), Midline::Free)
    }

    /// Landmarks at the usual depth under a vault: on the scan, or else under its rim.
    fn landmarks_under(&self, vault: &Vault) -> Landmarks {
        let base = vault.to_patient();
        let size = vault.measurements();
        let [nasion, left, right] = [[0.0, size.length], [-size.width, 0.0], [size.width, 0.0]]
            .map(|[x, y]| {
                let (out, from) =
                    (base * Vector::new(x, y, 0.0) / 2.0, Point::new(0.0, 0.0, -BASE_OFFSET));
                let hit = self
                    .outermost(base * from, out)
                    .or(self.outermost(base * Point::origin(), out));
                base * from + hit.map_or(out, |hit| out.normalize() * hit.distance)
            });
        Landmarks { nasion, left, right }
    }
}

/// Whether an upright face on skin has no ears to bear it out.
fn may_be_bare(pose: &Pose) -> bool {
    let upright = plane_of(&pose.landmarks).is_ok_and(|at| tilt(&(at * Vector::z())) < MOST_TILT);
    pose.is_skin && pose.has_vault && pose.doubt == Some(Doubt::NoEars) && upright
}

fn reaches_below_vault(finding: &Finding) -> bool {
    matches!(finding, Finding::BaseFromProportions | Finding::Unsure(_) | Finding::Uneven)
}

fn check_upright(least_tilt: f64, up: Vector) -> Result<(), AnatomyError> {
    if least_tilt > MOST_TILT {
        return Err(AnatomyError::NotUpright { tilt: tilt(&up), up: up.into() });
    }
    Ok(())
}

fn tilt(up: &Vector) -> f64 {
    up.angle(&Vector::z()).to_degrees()
}
