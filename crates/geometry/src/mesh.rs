//! The indexed triangle mesh.

use crate::{Motion, Point, Vector};

/// Why vertices and triangles do not make a mesh.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
pub enum MeshError {
    /// A coordinate is NaN or infinite.
    #[error("vertex {vertex} has a coordinate that is not a finite number")]
    NotFinite {
        /// The offending vertex, from 0.
        vertex: usize,
    },
    /// A triangle names a vertex that does not exist.
    #[error("triangle {triangle} uses vertex {vertex}, but there are only {vertices} vertices")]
    IndexOutOfRange {
        /// The offending triangle, from 0.
        triangle: usize,
        /// The index it uses.
        vertex: u32,
        /// How many vertices there are.
        vertices: usize,
    },
}

/// Triangles over finite vertices. Seen from outside, corners run anticlockwise.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct Mesh {
    vertices: Vec<Point>,
    triangles: Vec<[u32; 3]>,
}

impl Mesh {
    /// Checks that every coordinate is finite and every index is in range.
    pub fn new(vertices: Vec<Point>, triangles: Vec<[u32; 3]>) -> Result<Self, MeshError> {
        if let Some(vertex) = vertices.iter().position(|v| !v.iter().all(|x| x.is_finite())) {
            return Err(MeshError::NotFinite { vertex });
        }
        for (triangle, corners) in triangles.iter().enumerate() {
            if let Some(&vertex) = corners.iter().find(|&&v| v as usize >= vertices.len()) {
                return Err(MeshError::IndexOutOfRange {
                    triangle,
                    vertex,
                    vertices: vertices.len(),
                });
            }
        }
        Ok(Self { vertices, triangles })
    }

    /// The vertices, used or not.
    pub fn vertices(&self) -> &[Point] {
        &self.vertices
    }

    /// The vertex indices of each triangle.
    pub fn triangles(&self) -> &[[u32; 3]] {
        &self.triangles
    }

    /// The corners of one triangle.
    pub fn corners(&self, triangle: usize) -> [Point; 3] {
        self.triangles[triangle].map(|v| self.vertices[v as usize])
    }

    /// The mean of a triangle's corners.
    pub fn face_centre(&self, triangle: usize) -> Point {
        let [a, b, c] = self.corners(triangle);
        Point::from((a.coords + b.coords + c.coords) / 3.0)
    }

    /// The outward normal of a triangle, as long as its area.
    pub fn area_vector(&self, triangle: usize) -> Vector {
        let [a, b, c] = self.corners(triangle);
        (b - a).cross(&(c - a)) / 2.0
    }

    /// The sum of the triangles' areas.
    pub fn area(&self) -> f64 {
        (0..self.triangles.len()).map(|t| self.area_vector(t).norm()).sum()
    }

    /// This mesh after a rigid motion.
    pub fn moved(&self, motion: &Motion) -> Self {
        self.mapped(|v| motion * v)
    }

    /// The same triangles over mapped vertices. `map` must keep them finite.
    pub fn mapped(&self, map: impl FnMut(&Point) -> Point) -> Self {
        Self {
            vertices: self.vertices.iter().map(map).collect(),
            triangles: self.triangles.clone(),
        }
    }
}
