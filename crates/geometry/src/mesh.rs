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
    pub(crate) vertices: Vec<Point>,
    pub(crate) triangles: Vec<[u32; 3]>,
}

impl Mesh {
    /// Checks that every coordinate is finite and every index is in range.
    pub fn new(vertices: Vec<Point>, triangles: Vec<[u32; 3]>) -> Result<Self, MeshError> {
        if let Some(vertex) = vertices.iter().position(|v| !v.iter().all(|x| x.is_finite())) {
            return Err(MeshError::NotFinite { vertex });
        }
        for (triangle, corners) in triangles.iter().enumerate() {
            if let Some(&vertex) = corners.iter().find(|&&v| v as usize >= vertices.len()) {
                let vertices = vertices.len();
                return Err(MeshError::IndexOutOfRange { triangle, vertex, vertices });
            }
        }
        Ok(Self { vertices, triangles })
    }

    /// The vertices, used or not.
    #[inline]
    pub fn vertices(&self) -> &[Point] {
        &self.vertices
    }

    /// The vertex indices of each triangle.
    #[inline]
    pub fn triangles(&self) -> &[[u32; 3]] {
        &self.triangles
    }

    /// The corners of one triangle.
    #[inline]
    pub fn corners(&self, triangle: usize) -> [Point; 3] {
        let [a, b, c] = self.triangles[triangle];
        [self.vertices[a as usize], self.vertices[b as usize], self.vertices[c as usize]]
    }

    /// The mean of a triangle's corners.
    #[inline]
    pub fn face_centre(&self, triangle: usize) -> Point {
        let [a, b, c] = self.corners(triangle);
        Point::from((a.coords + b.coords + c.coords) / 3.0)
    }

    /// The outward normal of a triangle, as long as its area.
    #[inline]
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
        let vertices = self.vertices.iter().map(map).collect();
        Self { vertices, triangles: self.triangles.clone() }
    }

    /// The same surface seen from its other side.
    pub fn flipped(&self) -> Self {
        let triangles = self.triangles.iter().map(|&[a, b, c]| [a, c, b]).collect();
        Self { vertices: self.vertices.clone(), triangles }
    }

    /// The triangles that `keep` accepts, in order, over only the vertices that they use.
    pub fn subset(&self, mut keep: impl FnMut(usize) -> bool) -> Self {
        let kept = (0..self.triangles.len()).filter(|&triangle| keep(triangle));
        self.gathered(kept, &mut vec![UNUSED; self.vertices.len()])
    }

    /// Several meshes as one. Vertices that coincide stay apart.
    pub fn merged<'a>(meshes: impl IntoIterator<Item = &'a Self>) -> Self {
        let mut whole = Self::default();
        for mesh in meshes {
            let offset = whole.vertices.len() as u32;
            whole.vertices.extend(&mesh.vertices);
            whole.triangles.extend(mesh.triangles.iter().map(|t| t.map(|v| v + offset)));
        }
        whole
    }

    /// A parametric surface over the unit square, two triangles a cell. `surface` must be finite.
    pub fn grid(columns: u32, rows: u32, mut surface: impl FnMut(f64, f64) -> Point) -> Self {
        let share = |step: u32, steps: u32| f64::from(step) / f64::from(steps.max(1));
        let mut mesh = Self::default();
        for row in 0..=rows {
            for column in 0..=columns {
                let (here, up) = (mesh.vertices.len() as u32, columns + 1);
                mesh.vertices.push(surface(share(column, columns), share(row, rows)));
                if row < rows && column < columns {
                    mesh.triangles.push([here, here + 1, here + up + 1]);
                    mesh.triangles.push([here, here + up + 1, here + up]);
                }
            }
        }
        mesh
    }

    /// Finite segments as triangles without area, so that a [`crate::Bvh`] can find the nearest.
    pub fn of_segments(segments: impl IntoIterator<Item = [Point; 2]>) -> Self {
        let vertices: Vec<Point> = segments.into_iter().flatten().collect();
        let starts = (0..vertices.len() as u32).step_by(2);
        Self { triangles: starts.map(|from| [from, from + 1, from + 1]).collect(), vertices }
    }

    /// The given triangles as a mesh. `renumbered` is scratch space, [`UNUSED`] before and after,
    /// so that many small parts cost no more than one large one.
    pub(crate) fn gathered(
        &self,
        triangles: impl IntoIterator<Item = usize>,
        renumbered: &mut [u32],
    ) -> Self {
        let mut used = Vec::new();
        let mut renumber = |vertex: u32| {
            let slot = &mut renumbered[vertex as usize];
            if *slot == UNUSED {
                *slot = used.len() as u32;
                used.push(vertex as usize);
            }
            *slot
        };
        let triangles =
            triangles.into_iter().map(|t| self.triangles[t].map(&mut renumber)).collect();
        used.iter().for_each(|&vertex| renumbered[vertex] = UNUSED);
        Self { vertices: used.iter().map(|&vertex| self.vertices[vertex]).collect(), triangles }
    }
}

/// Marks a vertex that has no new number yet.
pub(crate) const UNUSED: u32 = u32::MAX;
