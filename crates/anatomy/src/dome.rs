//! An even triangulation of the upper unit hemisphere, with any exact number of faces.
//!
//! Its connectivity depends on that number alone, so no rounding in an input can change it.

use std::f64::consts::{FRAC_PI_2, TAU};

use calvaria_geometry::{Mesh, Point, Vector};

/// Rings of vertices around a pole. The last ring is the rim, at z = 0.
pub(crate) struct Dome {
    pub directions: Vec<Vector>,
    pub triangles: Vec<[u32; 3]>,
    /// The first vertex of the rim.
    pub rim: usize,
}

#[derive(Clone, Copy)]
struct Ring {
    first: usize,
    size: usize,
    phase: f64,
}

impl Ring {
    fn vertex(self, step: usize) -> u32 {
        (self.first + step % self.size) as u32
    }

    /// The fraction of a full turn at which a vertex lies.
    fn turn(self, step: f64) -> f64 {
        (step + self.phase) / self.size as f64
    }
}

impl Dome {
    /// `faces` must be at least 4.
    pub fn new(faces: usize) -> Self {
        let sizes = ring_sizes(faces);
        let mut dome = Self { directions: vec![Vector::z()], triangles: Vec::new(), rim: 0 };
        let mut inner = None;
        for (index, &size) in sizes.iter().enumerate() {
            // Quarter steps stagger the rings and keep their vertices off the midline.
            let phase = if index % 2 == 0 { 0.25 } else { -0.25 };
            let ring = Ring { first: dome.directions.len(), size, phase };
            let elevation = FRAC_PI_2 * (sizes.len() - 1 - index) as f64 / sizes.len() as f64;
            let (z, radius) = elevation.sin_cos();
            dome.directions.extend((0..size).map(|step| {
                let (sine, cosine) = (TAU * ring.turn(step as f64)).sin_cos();
                Vector::new(radius * sine, -radius * cosine, z)
            }));
            match inner.replace(ring) {
                Some(inner) => dome.stitch(inner, ring),
                None => dome
                    .triangles
                    .extend((0..size).map(|step| [0, ring.vertex(step), ring.vertex(step + 1)])),
            }
            dome.rim = ring.first;
        }
        dome
    }

    /// Joins two rings, always by the shorter diagonal.
    fn stitch(&mut self, inner: Ring, outer: Ring) {
        let (mut i, mut o) = (0, 0);
        while i < inner.size || o < outer.size {
            let outer_first = outer.turn(o as f64 + 0.5) <= inner.turn(i as f64 + 0.5);
            if i == inner.size || (o < outer.size && outer_first) {
                self.triangles.push([inner.vertex(i), outer.vertex(o), outer.vertex(o + 1)]);
                o += 1;
            } else {
                self.triangles.push([inner.vertex(i), outer.vertex(o), inner.vertex(i + 1)]);
                i += 1;
            }
        }
    }

    /// These triangles over one finite point for each direction.
    pub fn mesh(&self, points: Vec<Point>) -> Mesh {
        Mesh::new(points, self.triangles.clone()).expect("one finite point for each direction")
    }

    /// The vertices joined to each vertex by an edge.
    pub fn neighbours(&self) -> Vec<Vec<usize>> {
        let mut neighbours = vec![Vec::new(); self.directions.len()];
        for corners in &self.triangles {
            let [a, b, c] = corners.map(|vertex| vertex as usize);
            for (from, to) in [(a, b), (b, a), (b, c), (c, b), (c, a), (a, c)] {
                if !neighbours[from].contains(&to) {
                    neighbours[from].push(to);
                }
            }
        }
        neighbours
    }
}

/// An inner ring adds two faces a vertex and the rim one, so the rim can take up the remainder.
fn ring_sizes(faces: usize) -> Vec<usize> {
    let row_height = (TAU * 3f64.sqrt() / faces as f64).sqrt();
    let rings = ((FRAC_PI_2 / row_height).round() as usize).max(1);
    let radii: Vec<f64> =
        (1..rings).map(|ring| (FRAC_PI_2 * ring as f64 / rings as f64).sin()).collect();
    let density = faces as f64 / (2.0 * radii.iter().sum::<f64>() + 1.0);
    let (mut sizes, mut wanted, mut used) = (Vec::new(), 0.0, 0);
    for radius in radii {
        wanted += density * radius;
        let size = ((wanted + 0.4) as usize - used).max(3);
        sizes.push(size);
        used += size;
    }
    sizes.push(faces - 2 * used);
    sizes
}

#[cfg(test)]
mod tests {
    use std::collections::HashSet;

    use super::*;

    #[test]
    fn every_count_gives_an_outward_disc_with_exactly_that_many_faces() {
        for faces in (4..400).chain([999, 2500, 4001]) {
            let dome = Dome::new(faces);
            let mesh = dome.mesh(dome.directions.iter().map(|&d| Point::from(d)).collect());
            assert_eq!(mesh.triangles().len(), faces);
            assert!((0..faces).all(|f| mesh.area_vector(f).dot(&mesh.face_centre(f).coords) > 0.0));
            let edges: HashSet<_> =
                dome.triangles.iter().flat_map(|&[a, b, c]| [(a, b), (b, c), (c, a)]).collect();
            assert_eq!(edges.len(), 3 * faces);
            let open = edges.iter().filter(|&&(a, b)| !edges.contains(&(b, a))).count();
            assert_eq!(open, dome.directions.len() - dome.rim, "{faces} faces");
        }
    }
}
