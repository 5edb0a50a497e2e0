//! How hard a plan is to saw, measured on its pieces.

use calvaria_geometry::{Bvh, Mesh, Point};

use crate::outline::{Borders, Outline};
use crate::{Bone, SawLine, Sawn};

/// A notch this near one of a region, in mm, is the region's own.
const SAME_NOTCH: f64 = 12.0;
/// The kerf is given to this many parts of a mm, since meshes are saved in single precision.
const KERF_STEPS: f64 = 100.0;
/// Bone further apart than this, in mm, has no kerf between it.
const WIDEST_KERF: f64 = 10.0;
/// A line shorter than this, in mm, does not fix its plane well enough to have a mirror image.
const SHORT_LINE: f64 = 15.0;
/// The most that a cut without a mirror image counts as, in mm.
const UNMATCHED: f64 = 100.0;

/// What the saw must do. Lengths are in mm.
#[derive(Clone, Copy, Debug, Default, PartialEq, serde::Serialize, serde::Deserialize)]
pub struct Sawability {
    /// The least area that a straight trim takes off, in mm².
    pub smallest_trim: Option<f64>,
    /// The trims that follow other bone, and the notches that no region's outline explains.
    pub notches: usize,
    /// The sharpest corner of any piece, in degrees.
    pub sharpest_corner: Option<f64>,
    /// The least width of any piece, away from its corners.
    pub narrowest: Option<f64>,
    /// The least distance, where the bone was, from a piece to another or to the fixed bone.
    pub kerf: f64,
    /// The most by which a cut or a motion misses being the mirror image of another.
    pub lopsidedness: f64,
}

impl Sawability {
    /// Measures pieces of `regions`.
    pub fn measure(regions: &[Mesh], placed: &[Bone<'_>], sawn: &Sawn) -> Self {
        let borders = Borders::new(regions);
        let outlines: Vec<Outline> =
            placed.iter().map(|bone| Outline::new(bone.surface.mesh())).collect();
        let given: Vec<Point> =
            regions.iter().flat_map(|region| Outline::new(region).notches()).collect();
        let is_new = |notch: &Point| given.iter().all(|own| (own - notch).norm() > SAME_NOTCH);
        let notches = outlines.iter().flat_map(Outline::notches).filter(is_new).count();
        let angles = outlines.iter().flat_map(Outline::corners).map(|corner| corner.angle);
        let rigid = Vec::from_iter(
            placed.iter().map(|bone| Bone::rigid(bone.surface, bone.overall_motion())),
        );
        let of_motions = rigid.iter().map(|bone| lopsided_motion(bone, &rigid));
        let of_cuts = sawn.lines.iter().map(|line| lopsided_cut(line, &sawn.lines));
        Self {
            smallest_trim: sawn.smallest_trim,
            notches: notches.max(sawn.bent_trims),
            sharpest_corner: angles.reduce(f64::min),
            narrowest: outlines.iter().filter_map(Outline::narrowest).reduce(f64::min),
            kerf: kerf(&borders, placed),
            lopsidedness: of_motions.chain(of_cuts).fold(0.0, f64::max),
        }
    }
}

fn kerf(borders: &Borders, placed: &[Bone<'_>]) -> f64 {
    let outlines: Vec<Bvh> =
        placed.iter().map(|bone| Bvh::of_outline(bone.surface.mesh())).collect();
    let mut least = WIDEST_KERF;
    for (piece, own) in outlines.iter().enumerate() {
        let others = outlines.iter().enumerate().filter(|(other, _)| *other != piece);
        for other in others.map(|(_, outline)| outline).chain([&borders.fixed]) {
            for point in own.mesh().vertices() {
                least = other.closest_within(point, least).map_or(least, |on| on.distance);
            }
        }
    }
    (least * KERF_STEPS).round() / KERF_STEPS
}

fn mirrored(point: &Point) -> Point {
    Point::new(-point.x, point.y, point.z)
}

/// Against the best of the pieces that come from about the mirrored place.
fn lopsided_motion(bone: &Bone<'_>, placed: &[Bone<'_>]) -> f64 {
    let mesh = bone.surface.mesh();
    let place = mirrored(&mesh.centroid().unwrap_or_default());
    let reach = mesh.area().sqrt() / 2.0;
    let against = |twin: &Bone<'_>| {
        let apart = (twin.surface.mesh().centroid().unwrap_or_default() - place).norm();
        let miss = |point: &Point| {
            (mirrored(&(bone.motion * point)) - twin.motion * mirrored(point)).norm()
        };
        if apart > reach { apart } else { mesh.vertices().iter().map(miss).fold(0.0, f64::max) }
    };
    placed.iter().map(against).fold(f64::MAX, f64::min)
}

fn lopsided_cut(line: &SawLine, lines: &[SawLine]) -> f64 {
    let against = |twin: &SawLine| {
        let heights =
            line.line.points.iter().map(|point| twin.plane.height(&mirrored(point)).abs());
        heights.fold(0.0, f64::max)
    };
    if line.line.length() < SHORT_LINE {
        0.0
    } else {
        lines.iter().map(against).fold(UNMATCHED, f64::min)
    }
}
