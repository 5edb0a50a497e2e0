//! Midpoint quadrature over a mesh.

use calvaria_geometry::{Mesh, Point};

/// The middle of a small part of a triangle.
pub(crate) struct Sample {
    pub triangle: usize,
    /// The weight of each corner of the triangle.
    pub weights: [f64; 3],
    pub point: Point,
    pub area: f64,
}

impl Sample {
    /// The same place on a mesh with matching triangles.
    pub fn on(&self, copy: &Mesh) -> Point {
        let [a, b, c] = copy.corners(self.triangle);
        a + (b - a) * self.weights[1] + (c - a) * self.weights[2]
    }
}

/// Divides each triangle into n² equal ones, with n the least that keeps them within `largest`.
pub(crate) fn samples(mesh: &Mesh, largest: f64) -> impl Iterator<Item = Sample> {
    (0..mesh.triangles().len()).flat_map(move |triangle| {
        let [a, b, c] = mesh.corners(triangle);
        let area = mesh.area_vector(triangle).norm();
        let parts = (area / largest).sqrt().ceil() as usize;
        middles(parts).map(move |[u, v]| Sample {
            triangle,
            weights: [1.0 - u - v, u, v],
            point: a + (b - a) * u + (c - a) * v,
            area: area / (parts * parts) as f64,
        })
    })
}

/// Each row holds upright and inverted triangles in turn.
fn middles(parts: usize) -> impl Iterator<Item = [f64; 2]> {
    (0..parts).flat_map(move |row| {
        (0..2 * (parts - row) - 1).map(move |place| {
            let offset = (1 + place % 2) as f64 / 3.0;
            [row, place / 2].map(|index| (index as f64 + offset) / parts as f64)
        })
    })
}
