//! Fewer triangles for the same sheet, by collapsing short edges onto one of their ends.

use calvaria_geometry::{Mesh, Point, Vector};

/// A new face must agree with the original normal at a corner to within this cosine.
const LEAST_ALIGNMENT: f64 = 0.8;
/// No new edge may be more than this many times the longest that is being removed.
const STRETCH: f64 = 2.2;
/// The boundary may move by this much in one collapse.
const BOUNDARY_SLACK: f64 = 0.25;

struct Sheet<'a> {
    points: &'a [Point],
    normals: Vec<Vector>,
    triangles: Vec<Option<[u32; 3]>>,
    /// The living faces at each vertex.
    fans: Vec<Vec<usize>>,
}

/// At most about `most` faces. Vertices stay on the surface, and the topology is kept.
pub(super) fn simplified(mesh: &Mesh, most: usize) -> Mesh {
    let mut fans = vec![Vec::new(); mesh.vertices().len()];
    for (face, corners) in mesh.triangles().iter().enumerate() {
        corners.iter().for_each(|&vertex| fans[vertex as usize].push(face));
    }
    let triangles = mesh.triangles().iter().copied().map(Some).collect();
    let mut sheet =
        Sheet { points: mesh.vertices(), normals: mesh.vertex_normals(), triangles, fans };
    let mut faces = mesh.triangles().len();
    let mut shortest = (mesh.area() / faces as f64).sqrt();
    let longest = 4.0 * (mesh.area() / most as f64).sqrt();
    while faces > most && shortest < longest {
        for vertex in 0..mesh.vertices().len() as u32 {
            if faces > most {
                faces -= sheet.remove(vertex, shortest);
            }
        }
        shortest *= 1.2;
    }
    let triangles = sheet.triangles.into_iter().flatten().collect();
    Mesh::new(mesh.vertices().to_vec(), triangles).expect("the same vertices").subset(|_| true)
}

impl Sheet<'_> {
    fn faces(&self, vertex: u32) -> impl Iterator<Item = [u32; 3]> {
        self.fans[vertex as usize].iter().filter_map(|&face| self.triangles[face])
    }

    /// Each neighbour, with the number of faces on the edge to it.
    fn neighbours(&self, vertex: u32) -> Vec<(u32, usize)> {
        let mut ends: Vec<u32> = self.faces(vertex).flatten().filter(|&v| v != vertex).collect();
        ends.sort_unstable();
        ends.chunk_by(|a, b| a == b).map(|uses| (uses[0], uses.len())).collect()
    }

    fn offset(&self, from: u32, to: u32) -> Vector {
        self.points[to as usize] - self.points[from as usize]
    }

    fn normal(&self, [a, b, c]: [u32; 3]) -> Vector {
        self.offset(a, b).cross(&self.offset(a, c)).try_normalize(1e-12).unwrap_or_default()
    }

    /// Moves a vertex onto a neighbour nearer than `limit`, if it can. Returns the faces lost.
    fn remove(&mut self, vertex: u32, limit: f64) -> usize {
        let around = self.neighbours(vertex);
        let mut near = around.iter().filter(|&&(target, _)| {
            self.offset(vertex, target).norm() < limit
                && around.iter().all(|end| self.offset(target, end.0).norm() < STRETCH * limit)
        });
        let Some(&(target, lost)) = near.find(|&&end| self.can_collapse(vertex, end, &around))
        else {
            return 0;
        };
        for face in std::mem::take(&mut self.fans[vertex as usize]) {
            let Some(corners) = self.triangles[face] else { continue };
            if corners.contains(&target) {
                self.triangles[face] = None;
                corners.iter().for_each(|&v| self.fans[v as usize].retain(|&f| f != face));
            } else {
                self.triangles[face] = Some(corners.map(|v| if v == vertex { target } else { v }));
                self.fans[target as usize].push(face);
            }
        }
        lost
    }

    fn can_collapse(
        &self,
        vertex: u32,
        (target, uses): (u32, usize),
        around: &[(u32, usize)],
    ) -> bool {
        let open: Vec<u32> = around.iter().filter(|end| end.1 != 2).map(|end| end.0).collect();
        let keeps_boundary = match open[..] {
            [] => true,
            [a, b] if uses == 1 && around.len() > 2 => {
                let chord = self.offset(a, b);
                self.offset(a, vertex).cross(&chord).norm() < BOUNDARY_SLACK * chord.norm()
            }
            _ => false,
        };
        let keeps_topology = || {
            let shared = |end: &(u32, usize)| around.iter().any(|own| own.0 == end.0);
            self.neighbours(target).into_iter().filter(shared).count() == uses
        };
        let keeps_facing = || {
            self.faces(vertex).filter(|corners| !corners.contains(&target)).all(|corners| {
                let moved = corners.map(|v| if v == vertex { target } else { v });
                let normal = self.normal(moved);
                normal.dot(&self.normal(corners)) > 0.0
                    && moved
                        .iter()
                        .any(|&v| self.normals[v as usize].dot(&normal) > LEAST_ALIGNMENT)
            })
        };
        keeps_boundary && keeps_topology() && keeps_facing()
    }
}
