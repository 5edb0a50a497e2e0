//! The bone that stays where it is: the base, and whatever of the vault is not operated on.

use calvaria_geometry::{Bvh, Mesh, Point, Ray, Vector};

use crate::edge::{EdgePoint, Sheet};
use crate::envelope::Envelope;
use crate::{Brow, Target};

/// A point lower than this, in mm, is on the rim.
const ON_RIM: f64 = 0.01;
/// An edge is free unless there is fixed bone this far beyond it, in mm.
const BEYOND: f64 = 0.5;
/// The shadow follows the fixed edge to this, in mm.
const TOLERANCE: f64 = 0.03;

/// The bone that stays. Of the base, only the rim is measured.
pub struct FixedBone {
    /// The patient's whole vault, whose open edge is the rim.
    pub(crate) vault: Sheet,
    pub(crate) rim: Bvh,
    /// The part of the vault that stays.
    pub(crate) bone: Sheet,
    /// Its free edges above the rim.
    outline: Bvh,
    /// Those, and the free part of the rim.
    edge: Vec<EdgePoint>,
    /// The volume that the vault encloses as it is.
    pub(crate) volume: f64,
    /// Where the bandeau is, if it is advanced.
    pub(crate) brow: Option<Brow>,
}

impl FixedBone {
    /// `bone` is the part of `vault` that stays. It may be empty, or in parts that abut.
    pub fn new(vault: &Mesh, bone: &Mesh) -> Self {
        let volume = Envelope::new(vault, vault).volume();
        let vault = Sheet::new(Bvh::new(vault));
        let bone = Sheet::new(Bvh::new(bone));
        let is_fixed = |point: Point| bone.surface.closest_within(&point, BEYOND / 2.0).is_some();
        let is_free = |edge: &EdgePoint| {
            edge.point.z > ON_RIM && !is_fixed(edge.point + edge.outward * BEYOND)
        };
        let free: Vec<EdgePoint> = bone.edge().into_iter().filter(is_free).collect();
        let rim =
            vault.edge().into_iter().filter(|edge| !is_fixed(edge.point - edge.outward * BEYOND));
        // The fixed bone here is the base, so the way off it leads up.
        let rim = rim.map(|edge| EdgePoint { outward: -edge.outward, ..edge });
        Self {
            rim: Bvh::of_outline(vault.surface.mesh()),
            outline: Bvh::new(&Mesh::of_segments(free.iter().map(EdgePoint::segment))),
            edge: rim.chain(free).collect(),
            vault,
            bone,
            volume,
            brow: None,
        }
    }

    /// The same, where a bandeau may be advanced over the rim.
    pub fn advancing(self, brow: Option<Brow>) -> Self {
        Self { brow, ..self }
    }

    /// Whether a point of the fixed bone is under that bandeau, where a step is the advancement.
    pub fn is_under_bandeau(&self, point: &Point) -> bool {
        self.brow.is_some_and(|brow| point.z < ON_RIM && point.y > brow.back + ON_RIM)
    }

    /// The part of the vault that stays.
    pub fn mesh(&self) -> &Mesh {
        self.bone.surface.mesh()
    }

    /// The edge of the opening, which pieces must meet: the rim and the fixed bone's outline.
    pub fn edge(&self) -> &[EdgePoint] {
        &self.edge
    }

    /// The volume that the vault encloses as it is, in mm³.
    pub fn volume(&self) -> f64 {
        self.volume
    }

    /// The part of the ideal whose normals cross fixed bone, or where `clearance` is negative.
    /// The rest is the opening.
    pub fn shadow(&self, ideal: &Target, clearance: impl Fn(&Point) -> f64) -> Mesh {
        let clearance = |point: &Point| self.clearance(ideal, point).min(clearance(point));
        ideal.surface().mesh().split_where(clearance, TOLERANCE).below
    }

    /// How far from fixed bone the vault is, over a point of the ideal; negative on it.
    fn clearance(&self, ideal: &Target, point: &Point) -> f64 {
        let reach = point.coords.norm() / 2.0;
        let normal = ideal.normal_under(point).map_or(Vector::z(), |line| line.direction());
        // A normal at the rim can pass under the vault, and is then made level.
        let over =
            [normal, Vector::new(normal.x, normal.y, 0.0)].into_iter().find_map(|direction| {
                let lifted = Point::new(point.x, point.y, point.z.max(ON_RIM));
                self.vault.surface.hit_nearest(&Ray::new(lifted, direction), -reach..=reach, 0.0)
            });
        let nearest = || self.vault.surface.closest(point).map_or(*point, |on| on.point);
        let over = over.map_or_else(nearest, |hit| hit.point);
        let distance = self.outline.closest(&over).map_or(reach, |edge| edge.distance);
        let is_fixed = self.bone.surface.closest_within(&over, TOLERANCE).is_some();
        if is_fixed { -distance } else { distance }
    }
}
