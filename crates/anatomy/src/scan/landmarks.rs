//! The head frame and base plane from the nasion and the ears.

use std::f64::consts::TAU;

use calvaria_formats::Landmarks;
use calvaria_geometry::{Motion, Point, Vector};

use super::fan::{Fan, Midline};
use super::pose::tip_clearance;
use super::rim::{FINE, Rim};
use super::{Found, Scan, facing, frame, raised};
use crate::vault::volume;
use crate::{AnatomyError, Finding};

/// How far the base plane usually lies above the landmarks: enough for an infant's ears and brow.
pub const BASE_OFFSET: f64 = 22.0;
/// How far above the base plane the rays that look for the rim start.
const LOOKOUT: f64 = 25.0;
/// An ear stands out of the section through it by more than this.
const EAR: f64 = 3.0;
const TALLEST_EAR: u32 = 20;

/// The frame whose base plane holds the three points, and whose midline holds the nasion.
pub(super) fn plane_of(
    &Landmarks { nasion, left, right }: &Landmarks,
) -> Result<Motion, AnatomyError> {
    let middle = nalgebra::center(&left, &right);
    let across = right - left;
    let front = nasion - middle;
    let up = across.cross(&front);
    let (ears, depth) = (across.norm(), up.norm() / across.norm().max(f64::MIN_POSITIVE));
    if !(35.0..=220.0).contains(&ears) || !(25.0..=180.0).contains(&depth) {
        return Err(AnatomyError::LandmarksDegenerate { ears, depth });
    }
    // The middle of the head is about a seventh of the way from the ears to the nasion.
    Ok(frame(middle + front / 7.0, up, front))
}

impl Scan {
    /// The vault above the plane of the landmarks, raised by `offset`. Without an offset the plane
    /// is raised by [`BASE_OFFSET`], and further if it would cut the ears.
    pub fn vault_by_landmarks(&self, landmarks: &Landmarks, offset: Option<f64>) -> Found {
        let asked = offset.unwrap_or(BASE_OFFSET);
        AnatomyError::check_range("the base offset", asked, [-30.0, 60.0])?;
        let plane = plane_of(landmarks)?;
        self.check_sides(&plane, landmarks)?;

        let height = self.base_height(&plane, offset);
        let mut findings = vec![Finding::BaseFromLandmarks(height)];
        findings.extend((height > asked + 0.1).then_some(Finding::BaseRaised(height - asked)));
        let depth = self.depth_below_rim(landmarks);
        findings.extend(depth.map(Finding::LandmarksBelowRim));
        let fan = Fan::rough(self, raised(&plane, height), Midline::Fixed)?;
        let (vault, mut findings) = self.finish(&fan, findings)?;
        findings.extend(self.compared_with_anatomy(landmarks));
        // Landmarks that touch nothing would fit nearly as well turned round.
        findings.extend(depth.and_then(|_| facing::looks_reversed(&vault)));
        Ok((vault, findings))
    }

    /// How far above the plane of the landmarks the base plane lies.
    pub(super) fn base_height(&self, plane: &Motion, offset: Option<f64>) -> f64 {
        let asked = offset.unwrap_or(BASE_OFFSET);
        let whole = asked + self.rim_clearance(&raised(plane, asked));
        if offset.is_some() { whole } else { whole + self.ear_clearance(&raised(plane, whole)) }
    }

    /// Swapping the ears turns the frame over, so the better dome must be above it.
    fn check_sides(&self, plane: &Motion, landmarks: &Landmarks) -> Result<(), AnatomyError> {
        let swapped = Landmarks { left: landmarks.right, right: landmarks.left, ..*landmarks };
        let dome = |plane: &Motion| {
            let fan = Fan::rough(self, raised(plane, BASE_OFFSET), Midline::Fixed).ok();
            let fan = fan.filter(|fan| fan.check_shape().is_ok());
            fan.map_or(0.0, |fan| volume(&fan.mesh) * if fan.is_even() { 1.0 } else { 0.5 })
        };
        if dome(&plane_of(&swapped)?) > 1.2 * dome(plane) {
            return Err(AnatomyError::SidesSwapped);
        }
        Ok(())
    }

    /// How far a base plane must rise until the surface above it is whole.
    pub(super) fn rim_clearance(&self, base: &Motion) -> f64 {
        let rim = Rim::find(self, &raised(base, LOOKOUT), FINE);
        rim.map_or(0.0, |rim| (LOOKOUT + rim.top(&Vector::z())).max(0.0))
    }

    /// How far a base plane must rise until no ear stands out of its section.
    pub(super) fn ear_clearance(&self, base: &Motion) -> f64 {
        let clear = |rise: f64| self.ears_at(base, rise) == [false; 2];
        // A bump that never ends is the head's own shape.
        (0..=TALLEST_EAR).map(f64::from).find(|&rise| clear(rise)).unwrap_or(0.0)
    }

    /// Whether ears reach through a base plane. A bulging mastoid is on one side, and has no tip.
    pub(super) fn cuts_ears(&self, base: &Motion) -> bool {
        self.ear_clearance(base) > 0.0
            && (self.ears_at(base, 0.0) == [true; 2] || tip_clearance(self, base) > 0.0)
    }

    /// Whether something stands out of each side of the section at some height.
    fn ears_at(&self, base: &Motion, rise: f64) -> [bool; 2] {
        let reach = |degrees: i32| {
            let (y, x) = (TAU * f64::from(degrees) / 360.0).sin_cos();
            let from = base * Point::new(0.0, 0.0, rise);
            Some(self.outermost(from, base * Vector::new(x, y, 0.0))?.distance)
        };
        let stands_out = |at: i32| Some(reach(at)? - (reach(at - 14)? + reach(at + 14)?) / 2.0);
        [0, 180].map(|side| {
            (side - 40..=side + 40).step_by(2).filter_map(stands_out).any(|by| by >= EAR)
        })
    }
}
