//! Mirror images about the midline: of regions, cuts and motions.

use calvaria_geometry::{Mesh, Motion, Point, Vector};
use nalgebra::{Quaternion, UnitQuaternion};

use crate::design::Side;
use crate::{Cut, Design, Operation};

/// Twin regions have mirrored centres to within this share of their size.
const ALIKE: f64 = 0.3;
/// Twin planes agree to this.
const SAME: f64 = 1e-6;

/// The mirror image of each region, which is itself if it lies across the midline.
#[derive(Clone, Debug)]
pub(crate) struct Mirror(Vec<usize>);

pub(crate) fn mirrored(vector: Vector) -> Vector {
    Vector::new(-vector.x, vector.y, vector.z)
}

/// What the mirror image of the bone does.
pub(crate) fn mirrored_motion(motion: &Motion) -> Motion {
    let turn = motion.rotation.quaternion();
    let turn = UnitQuaternion::new_unchecked(Quaternion::new(turn.w, turn.i, -turn.j, -turn.k));
    Motion::from_parts(mirrored(motion.translation.vector).into(), turn)
}

/// The nearest motion that is its own mirror image, judged at `middle`.
pub(crate) fn centred(motion: &Motion, middle: &Point) -> Motion {
    let turn = motion.rotation.quaternion();
    let turn = UnitQuaternion::try_new(Quaternion::new(turn.w, turn.i, 0.0, 0.0), SAME)
        .unwrap_or_default();
    let shift = motion * middle - turn * middle;
    Motion::from_parts(Vector::new(0.0, shift.y, shift.z).into(), turn)
}

impl Operation<'_> {
    /// A region that has no mirror image among the others, so that no plan is symmetric.
    pub fn unpaired_region(&self) -> Option<usize> {
        Mirror::new(self.regions).err()
    }
}

impl Mirror {
    /// Fails with a region that has no twin.
    pub fn new(regions: &[Mesh]) -> Result<Self, usize> {
        let middle = |region: usize| regions[region].centroid().unwrap_or_default().coords;
        let nearest = |region: usize| {
            let apart = |other: &usize| (mirrored(middle(region)) - middle(*other)).norm();
            let nearest = (0..regions.len()).min_by(|a, b| apart(a).total_cmp(&apart(b)));
            nearest.filter(|twin| apart(twin) <= ALIKE * regions[region].area().sqrt())
        };
        let twin =
            |region| nearest(region).filter(|&twin| nearest(twin) == Some(region)).ok_or(region);
        (0..regions.len()).map(twin).collect::<Result<_, _>>().map(Self)
    }

    pub fn region(&self, region: usize) -> usize {
        self.0[region]
    }

    /// The mirror image of a cut, on another `part`.
    pub fn image(&self, cut: &Cut, part: usize) -> Cut {
        Cut { region: self.region(cut.region), part, normal: mirrored(cut.normal()).into(), ..*cut }
    }

    /// The side of a design's cut that is the mirror image of this one.
    pub fn side(&self, design: &Design, side: Side) -> Option<Side> {
        let image = self.image(&design.cuts[side.cut], 0);
        let sides =
            (0..design.cuts.len()).flat_map(|cut| [1.0, -1.0].map(|sign| Side { cut, sign }));
        sides.into_iter().find(|other| {
            let cut = &design.cuts[other.cut];
            let sign = other.sign * side.sign;
            cut.region == image.region
                && (cut.offset - sign * image.offset).abs() < SAME
                && (cut.normal() - image.normal() * sign).norm() < SAME
        })
    }

    /// The piece that is the mirror image of this one.
    pub fn piece(&self, design: &Design, piece: usize) -> Option<usize> {
        let placement = design.placements[piece];
        let sides = design.sides(placement.region, placement.part).into_iter();
        let images: Vec<Side> = sides.map(|side| self.side(design, side)).collect::<Option<_>>()?;
        design.placements.iter().position(|other| {
            other.region == self.region(placement.region) && {
                let sides = design.sides(other.region, other.part);
                sides.len() == images.len() && sides.iter().all(|side| images.contains(side))
            }
        })
    }

    /// Whether every cut and piece has a twin.
    pub fn pairs_up(&self, design: &Design) -> bool {
        (0..design.cuts.len()).all(|cut| self.side(design, Side { cut, sign: 1.0 }).is_some())
            && (0..design.placements.len()).all(|piece| self.piece(design, piece).is_some())
    }
}
