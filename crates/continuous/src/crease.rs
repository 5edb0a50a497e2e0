//! The kerfs of a bandeau, and how it folds at them.
//!
//! A stored plan holds only their numbers, so the points that they give must never change.

use calvaria_audit::KERF_WIDTH;
use calvaria_geometry::{Mesh, Motion, Plane, Point, Vector};
use calvaria_kabsch::rigid_fit;

/// An upright kerf across the bandeau, at which it is folded.
#[derive(Clone, Copy, Debug, PartialEq, serde::Serialize, serde::Deserialize)]
#[serde(deny_unknown_fields)]
pub struct Crease {
    /// Where it is, seen from the origin: the degrees from the front towards the patient's right.
    pub bearing: f64,
    /// The degrees by which the bandeau is opened there, or closed if they are negative.
    pub angle: f64,
}

impl Crease {
    /// The plane along its middle. The patient's right lies above it.
    pub fn plane(&self) -> Plane {
        self.plane_at(0.0)
    }

    fn plane_at(&self, height: f64) -> Plane {
        let (sine, cosine) = self.bearing.to_radians().sin_cos();
        let normal = Vector::new(cosine, -sine, 0.0);
        Plane::new((normal * height).into(), normal).expect("a bearing is finite")
    }
}

/// A region's creases as a map. Between them the bone is rigid.
pub(crate) struct Folding {
    /// From left to right.
    creases: Vec<Crease>,
    /// That of the bone before each crease, and last, of the bone after all.
    motions: Vec<Motion>,
}

impl Folding {
    /// Each hinge joins the ends of its kerf. On the whole the region stays where it is.
    pub fn new(region: &Mesh, creases: &[Crease]) -> Self {
        let mut creases = creases.to_vec();
        creases.sort_by(|a, b| a.bearing.total_cmp(&b.bearing));
        let mut motions = vec![Motion::identity()];
        for crease in &creases {
            let points =
                || region.section(&crease.plane()).into_iter().flat_map(|line| line.points);
            let lowest = points().min_by(|a, b| a.z.total_cmp(&b.z)).unwrap_or_default();
            let highest = points().max_by(|a, b| a.z.total_cmp(&b.z)).unwrap_or_default();
            let axis = (highest - lowest).try_normalize(0.0).unwrap_or_default();
            let turn = Motion::rotation(axis * crease.angle.to_radians()).rotation;
            motions.push(motions[motions.len() - 1] * Motion::rotation_wrt_point(turn, lowest));
        }
        let mut folding = Self { creases, motions };
        if !folding.creases.is_empty() {
            let folded = region.mapped(|point| folding.apply(point));
            let back = rigid_fit(folded.vertices(), region.vertices()).unwrap_or_default();
            folding.motions.iter_mut().for_each(|motion| *motion = back * *motion);
        }
        folding
    }

    pub fn planes(&self) -> Vec<Plane> {
        self.creases.iter().map(Crease::plane).collect()
    }

    /// The same bone, with edges along both sides of each kerf.
    pub fn scored(&self, bone: Mesh) -> Mesh {
        let sides = |crease: &Crease| [-0.5, 0.5].map(|side| crease.plane_at(side * KERF_WIDTH));
        self.creases.iter().flat_map(sides).fold(bone, |bone, plane| bone.scored(&plane))
    }

    pub fn apply(&self, point: &Point) -> Point {
        let mut folded = if self.creases.is_empty() { *point } else { self.motions[0] * point };
        for (crease, motion) in self.creases.iter().zip(&self.motions[1..]) {
            let share = (crease.plane().height(point) / KERF_WIDTH + 0.5).clamp(0.0, 1.0);
            folded = folded.lerp(&(motion * point), share);
        }
        folded
    }
}
