//! Landmarks that were taken before the scan was trimmed to its vault, and now lie under its rim.

use calvaria_geometry::{Motion, Point, Vector};

use super::landmarks::plane_of;
use super::pose::directions;
use super::{Landmarks, Scan, quantile};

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

/// No skin, brow or pinna lies further out than this from the landmark under it.
const DEEPEST_NASION: f64 = 15.0;
const DEEPEST_EAR: f64 = 25.0;
/// The rays that measure that spread by this tangent, to pass a tube or a pad.
const DEPTH_RAYS: usize = 16;
const DEPTH_SPREAD: f64 = 0.6;

/// Where the scan starts above a landmark.
struct Edge {
    rise: f64,
    /// How far the landmark is from where the wall could have gone on.
    misfit: f64,
}

impl Scan {
    /// How far the nasion, the left ear and the right ear are from the surface or, if that was
    /// trimmed away just above them, from where it could have been. For a point deep inside the
    /// head, only the outer surface counts.
    pub(crate) fn misfits(&self, landmarks: &Landmarks) -> [f64; 3] {
        let plane = plane_of(landmarks).ok();
        let middle = nalgebra::center(&landmarks.left, &landmarks.right);
        landmarks.points().map(|point| {
            let deepest = if point == landmarks.nasion { DEEPEST_NASION } else { DEEPEST_EAR };
            if let Some(depth) = self.depth(&point, point - middle).filter(|&depth| depth > deepest)
            {
                return depth.max(self.distance(&point));
            }
            let edge = plane.and_then(|plane| self.edge_above(&plane, &point));
            self.distance(&point).min(edge.map_or(f64::INFINITY, |edge| edge.misfit))
        })
    }

    /// How much of the head lies beyond a point, in most of the directions around `out`.
    fn depth(&self, point: &Point, out: Vector) -> Option<f64> {
        let out = out.try_normalize(1e-9)?;
        let aside = directions(DEPTH_RAYS).map(|aside| out + aside * DEPTH_SPREAD);
        let beyond = |way| self.outermost(*point, way).map_or(0.0, |hit| hit.distance);
        quantile(aside.map(beyond), 0.25)
    }

    /// How far the deepest landmark is under the rim, if any is off the scan for that reason.
    pub(super) fn depth_below_rim(&self, landmarks: &Landmarks) -> Option<f64> {
        let plane = plane_of(landmarks).ok()?;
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
