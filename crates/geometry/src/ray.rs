//! Rays, and the watertight test of Woop, Benthin and Wald (2013).

use std::ops::RangeInclusive;

use crate::{Mesh, Point, Vector};

/// A directed line. Each query names the span of distances that counts, so it is also a segment.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Ray {
    origin: Point,
    direction: Vector,
    /// The coordinate axes, the one nearest the direction last.
    axes: [usize; 3],
    /// Takes the direction to that last axis.
    shear: [f64; 3],
}

/// Where a ray meets a triangle.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Hit {
    /// From the ray's origin; negative behind it.
    pub distance: f64,
    /// The point met.
    pub point: Point,
    /// The triangle met.
    pub triangle: usize,
}

impl Ray {
    /// The direction may have any length. If it is zero, the ray meets nothing.
    pub fn new(origin: Point, direction: Vector) -> Self {
        let direction = direction.normalize();
        let z = direction.iamax();
        let axes @ [x, y, _] = [(z + 1) % 3, (z + 2) % 3, z];
        let shear = [direction[x], direction[y], 1.0].map(|part| part / direction[z]);
        Self { origin, direction, axes, shear }
    }

    /// The ray from one point through another.
    pub fn towards(origin: Point, target: Point) -> Self {
        Self::new(origin, target - origin)
    }

    /// Where distances are measured from.
    #[inline]
    pub fn origin(&self) -> Point {
        self.origin
    }

    /// The unit direction.
    #[inline]
    pub fn direction(&self) -> Vector {
        self.direction
    }

    /// The point at a distance.
    #[inline]
    pub fn at(&self, distance: f64) -> Point {
        self.origin + self.direction * distance
    }

    /// The distance at which the whole line crosses a triangle, from either side, edges included.
    /// Neighbours judge their shared edge by the same products, so no line slips between them.
    #[inline]
    pub fn crossing(&self, corners: &[Point; 3]) -> Option<f64> {
        let [x, y, z] = self.axes;
        let sheared = |corner: &Point| {
            let along = |axis: usize| corner[axis] - self.origin[axis];
            [along(x) - self.shear[0] * along(z), along(y) - self.shear[1] * along(z), along(z)]
        };
        let (a, b, c) = (sheared(&corners[0]), sheared(&corners[1]), sheared(&corners[2]));
        let side = |p: [f64; 3], q: [f64; 3]| p[0] * q[1] - p[1] * q[0];
        let (u, v, w) = (side(b, c), side(c, a), side(a, b));
        let inside = (u >= 0.0 && v >= 0.0 && w >= 0.0) || (u <= 0.0 && v <= 0.0 && w <= 0.0);
        let sum = u + v + w;
        (inside && sum != 0.0).then(|| (u * a[2] + v * b[2] + w * c[2]) / sum * self.shear[2])
    }

    #[inline]
    pub(crate) fn hit(
        &self,
        mesh: &Mesh,
        triangle: usize,
        span: &RangeInclusive<f64>,
    ) -> Option<Hit> {
        let distance = self.crossing(&mesh.corners(triangle)).filter(|d| span.contains(d))?;
        Some(Hit { distance, point: self.at(distance), triangle })
    }
}

pub(crate) fn ascending(mut hits: Vec<Hit>) -> Vec<Hit> {
    hits.sort_by(|a, b| a.distance.total_cmp(&b.distance).then(a.triangle.cmp(&b.triangle)));
    hits
}

impl Mesh {
    /// Every hit within a span, ascending, by trying each triangle: the twin of [`crate::Bvh::hits`].
    pub fn hits(&self, ray: &Ray, span: RangeInclusive<f64>) -> Vec<Hit> {
        ascending((0..self.triangles().len()).filter_map(|t| ray.hit(self, t, &span)).collect())
    }
}
