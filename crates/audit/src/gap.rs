//! The widest bare disc, by branch and bound over the triangles of the ideal.

use std::cmp::Ordering;
use std::collections::BinaryHeap;

use calvaria_geometry::{Bvh, Mesh, Motion, Point, Polyline, Vector};

use crate::{Bone, Target};

/// The search ends once the radius is known to this, in mm.
const TOLERANCE: f64 = 0.05;

/// A part of a triangle of the ideal, in which no bare disc has a radius over `bound`.
struct Patch {
    bound: f64,
    triangle: usize,
    corners: [Point; 3],
}

impl Target {
    /// The diameter of the widest disc on the ideal that holds no bone, and no part of the rim or
    /// of a `forbidden` strip. It errs upwards, by at most 0.1 mm.
    pub fn widest_gap(&self, placed: &[Bone<'_>], forbidden: Option<&Mesh>) -> f64 {
        let strip = forbidden.map(Bvh::new);
        let strip = strip.iter().map(|surface| Bone { surface, motion: Motion::identity() });
        let cover: Vec<Bone<'_>> = placed.iter().copied().chain(strip).collect();
        let (ideal, fence) = (self.surface().mesh(), self.fence(&cover));

        let mut widest = 0.0;
        let mut open = BinaryHeap::new();
        let visit = |triangle, corners: [Point; 3], widest: &mut f64| {
            let centre = Point::from(corners.iter().map(|p| p.coords).sum::<Vector>() / 3.0);
            let extent = corners.iter().map(|p| (p - centre).norm()).fold(0.0, f64::max);
            let clear = fence.closest(&centre)?.distance;
            let is_bare = self.pieces_on(&self.normal_at(triangle, centre), &cover) == 0;
            if is_bare {
                *widest = widest.max(clear);
            }
            let bound = if is_bare { extent + clear } else { extent - clear };
            (bound > *widest + TOLERANCE).then_some(Patch { bound, triangle, corners })
        };
        for triangle in 0..ideal.triangles().len() {
            open.extend(visit(triangle, ideal.corners(triangle), &mut widest));
        }
        while let Some(Patch { bound, triangle, corners: [a, b, c] }) = open.pop()
            && bound > widest + TOLERANCE
        {
            let [ab, bc, ca] = [(a, b), (b, c), (c, a)].map(|(from, to)| from.lerp(&to, 0.5));
            for corners in [[a, ab, ca], [ab, b, bc], [ca, bc, c], [ab, bc, ca]] {
                open.extend(visit(triangle, corners, &mut widest));
            }
        }
        if widest > 0.0 { 2.0 * (widest + TOLERANCE) } else { 0.0 }
    }

    /// The rim, and the outline on the ideal of all bone within reach.
    fn fence(&self, cover: &[Bone<'_>]) -> Bvh {
        let outlines = cover.iter().flat_map(|bone| {
            let moved = bone.surface.mesh().moved(&bone.motion);
            let margin = |point: &Point| self.reach() - self.distance(point);
            moved.split_where(margin, TOLERANCE).above.boundaries()
        });
        let lines: Vec<Polyline> = outlines.chain(self.surface().mesh().boundaries()).collect();
        let foot = |point: Point| self.surface().closest(&point).map_or(point, |on| on.point);
        let segments = lines.iter().flat_map(Polyline::segments);
        Bvh::new(&Mesh::of_segments(segments.map(|ends| ends.map(foot))))
    }
}

impl Ord for Patch {
    fn cmp(&self, other: &Self) -> Ordering {
        self.bound.total_cmp(&other.bound)
    }
}

impl PartialOrd for Patch {
    fn partial_cmp(&self, other: &Self) -> Option<Ordering> {
        Some(self.cmp(other))
    }
}

impl PartialEq for Patch {
    fn eq(&self, other: &Self) -> bool {
        self.cmp(other).is_eq()
    }
}

impl Eq for Patch {}
