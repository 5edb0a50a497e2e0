//! The widest bare disc, by branch and bound over the triangles of the ideal.

use std::cmp::Ordering;
use std::collections::BinaryHeap;

use calvaria_geometry::{Bvh, Mesh, Motion, Point, Polyline, Ray, Vector};

use crate::bone::Laid;
use crate::{Bone, Target};

/// The search ends once the radius is known to this, in mm.
const TOLERANCE: f64 = 0.05;
/// The front of the forehead is this share of the ideal's length.
const FOREHEAD: f64 = 0.2;

/// A part of a triangle of the ideal, in which no bare disc has a radius over `bound`.
struct Patch {
    bound: f64,
    triangle: usize,
    corners: [Point; 3],
}

/// A part of the ideal with no bone over it.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Disc {
    /// Its centre.
    pub centre: Point,
    /// The ideal's outward unit normal there.
    pub normal: Vector,
    /// Its diameter.
    pub diameter: f64,
}

/// The widest bare discs, if anything is bare.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Gaps {
    /// On the whole ideal.
    pub widest: Option<Disc>,
    /// Of those whose centre is on the front of the forehead.
    pub forehead: Option<Disc>,
}

impl Target {
    /// The y from which the ideal is the front of the forehead.
    pub fn forehead(&self) -> f64 {
        let [low, high] = self.surface().mesh().bounds().unwrap_or_default();
        high.y - FOREHEAD * (high.y - low.y)
    }

    /// The widest discs on the ideal that hold no bone, and no part of the rim or of what is
    /// `closed`. Their diameters err upwards, by at most 0.1 mm.
    pub fn gaps(&self, placed: &[Bone<'_>], closed: Option<&Mesh>) -> Gaps {
        let closed = closed.map(Bvh::new);
        let closed = closed.iter().map(|surface| Bone::rigid(surface, Motion::identity()));
        let cover: Vec<Bone<'_>> = placed.iter().copied().chain(closed).collect();
        let fence = self.fence(&cover);
        let cover = Laid::all(&cover);
        Gaps {
            widest: self.widest_disc(&cover, &fence, f64::MIN),
            forehead: self.widest_disc(&cover, &fence, self.forehead()),
        }
    }

    /// Looks at the triangles that reach further forward than `from`.
    fn widest_disc(&self, cover: &[Laid<'_>], fence: &Bvh, from: f64) -> Option<Disc> {
        let ideal = self.surface().mesh();
        let mut widest = 0.0;
        let mut open = BinaryHeap::new();
        let mut disc = None;
        let mut visit = |triangle, corners: [Point; 3], widest: &mut f64| {
            let centre = Point::from(corners.iter().map(|p| p.coords).sum::<Vector>() / 3.0);
            let extent = corners.iter().map(|p| (p - centre).norm()).fold(0.0, f64::max);
            let clear = fence.closest(&centre)?.distance;
            let normal = Ray::new(centre, self.sheet.blend_at(triangle, &centre));
            let is_bare = self.pieces_on(&normal, cover) == 0;
            if is_bare && clear > *widest {
                *widest = clear;
                let diameter = 2.0 * (clear + TOLERANCE);
                disc = Some(Disc { centre, normal: normal.direction(), diameter });
            }
            let bound = if is_bare { extent + clear } else { extent - clear };
            (bound > *widest + TOLERANCE).then_some(Patch { bound, triangle, corners })
        };
        let is_searched = |&triangle: &usize| ideal.corners(triangle).iter().any(|p| p.y > from);
        for triangle in (0..ideal.triangles().len()).filter(is_searched) {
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
        disc
    }

    /// The rim, and the outline on the ideal of all bone within reach.
    fn fence(&self, cover: &[Bone<'_>]) -> Bvh {
        let outlines = cover.iter().flat_map(|bone| {
            let moved = bone.placed();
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

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_disc_lies_midway_between_bone_and_what_is_forbidden() {
        let band = |from: f64, to: f64, z: f64| {
            Mesh::grid(4, 4, |u, v| Point::new(from + (to - from) * u, 100.0 * v, z))
        };
        let target = Target::new(&band(0.0, 100.0, 0.0), 25.0, |_| false);
        let surfaces = [band(8.0, 40.0, 1.0), band(70.0, 100.0, -2.0)].map(|mesh| Bvh::new(&mesh));
        let bones = surfaces.each_ref().map(|surface| Bone::rigid(surface, Motion::identity()));
        let strip = band(38.0, 58.0, 0.0);
        for (forbidden, middle) in [(None, 55.0), (Some(&strip), 64.0)] {
            let disc = target.gaps(&bones, forbidden).widest.unwrap();
            assert!((disc.centre.x - middle).abs() < 0.2 && disc.normal.z > 0.99, "{disc:?}");
        }
    }

    #[test]
    fn only_a_gap_at_the_front_is_on_the_forehead() {
        let band = |from: f64, to: f64| {
            Mesh::grid(4, 50, |u, v| Point::new(100.0 * u, from + (to - from) * v, 0.0))
        };
        let target = Target::new(&band(0.0, 100.0), 25.0, |_| false);
        let surfaces = [band(20.0, 85.0), band(94.0, 100.0)].map(|mesh| Bvh::new(&mesh));
        let bones = surfaces.each_ref().map(|surface| Bone::rigid(surface, Motion::identity()));
        let Gaps { widest, forehead } = target.gaps(&bones, None);
        assert!((widest.unwrap().diameter - 20.0).abs() < 0.11);
        assert!((forehead.unwrap().diameter - 9.0).abs() < 0.11);
    }
}
