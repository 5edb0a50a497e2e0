//! What is worked out once for a search: each region's field, and the lattices on the ideal.

use calvaria_audit::Bone;
use calvaria_geometry::{Bvh, Mesh, Motion, Point, Vector};
use calvaria_system::simd::Simd;
use rayon::prelude::*;

use super::bending::{Basis, Survey};
use super::field::Field;
use super::lattice::Lattice;
use super::polygon::Polygon;
use crate::mirror::Mirror;
use crate::{Cut, LatticeTuning, Limit, Operation, OwnLimit, Search, Tuning};

/// A cut is tilted by its unknowns as a lever of this length would be, in mm.
pub(super) const CUT_ARM: f64 = 25.0;
/// A region's field reaches past the largest block of probes, and past the widest gap allowed by
/// [`GAP_MARGIN`]. No bare disc that matters is wider than a head. In mm.
const LEAST_MARGIN: f64 = 28.0;
const MOST_MARGIN: f64 = 70.0;
const GAP_MARGIN: f64 = 8.4;

/// Which of the lattices.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Resolution {
    Coarse,
    Medium,
    Fine,
}

impl Resolution {
    pub(super) const ALL: [Self; 3] = [Self::Coarse, Self::Medium, Self::Fine];

    pub(super) fn tuning(self, tuning: &Tuning) -> LatticeTuning {
        match self {
            Self::Coarse => tuning.energy.coarse,
            Self::Medium => tuning.energy.medium,
            Self::Fine => tuning.energy.fine,
        }
    }
}

pub(crate) struct Tables<'a> {
    pub tuning: Tuning,
    pub(super) own_limits: &'a [&'a dyn OwnLimit],
    pub(super) fields: Vec<Field>,
    pub(super) polygons: Vec<Polygon>,
    /// The regions' twins, if designs are symmetric.
    pub mirror: Option<Mirror>,
    lattices: Vec<Lattice>,
    /// Each region's centroid, near which its cuts are hinged.
    pub(super) middles: Vec<Point>,
    pub(super) centre: Point,
    /// How far the fields reach beyond their regions.
    pub(super) margin: f64,
    pub(super) room: Option<Room>,
    pub(super) simd: Simd,
    /// The region that stays whole.
    pub(super) bandeau: Option<usize>,
    /// For each region, if pieces bend, may not move inwards or are advanced.
    pub(super) sheets: Vec<Sheet>,
    /// The limits on a bend, if pieces bend.
    pub(super) flexibility: Option<Flexibility>,
}

/// A region as bone that can bend.
pub(super) struct Sheet {
    pub basis: Basis,
    /// For each resolution.
    pub surveys: [Survey; 3],
}

impl Sheet {
    fn new(region: &Mesh, folded: &Mesh, centre: Point, tuning: &Tuning) -> Self {
        let basis = Basis::new(folded, centre, tuning.energy.fine.terms);
        let survey =
            |at: Resolution| Survey::new(region, folded, &basis, at.tuning(tuning).sample_spacing);
        Self { surveys: Resolution::ALL.map(survey), basis }
    }
}

/// The limits on a bend, as the model takes them.
#[derive(Clone, Copy)]
pub(super) struct Flexibility {
    /// As a share.
    pub stretch: f64,
    /// The change of curvature, per mm, at which bone of this thickness reaches its limit on strain.
    pub curvature: f64,
    pub thickness: f64,
}

impl Flexibility {
    fn new(search: &Search<'_>) -> Option<Self> {
        let thickness = search.operation.thickness;
        let curvature = search.limits.strain()? / 100.0 / (thickness / 2.0);
        Some(Self {
            stretch: search.limits.in_force(Limit::Stretch)? / 100.0,
            curvature,
            thickness,
        })
    }
}

/// What is needed to turn a gain in volume into a height above the ideal.
#[derive(Clone, Copy)]
pub(super) struct Room {
    /// The percentage that the head gains if the whole opening follows the ideal.
    pub gain_on_ideal: f64,
    /// The volume of one percent.
    pub percent: f64,
}

impl Room {
    fn new(operation: &Operation<'_>) -> Option<Self> {
        let fixed = operation.fixed?;
        // The fixed bone is outermost in places, so the ideal is cut away over it.
        let shadow = Bvh::new(&fixed.shadow(operation.target, |_| f64::MAX));
        let ideal = operation.target.surface().mesh();
        let opening = Bvh::new(
            &ideal.subset(|face| shadow.closest_within(&ideal.face_centre(face), 1e-6).is_none()),
        );
        let volume = fixed.envelope(&[Bone::rigid(&opening, Motion::identity())]).volume();
        let percent = fixed.volume() / 100.0;
        Some(Self { gain_on_ideal: volume / percent - 100.0, percent })
    }
}

impl<'a> Tables<'a> {
    pub fn new(search: &Search<'a>) -> Self {
        let operation = &search.operation;
        let tuning = search.options.tuning;
        let widest_gap = search.limits.get(Limit::Gap).unwrap_or(f64::INFINITY);
        let margin = (0.5 * widest_gap + GAP_MARGIN).clamp(LEAST_MARGIN, MOST_MARGIN);
        let sawn = operation.sawn_regions(search.limits.get(Limit::Kerf).unwrap_or_default());
        // The model takes the bandeau as it is once folded.
        let (sawn, regions): (Vec<Mesh>, Vec<Mesh>) = (sawn.into_iter().enumerate())
            .map(|(index, region)| {
                let folding = operation.folding(index, search.creases);
                let scored = folding.scored(region);
                let folded = scored.mapped(|point| folding.apply(point));
                (scored, folded)
            })
            .unzip();
        let flexibility = Flexibility::new(search);
        let needs_sheets = flexibility.is_some()
            || search.limits.get(Limit::Inward).is_some()
            || operation.bandeau.is_some();
        let sheets = sawn.par_iter().zip(&regions).filter(|_| needs_sheets);
        let sheets =
            sheets.map(|(region, folded)| Sheet::new(region, folded, operation.centre, &tuning));
        let field = |region| Field::new(region, operation.centre, margin);
        let lattice =
            |resolution: &Resolution| Lattice::new(search, resolution.tuning(&tuning).probes);
        let (fields, lattices) = rayon::join(
            || regions.par_iter().map(field).collect(),
            || Resolution::ALL.par_iter().map(lattice).collect(),
        );
        let middles = operation.regions.iter().map(|region| region.centroid().unwrap_or_default());
        Self {
            tuning,
            own_limits: search.own_limits,
            fields,
            polygons: regions.iter().map(Polygon::of).collect(),
            mirror: search.mirror(),
            lattices,
            middles: middles.collect(),
            centre: operation.centre,
            margin,
            room: search.limits.get(Limit::VolumeGain).and_then(|_| Room::new(operation)),
            simd: Simd::widest(),
            bandeau: operation.bandeau,
            sheets: sheets.collect(),
            flexibility,
        }
    }

    pub(super) fn lattice(&self, resolution: Resolution) -> &Lattice {
        &self.lattices[resolution as usize]
    }

    pub(super) fn hinge(&self, cut: &Cut) -> Point {
        let middle = self.middles[cut.region];
        middle - cut.normal() * cut.height(&middle)
    }

    /// The cut after a change of its unknowns.
    pub(super) fn moved_cut(&self, cut: &Cut, change: Vector) -> Cut {
        let normal = cut.normal();
        let drop = normal * normal.dot(&change);
        let through = self.hinge(cut) - drop;
        let tilted = normal + (change - drop) / CUT_ARM;
        Cut { role: cut.role, ..Cut::new(cut.region, cut.part, &through, tilted) }
    }
}
