//! Exact division of a mesh by a plane.

use std::collections::HashSet;

use crate::mesh::UNUSED;
use crate::polyline::{Chain, chains};
use crate::section::Crossings;
use crate::topology::{Edges, undirected};
use crate::{Mesh, Plane, Point, Polyline};

/// A mesh in two. The areas add up to the whole.
#[derive(Clone, Debug, PartialEq)]
pub struct Split {
    /// What lies on the upper side of the cut, with any triangles in the plane itself.
    pub above: Mesh,
    /// The rest.
    pub below: Mesh,
    /// The curves along which the two met, longest first.
    pub cut: Vec<Polyline>,
}

/// A mesh whose triangles have been divided so that none crosses a plane.
struct Scored {
    mesh: Mesh,
    above: Vec<bool>,
    /// The edges between an upper and a lower triangle, joined up.
    seams: Vec<Chain>,
}

impl Scored {
    fn new(mesh: &Mesh, mut crossings: Crossings<'_>) -> Self {
        let first_new = mesh.vertices().len() as u32;
        let (mut triangles, mut above) = (Vec::new(), Vec::new());
        let mut polygon = Vec::new();
        for &corners in mesh.triangles() {
            let heights = corners.map(|vertex| crossings.height(vertex));
            let [rises, sinks] = [1.0, -1.0].map(|sign| heights.iter().any(|h| h * sign > 0.0));
            if !(rises && sinks) {
                triangles.push(corners);
                above.push(!sinks);
                continue;
            }
            for sign in [1.0, -1.0] {
                polygon.clear();
                for (here, next) in [(0, 1), (1, 2), (2, 0)] {
                    if heights[here] * sign >= 0.0 {
                        polygon.push(corners[here]);
                    }
                    if heights[here] * heights[next] < 0.0 {
                        polygon.push(first_new + crossings.on([corners[here], corners[next]]));
                    }
                }
                for pair in polygon[1..].windows(2) {
                    triangles.push([polygon[0], pair[0], pair[1]]);
                    above.push(sign > 0.0);
                }
            }
        }
        let level = |vertex: &u32| *vertex >= first_new || crossings.height(*vertex) == 0.0;
        let level_edges = |side: bool| {
            let on_side = triangles.iter().zip(&above).filter(move |(_, above)| **above == side);
            let edges = on_side.flat_map(|(&[a, b, c], _)| [[a, b], [b, c], [c, a]]);
            edges.filter(|edge| edge[0] != edge[1] && edge.iter().all(level))
        };
        let mut lower: HashSet<_> = level_edges(false).map(undirected).collect();
        let seam: Vec<_> = level_edges(true).filter(|&e| lower.remove(&undirected(e))).collect();
        let vertices = [mesh.vertices(), &crossings.points].concat();
        Self { seams: chains(&seam, &vertices), mesh: Mesh { vertices, triangles }, above }
    }
}

impl Mesh {
    /// Divides the mesh wherever a plane meets it. Either side may be empty or in several parts.
    pub fn split(&self, plane: &Plane) -> Split {
        self.split_at(Crossings::new(self, plane))
    }

    /// The same surface in one piece, with edges wherever a plane meets it.
    pub fn scored(&self, plane: &Plane) -> Self {
        Scored::new(self, Crossings::new(self, plane)).mesh
    }

    pub(crate) fn split_at(&self, crossings: Crossings<'_>) -> Split {
        let Scored { mesh, above, seams } = Scored::new(self, crossings);
        Split {
            above: mesh.subset(|triangle| above[triangle]),
            below: mesh.subset(|triangle| !above[triangle]),
            cut: seams.iter().map(|seam| seam.polyline(mesh.vertices())).collect(),
        }
    }

    /// Divides the mesh only along the section that runs between two points of its boundary.
    /// `None` unless there is one, and it leaves exactly two connected parts.
    pub fn split_between(&self, plane: &Plane, from: &Point, to: &Point) -> Option<Split> {
        let Scored { mesh, above, seams } = Scored::new(self, Crossings::new(self, plane));
        let tolerance = 1e-6 * (to - from).norm();
        let near =
            |node: u32, end: &Point| (mesh.vertices()[node as usize] - end).norm() <= tolerance;
        let seam = seams.iter().find(|seam| match seam.nodes[..] {
            [a, .., b] => near(a, from) && near(b, to) || near(a, to) && near(b, from),
            _ => false,
        })?;
        let severed: HashSet<_> = seam.nodes.windows(2).map(|e| undirected([e[0], e[1]])).collect();
        let mut on_seam = vec![false; mesh.vertices().len()];
        seam.nodes.iter().for_each(|&node| on_seam[node as usize] = true);
        let is_severed = |edge: [u32; 2]| on_seam[edge[0] as usize] && severed.contains(&edge);

        let edges = Edges::of(&mesh);
        let mut parts: [_; 2] = edges.parts(|edge| !is_severed(edge)).try_into().ok()?;
        let across = edges.iter().find(|sides| is_severed(undirected(sides[0].ends)))?;
        let [one, other] = [across.first()?, across.last()?].map(|side| side.triangle as usize);
        let in_first = |triangle| parts[0].binary_search(&triangle).is_ok();
        if in_first(one) == in_first(other) {
            return None;
        }
        if in_first(one) != above[one] {
            parts.reverse();
        }
        let mut scratch = vec![UNUSED; mesh.vertices().len()];
        let [above, below] = parts.map(|part| mesh.gathered(part, &mut scratch));
        Some(Split { above, below, cut: vec![seam.polyline(mesh.vertices())] })
    }
}
