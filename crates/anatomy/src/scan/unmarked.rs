//! The vault of a scan without landmarks: by its face if it has one, and otherwise by its rim.

use calvaria_geometry::{Motion, Point, Vector};

use super::fan::{Fan, Midline};
use super::pose::{Pose, Views, tip_clearance};
use super::{Landmarks, Scan, facing, frame, raised};
use crate::{AnatomyError, BASE_OFFSET, Doubt, Finding, Vault};

/// Rims and heads are seldom tilted by more than the first. Beyond the second, the file's axes
/// cannot be the head's.
const STEEP: f64 = 40.0;
const MOST_TILT: f64 = 50.0;
/// Height over mean diameter: the tallest skulls stay under this, if their rim is above the ears.
const TALL: f64 = 0.8;
/// Landmarks from the anatomy are seldom out by more than this many degrees and millimetres.
/// Eyelids and pinnae fix the pitch less well than orbits and ear canals do.
const PITCH_ERROR: f64 = 4.0;
const PITCH_ERROR_ON_SKIN: f64 = 7.0;
const HEIGHT_ERROR: f64 = 5.0;
/// Measurements of one head should agree within 1.5 and 2%. These leave room for two errors at once.
const INDEX_TOLERANCE: f64 = 1.2;
const CIRCUMFERENCE_TOLERANCE: f64 = 0.017;

const NO_DOME: AnatomyError = AnatomyError::NotAHead { reason: "it does not enclose a dome" };

type Found = Result<(Vault, Vec<Finding>), AnatomyError>;

/// What a scan shows without landmarks, whether or not it has a usable vault.
#[derive(Clone, Debug, Default, PartialEq)]
#[non_exhaustive]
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
    pub fn vault(&self) -> Result<(Vault, Vec<Finding>), AnatomyError> {
        self.read(&Views::of(self)).0
    }

    /// The vault, and the face that it was found by.
    fn read(&self, views: &Views) -> (Found, Option<Pose>) {
        let Some(pose) = views.pose() else { return (self.faceless(views), None) };
        // The edge of a bare vault can look like a brow, and a keeled forehead like a nose on skin.
        let faint = pose.doubt == Some(Doubt::FaintFace);
        let upright = pose.landmarks.frame().is_ok_and(|at| tilt(&(at * Vector::z())) < MOST_TILT);
        let earless = pose.is_skin && pose.has_vault && pose.doubt == Some(Doubt::NoEars);
        if (faint || (earless && upright))
            && let Ok((vault, mut findings)) = self.faceless(views)
            && !findings.iter().any(reaches_below_vault)
        {
            let is_keel = faint && pose.is_skin;
            findings.extend((!is_keel).then_some(Finding::Unsure(Doubt::NoFace)));
            return (Ok((vault, findings)), None);
        }
        (self.by_face(&pose), Some(pose))
    }

    /// What [`Self::vault`] goes by, to show to the user.
    pub fn sighting(&self) -> Sighting {
        let views = Views::of(self);
        let (found, pose) = self.read(&views);
        let landmarks = (pose.map(|pose| pose.landmarks))
            .or_else(|| Some(self.landmarks_under(&found.ok()?.0)));
        let frame = landmarks.and_then(|landmarks| landmarks.frame().ok());
        let crown = frame.map_or_else(|| views.crown(), |frame| frame * Vector::z());
        Sighting { landmarks, outliers: views.outliers(&crown) }
    }

    fn by_face(&self, pose: &Pose) -> Found {
        if !pose.has_vault {
            return Err(AnatomyError::NotAHead { reason: "it has a face, but no whole vault" });
        }
        let plane = pose.landmarks.frame().map_err(|_| NO_DOME)?;
        let (front, up) = (plane * Vector::y(), plane * Vector::z());
        check_upright(tilt(&up), up)?;
        let usual = self.base_height(&plane, None);
        let height = usual + self.over_ears(pose, &raised(&plane, usual));
        let fan = Fan::rough(self, raised(&plane, height), Midline::Fixed)?;

        let turn = (-front.x).atan2(front.y).to_degrees();
        let mut findings = vec![Finding::BaseFromFace { height, tilt: tilt(&up), turn }];
        findings.extend(match turn.abs() {
            135.0.. => Some(Finding::FacesBackwards),
            45.0.. => Some(Finding::FacesSideways(turn)),
            _ => None,
        });
        let doubt =
            pose.doubt.or_else(|| self.is_sensitive(pose, &fan).then_some(Doubt::Sensitive));
        findings.extend(doubt.map(Finding::Unsure));
        self.finish(&fan, findings)
    }

    fn over_ears(&self, pose: &Pose, base: &Motion) -> f64 {
        if pose.is_skin { tip_clearance(self, base) } else { 0.0 }
    }

    /// Whether the likely errors of the base plane would change the measurements by much.
    fn is_sensitive(&self, pose: &Pose, fan: &Fan) -> bool {
        let measured = |fan: &Fan| Vault::new(fan.mesh.clone(), fan.frame).measurements();
        let found = measured(fan);
        let pitch = if pose.is_skin { PITCH_ERROR_ON_SKIN } else { PITCH_ERROR };
        let tipped =
            [pitch, -pitch].map(|by| fan.frame * Motion::rotation(Vector::x() * by.to_radians()));
        tipped.into_iter().chain([raised(&fan.frame, HEIGHT_ERROR)]).any(|base| {
            let base = raised(&base, self.ear_clearance(&base));
            let base = raised(&base, self.over_ears(pose, &base));
            let Ok(other) = Fan::rough(self, base, Midline::Fixed).as_ref().map(measured) else {
                return true;
            };
            (other.cephalic_index - found.cephalic_index).abs() > INDEX_TOLERANCE
                || (other.circumference / found.circumference - 1.0).abs() > CIRCUMFERENCE_TOLERANCE
        })
    }

    fn faceless(&self, views: &Views) -> Found {
        let survey = self.survey();
        if survey.is_ball() {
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
