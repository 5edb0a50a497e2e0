//! Given landmarks against those that the anatomy shows. Landmarks of another pose of the same
//! scan can lie on its surface, and yet tilt or turn the vault.

use calvaria_geometry::Vector;

use super::landmarks::plane_of;
use super::pose::Views;
use super::{Landmarks, Scan};
use crate::{Doubt, Finding};

/// How far good landmarks can be from the anatomy's. People place the ears anywhere from the
/// canal to before the tragus, so only the frame that they give counts.
const NASION: f64 = 10.0;
const TURN: f64 = 8.0;
const PITCH: f64 = 10.0;
/// The same, in degrees, if the ears that were found are in doubt.
const TURN_IN_DOUBT: f64 = 14.0;
const PITCH_IN_DOUBT: f64 = 22.0;

impl Scan {
    /// A warning if the scan shows a clear face, and the landmarks are far from where that puts them.
    pub fn compared_with_anatomy(&self, given: &Landmarks) -> Option<Finding> {
        let plane = plane_of(given).ok()?;
        let views = Views::of(self, plane);
        let faces = views.faces();
        let pose = faces.pose().filter(|pose| !pose.is_faint).or_else(|| faces.pose_with_ears())?;
        // The keel of a bare vault can look like a nose.
        let is_earless = pose.by_pinnae.is_none() && pose.doubt == Some(Doubt::NoEars);
        if pose.is_faint || (is_earless && self.is_bare(&views)) {
            return None;
        }
        let seen = pose.by_pinnae.unwrap_or(pose.landmarks);
        let turn = plane.rotation.inverse() * plane_of(&seen).ok()?.rotation;
        let degrees = turn.scaled_axis().map(|angle| angle.abs().to_degrees());
        // On bone under skin, or the other way round, the nasion differs in depth alone.
        let shift = plane.inverse() * (seen.nasion - given.nasion);
        let is_sure = pose.by_pinnae.is_some() || (!pose.is_skin && pose.doubt.is_none());
        let most = if is_sure {
            Vector::new(PITCH, TURN, TURN)
        } else {
            Vector::new(PITCH_IN_DOUBT, TURN_IN_DOUBT, TURN_IN_DOUBT)
        };
        let is_astray = shift.xz().norm() > NASION || (degrees - most).max() > 0.0;
        let distances =
            [0, 1, 2].map(|index| (seen.points()[index] - given.points()[index]).norm());
        is_astray
            .then_some(Finding::LandmarksAstray { distances, angle: turn.angle().to_degrees() })
    }
}
