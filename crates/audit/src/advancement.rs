//! What a fronto-orbital advancement does to the brow.

use calvaria_geometry::{Mesh, Point, Ray, Vector};

use crate::edge::Sheet;
use crate::{BESIDE, Bone, Joins};

/// Movements are those of the bone this far above the bandeau's lower edge, in mm.
const RIM_HEIGHT: f64 = 4.0;
/// A piece with less of the band than this on one side, in mm², is no part of the bandeau there.
const CRUMB: f64 = 60.0;
/// Two halves may meet this far from the midline, in mm.
const MIDLINE: f64 = 3.0;
/// An edge is the bandeau's upper one if it leads upwards by more than this sine.
const UPWARDS: f64 = 0.5;

/// Where the bandeau lies. Its lower edge is on the rim.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Brow {
    /// The y of its ends, at the temples.
    pub back: f64,
    /// The z of its upper edge.
    pub height: f64,
    /// How far each lateral rim is from the midline.
    pub lateral: f64,
}

/// The measures of an advancement. Lengths are in mm, and a movement forwards is positive.
#[derive(Clone, Copy, Debug, PartialEq, serde::Serialize, serde::Deserialize)]
pub struct Advancement {
    /// The movement of the bandeau at the midline, unless that bone is left out.
    pub glabella: Option<f64>,
    /// The same at the patient's left lateral rim.
    pub left_rim: Option<f64>,
    /// And at the right one.
    pub right_rim: Option<f64>,
    /// How far the glabella moves to the patient's right.
    pub sideways: Option<f64>,
    /// The volume that the head gains, in mm³.
    pub volume_gained: f64,
    /// The largest step under the bandeau.
    pub step_under: f64,
    /// The most parts that the bandeau is in, on one side of the midline.
    pub bandeau_parts: usize,
    /// The percentage of the bandeau's upper edge that has another piece beside it.
    pub forehead_rests: f64,
}

impl Brow {
    pub(crate) fn measure(
        &self,
        placed: &[Bone<'_>],
        joins: &Joins,
        volume_gained: f64,
    ) -> Advancement {
        let movement = |x: f64| {
            let ray = Ray::new(Point::new(x, 0.0, RIM_HEIGHT), Vector::y());
            placed.iter().find_map(|bone| {
                let from = bone.surface.last_hit(&ray, 0.0..=f64::INFINITY)?.point;
                Some(bone.place(&from) - from)
            })
        };
        let parts = |side: f64| {
            placed.iter().filter(|bone| self.has_part(bone.surface.mesh(), side)).count()
        };
        // The saw may have run along the midline.
        let glabella = [0.0, MIDLINE, -MIDLINE].into_iter().find_map(movement);
        Advancement {
            glabella: glabella.map(|way| way.y),
            left_rim: movement(-self.lateral).map(|way| way.y),
            right_rim: movement(self.lateral).map(|way| way.y),
            sideways: glabella.map(|way| way.x),
            volume_gained,
            step_under: joins.ledge.iter().map(|step| step.height).fold(0.0, f64::max),
            bandeau_parts: parts(-1.0).max(parts(1.0)),
            forehead_rests: self.resting(placed),
        }
    }

    /// Whether a piece holds some of the bandeau, on the side whose x has this sign.
    fn has_part(&self, piece: &Mesh, side: f64) -> bool {
        let is_in = |centre: Point| centre.z < self.height && centre.x * side > MIDLINE;
        piece.subset(|face| is_in(piece.face_centre(face))).area() > CRUMB
    }

    fn resting(&self, placed: &[Bone<'_>]) -> f64 {
        let is_bandeau = |bone: &&Bone<'_>| {
            [-1.0, 1.0].iter().any(|&side| self.has_part(bone.surface.mesh(), side))
        };
        let (bandeau, forehead): (Vec<&Bone<'_>>, Vec<&Bone<'_>>) =
            placed.iter().partition(is_bandeau);
        let mut whole = f64::MIN_POSITIVE;
        let mut met = 0.0;
        for bone in bandeau {
            let edges = Sheet::of(bone).edge().into_iter().map(|edge| edge.moved(&bone.motion));
            for edge in edges.filter(|edge| edge.outward.z > UPWARDS) {
                let is_beside = |other: &&Bone<'_>| {
                    let from = other.motion.inverse_transform_point(&edge.point);
                    other.shape().closest_within(&from, BESIDE).is_some()
                };
                whole += edge.length;
                met += if forehead.iter().any(is_beside) { edge.length } else { 0.0 };
            }
        }
        100.0 * met / whole
    }
}
