//! The edge of a sheet of bone, as points with normals.

use std::borrow::Borrow;

use calvaria_geometry::{Bvh, Closest, Motion, Point, Vector, barycentric};

use crate::Bone;

/// Triangles of this area, in mm², give a vertex a sound normal. They are sought so many rings out.
const STEADY: f64 = 1.0;
const RINGS: usize = 3;
/// No point of an edge stands for more than this length, in mm.
const SPACING: f64 = 1.0;

/// The middle of a short stretch of edge.
#[derive(Clone, Copy, Debug)]
pub struct EdgePoint {
    /// Where it is.
    pub point: Point,
    /// The bone's unit normal there.
    pub normal: Vector,
    /// The length of the stretch.
    pub length: f64,
    /// The unit direction along the bone that leads off it.
    pub(crate) outward: Vector,
    /// From the middle of the stretch to one end.
    pub(crate) half: Vector,
}

impl EdgePoint {
    /// The ends of the stretch.
    pub fn segment(&self) -> [Point; 2] {
        [self.point - self.half, self.point + self.half]
    }

    pub(crate) fn moved(&self, motion: &Motion) -> Self {
        Self {
            point: motion * self.point,
            normal: motion * self.normal,
            outward: motion * self.outward,
            half: motion * self.half,
            length: self.length,
        }
    }
}

/// A surface with normals that vary smoothly.
pub(crate) struct Sheet<S = Bvh> {
    pub surface: S,
    normals: Vec<Vector>,
}

impl<'a> Sheet<&'a Bvh> {
    /// A piece as it is bent, before its motion.
    pub fn of(bone: &Bone<'a>) -> Self {
        let sheet = Self::new(bone.shape());
        if bone.bent.is_some() { sheet.steadied() } else { sheet }
    }
}

impl<S: Borrow<Bvh>> Sheet<S> {
    pub fn new(surface: S) -> Self {
        Self { normals: surface.borrow().mesh().vertex_normals(), surface }
    }

    /// Bending can tip a sliver right over, so a vertex that has only slivers takes its normal from its neighbours.
    fn steadied(mut self) -> Self {
        let mesh = self.surface.borrow().mesh();
        let mut sums = vec![Vector::zeros(); self.normals.len()];
        for (face, corners) in mesh.triangles().iter().enumerate() {
            corners.iter().for_each(|&vertex| sums[vertex as usize] += mesh.area_vector(face));
        }
        for _ in 0..RINGS {
            let own = sums.clone();
            for corners in mesh.triangles() {
                let around: Vector = corners.iter().map(|&vertex| own[vertex as usize]).sum();
                let unsteady =
                    corners.iter().filter(|&&vertex| own[vertex as usize].norm() < STEADY);
                unsteady.for_each(|&vertex| sums[vertex as usize] += around);
            }
        }
        self.normals = sums.iter().map(|sum| sum.try_normalize(0.0).unwrap_or_default()).collect();
        self
    }

    /// Blended normals keep lines evenly spread at a distance from the facets.
    pub fn blend(&self, triangle: usize, weights: [f64; 3]) -> Vector {
        let corners = self.surface.borrow().mesh().triangles()[triangle].into_iter().zip(weights);
        corners.map(|(vertex, weight)| self.normals[vertex as usize] * weight).sum()
    }

    pub fn blend_at(&self, triangle: usize, point: &Point) -> Vector {
        let corners = self.surface.borrow().mesh().corners(triangle);
        self.blend(triangle, barycentric(point, &corners).unwrap_or([1.0; 3]))
    }

    pub fn normal_at(&self, on: &Closest) -> Vector {
        self.blend_at(on.triangle, &on.point).try_normalize(0.0).unwrap_or_default()
    }

    pub fn edge(&self) -> Vec<EdgePoint> {
        let mesh = self.surface.borrow().mesh();
        let mut edge = Vec::new();
        for (ring, line) in mesh.boundary_loops().iter().zip(mesh.boundaries()) {
            for (index, [from, to]) in line.segments().enumerate() {
                let normals =
                    [index, (index + 1) % ring.len()].map(|at| self.normals[ring[at] as usize]);
                let parts = ((to - from).norm() / SPACING).ceil();
                let half = (to - from) / parts / 2.0;
                edge.extend((0..parts as usize).filter_map(|part| {
                    let share = (part as f64 + 0.5) / parts;
                    let normal = normals[0].lerp(&normals[1], share).try_normalize(0.0)?;
                    let outward = half.cross(&normal).try_normalize(0.0)?;
                    let point = from.lerp(&to, share);
                    Some(EdgePoint { point, normal, length: 2.0 * half.norm(), outward, half })
                }));
            }
        }
        edge
    }
}
