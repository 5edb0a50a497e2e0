//! Division of a mesh along the zero level of a signed distance.

use std::collections::HashMap;

use crate::section::Crossings;
use crate::topology::undirected;
use crate::{Mesh, Point, Split};

/// No edge is halved below this many tolerances. A corner is never straight, however near.
const SHORTEST: f64 = 12.0;
/// Ends the halving on a mesh or with a tolerance that is out of all proportion.
const MOST_ROUNDS: usize = 12;
/// A vertex within this many tolerances of the level lies on it, so that no sliver is cut.
const SNAP: f64 = 0.2;

impl Mesh {
    /// Divides the mesh where a signed `distance` is zero. Triangles near that curve are halved
    /// until it is followed to about `tolerance`. No point of the surface moves.
    pub fn split_where(&self, distance: impl Fn(&Point) -> f64, tolerance: f64) -> Split {
        let mut vertices = self.vertices().to_vec();
        let mut heights: Vec<f64> = vertices.iter().map(&distance).collect();
        let mut triangles = self.triangles().to_vec();
        let mut middles: HashMap<[u32; 2], Option<u32>> = HashMap::new();
        for _ in 0..MOST_ROUNDS {
            let known = vertices.len();
            let mut middle = |edge: [u32; 2]| {
                let [a, b] = edge.map(|vertex| vertex as usize);
                let length = (vertices[a] - vertices[b]).norm();
                if length < SHORTEST * tolerance || (heights[a] + heights[b]).abs() > 2.0 * length {
                    return None;
                }
                *middles.entry(undirected(edge)).or_insert_with(|| {
                    let point = nalgebra::center(&vertices[a], &vertices[b]);
                    let height = distance(&point);
                    let is_bent = (height - (heights[a] + heights[b]) / 2.0).abs() > tolerance;
                    (is_bent && height.abs() < length / 2.0).then(|| {
                        vertices.push(point);
                        heights.push(height);
                        vertices.len() as u32 - 1
                    })
                })
            };
            let mut finer = Vec::with_capacity(triangles.len());
            for &[a, b, c] in &triangles {
                divide([a, b, c], [[a, b], [b, c], [c, a]].map(&mut middle), &mut finer);
            }
            triangles = finer;
            if vertices.len() == known {
                break;
            }
        }
        heights.iter_mut().filter(|h| h.abs() < SNAP * tolerance).for_each(|height| *height = 0.0);
        let mesh = Self { vertices, triangles };
        mesh.split_at(Crossings::of_heights(&mesh, heights))
    }
}

/// Divides a triangle at the middles of its sides, each of which follows the corner of its index.
fn divide(corners: [u32; 3], middles: [Option<u32>; 3], out: &mut Vec<[u32; 3]>) {
    if let ([a, b, c], [Some(ab), Some(bc), Some(ca)]) = (corners, middles) {
        return out.extend([[a, ab, ca], [ab, b, bc], [ca, bc, c], [ab, bc, ca]]);
    }
    let Some((side, middle)) = (0..3).find_map(|side| Some((side, middles[side]?))) else {
        return out.push(corners);
    };
    let [a, b, c] = [0, 1, 2].map(|step| corners[(side + step) % 3]);
    divide([a, middle, c], [None, None, middles[(side + 2) % 3]], out);
    divide([middle, b, c], [None, middles[(side + 1) % 3], None], out);
}
