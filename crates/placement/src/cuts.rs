//! The straight cuts of §2.1, spread evenly over one surface.

use std::f64::consts::PI;

use calvaria_geometry::{Mesh, Plane, Polyline, Split, Vector};

use crate::frame::first_greatest;
use crate::piece::Foot;

/// The shorter way round the boundary between a cut's ends is at least this share of it.
const LEAST_GAP: f64 = 0.2;
/// Each piece has at least this share of the area.
pub(crate) const LEAST_AREA: f64 = 0.15;
/// Each piece is at least this round, as a share of how round the uncut surface is.
const LEAST_ROUNDNESS: f64 = 0.4;
/// The steps of the low-discrepancy sequence R₂: the plastic number to the powers −1 and −2.
const STEPS: [f64; 2] = [0.754_877_666_246_692_7, 0.569_840_290_998_053_3];

/// A cut that leaves two connected pieces, neither a sliver.
pub(crate) struct Cut {
    /// Each piece with the plane that faces it, the larger first.
    pub(crate) pieces: [(Mesh, Plane); 2],
    pub(crate) line: Polyline,
}

/// An endless, fixed sequence of candidate cuts through one surface.
pub(crate) struct Cutter<'a> {
    mesh: &'a Mesh,
    normals: Vec<Vector>,
    /// The longest boundary, from its point furthest from the middle.
    rim: Polyline,
    area: f64,
    perimeter: f64,
}

impl<'a> Cutter<'a> {
    /// `None` for a surface without a boundary.
    pub(crate) fn new(mesh: &'a Mesh) -> Option<Self> {
        let mut rim = mesh.boundaries().into_iter().next()?;
        let (middle, area) = (mesh.centroid()?, mesh.area());
        if rim.closed {
            let distances: Vec<_> =
                rim.points.iter().map(|point| (point - middle).norm()).collect();
            rim.points.rotate_left(first_greatest(&distances, 1e-6 * area.sqrt())?);
        }
        Some(Self { mesh, normals: mesh.vertex_normals(), perimeter: rim.length(), rim, area })
    }

    /// The candidate of this number, unless it must be skipped.
    pub(crate) fn cut(&self, candidate: usize) -> Option<Cut> {
        let [middle, spread] = STEPS.map(|step| (0.5 + (candidate + 1) as f64 * step).fract());
        // A middle and a gap of at most one half name each pair of boundary points once.
        let gap = LEAST_GAP + (0.5 - LEAST_GAP) * spread;
        let end =
            |side: f64| self.rim.point_at((middle + side * gap).rem_euclid(1.0) * self.perimeter);
        let (from, to) = (end(-0.5)?, end(0.5)?);
        let foot = Foot::new(self.mesh, &self.normals, &from.lerp(&to, 0.5), self.area.sqrt());
        let plane = Plane::new(from, (to - from).cross(&foot.normal))?;
        let Split { above, below, mut cut } = self.mesh.split_between(&plane, &from, &to)?;
        let line = cut.pop()?;

        // The shorter stretch of the boundary runs forwards from `from` to `to` with the surface
        // on its left, so it lies on the right of the cut, which is the plane's upper side.
        let areas = [above.area(), below.area()];
        let sound = areas.iter().zip([gap, 1.0 - gap]).all(|(&area, share)| {
            let round = roundness(area, share * self.perimeter + line.length());
            area >= LEAST_AREA * self.area
                && round >= LEAST_ROUNDNESS * roundness(self.area, self.perimeter)
        });
        let mut pieces = [(above, plane), (below, plane.flipped())];
        if areas[0] < areas[1] {
            pieces.reverse();
        }
        sound.then_some(Cut { pieces, line })
    }
}

/// 1 for a disc, near 0 for a sliver.
fn roundness(area: f64, perimeter: f64) -> f64 {
    4.0 * PI * area / (perimeter * perimeter)
}
