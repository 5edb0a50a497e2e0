//! Closest points on triangles.

use crate::{Bvh, Mesh, Point};

/// The point of a mesh that is nearest to another.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Closest {
    /// The point on the mesh.
    pub point: Point,
    /// A triangle that holds it.
    pub triangle: usize,
    /// How far away it is.
    pub distance: f64,
}

/// The corners' weights in a point's projection onto their plane; `None` if they span none.
#[inline]
pub fn barycentric(point: &Point, &[a, b, c]: &[Point; 3]) -> Option<[f64; 3]> {
    let (ab, ac, ap) = (b - a, c - a, point - a);
    let normal = ab.cross(&ac);
    let scale = normal.norm_squared();
    // Thinner than this, the normal is rounding noise.
    (scale > 1e-24 * ab.norm_squared() * ac.norm_squared()).then(|| {
        let (v, w) = (ap.cross(&ac).dot(&normal) / scale, ab.cross(&ap).dot(&normal) / scale);
        [1.0 - v - w, v, w]
    })
}

/// The point of a triangle, which may have no area, that is nearest to `point`.
#[inline]
pub fn closest_on_triangle(point: &Point, corners: &[Point; 3]) -> Point {
    let [a, b, c] = *corners;
    let weights = barycentric(point, corners).unwrap_or([-1.0; 3]);
    // Only an edge that has the point on its outer side can hold the answer.
    let mut best = (f64::INFINITY, a + (b - a) * weights[1] + (c - a) * weights[2]);
    for (weight, (from, to)) in weights.into_iter().zip([(b, c), (c, a), (a, b)]) {
        if weight < 0.0 {
            let edge = to - from;
            let share = edge.dot(&(point - from)) / edge.norm_squared().max(f64::MIN_POSITIVE);
            let on_edge = from + edge * share.clamp(0.0, 1.0);
            let squared = (on_edge - point).norm_squared();
            if squared < best.0 {
                best = (squared, on_edge);
            }
        }
    }
    best.1
}

impl Mesh {
    /// The closest point, by trying each triangle: the twin of [`crate::Bvh::closest`].
    pub fn closest(&self, point: &Point) -> Option<Closest> {
        let candidates = (0..self.triangles().len()).map(|triangle| {
            let found = closest_on_triangle(point, &self.corners(triangle));
            Closest { point: found, triangle, distance: (found - point).norm() }
        });
        candidates.min_by(|a, b| a.distance.total_cmp(&b.distance))
    }
}

impl Bvh {
    /// Where the nearest point of this surface is on `copy`, whose triangles match its own one for one.
    pub fn carry(&self, point: &Point, copy: &Mesh) -> Option<Point> {
        let on = self.closest(point)?;
        let corners = self.mesh().corners(on.triangle);
        let images = copy.corners(on.triangle);
        // A triangle without area is as good as its longest side.
        let along_side = || {
            let length = |side: &usize| (corners[(side + 1) % 3] - corners[*side]).norm();
            let side = (0..3).max_by(|a, b| length(a).total_cmp(&length(b))).unwrap_or_default();
            let share = (on.point - corners[side]).norm() / length(&side).max(f64::MIN_POSITIVE);
            images[side].lerp(&images[(side + 1) % 3], share)
        };
        let blend = |[_, v, w]: [f64; 3]| {
            images[0] + (images[1] - images[0]) * v + (images[2] - images[0]) * w
        };
        Some(barycentric(&on.point, &corners).map_or_else(along_side, blend))
    }
}
