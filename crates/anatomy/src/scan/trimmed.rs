//! Landmarks that were taken before the scan was trimmed to its vault, and now lie under its rim.

use calvaria_geometry::{Motion, Point, Vector};

use super::{Landmarks, Scan};

/// A scan that is trimmed above the ears ends no higher than this above the landmarks.
const HIGHEST_RIM: u32 = 36;
/// A landmark this near to the scan is on it, whatever was cut away below.
const ON_THE_SCAN: f64 = 8.0;
/// For each millimetre down, the head may narrow or widen by this much: an infant's brow and
/// temples overhang the landmarks, and an adult's forehead slopes back from them.
const OVERHANG: f64 = 0.45;
const SLOPE: f64 = 0.15;
/// A hit nearer than this share of the landmark's distance is on a floor or an inner wall.
const WALL: f64 = 0.8;

/// Where the scan starts above a landmark.
struct Edge {
    rise: f64,
    /// How far the landmark is from where the wall could have gone on.
    misfit: f64,
}

impl Scan {
    /// How far the nasion, the left ear and the right ear are from the surface or, if that was
    /// trimmed away just above them, from where it could have been.
    pub fn misfits(&self, landmarks: &Landmarks) -> [f64; 3] {
        let plane = landmarks.frame().ok();
        landmarks.points().map(|point| {
            let edge = plane.and_then(|plane| self.edge_above(&plane, &point));
            self.distance(&point).min(edge.map_or(f64::INFINITY, |edge| edge.misfit))
        })
    }

    /// How far the deepest landmark is under the rim, if any is off the scan for that reason.
    pub(super) fn depth_below_rim(&self, landmarks: &Landmarks) -> Option<f64> {
        let plane = landmarks.frame().ok()?;
        let off = landmarks.points().into_iter().filter(|point| self.distance(point) > ON_THE_SCAN);
        off.filter_map(|point| Some(self.edge_above(&plane, &point)?.rise)).reduce(f64::max)
    }

    fn edge_above(&self, plane: &Motion, landmark: &Point) -> Option<Edge> {
        let (middle, up) = (plane * Point::origin(), plane * Vector::z());
        let out = landmark - middle;
        let wall = |rise: f64| {
            let beyond = self.outermost(middle + up * rise, out)?.distance - out.norm();
            (beyond > (WALL - 1.0) * out.norm()).then_some(beyond)
        };
        let mut rises = (0..=HIGHEST_RIM).map(f64::from);
        let (rise, beyond) = rises.find_map(|rise| Some((rise, wall(rise)?)))?;
        let misfit = (beyond - OVERHANG * rise).max(-beyond - SLOPE * rise).max(0.0);
        (rise > 0.0).then_some(Edge { rise, misfit })
    }
}
