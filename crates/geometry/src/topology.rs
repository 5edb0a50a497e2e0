//! What the shared edges of a mesh say: its parts and its boundary.

use crate::mesh::UNUSED;
use crate::polyline::{Chain, chains};
use crate::{Mesh, Polyline};

/// An edge as one of its triangles runs through it.
#[derive(Clone, Copy, Default)]
pub(crate) struct Side {
    pub(crate) ends: [u32; 2],
    pub(crate) triangle: u32,
}

/// Names an edge whichever way it runs.
pub(crate) fn undirected([a, b]: [u32; 2]) -> [u32; 2] {
    [a.min(b), a.max(b)]
}

/// The sides of all triangles, grouped by edge.
pub(crate) struct Edges {
    sides: Vec<Side>,
    triangles: usize,
}

impl Edges {
    /// A counting sort by the lower vertex, so the time is linear.
    pub(crate) fn of(mesh: &Mesh) -> Self {
        let all = || {
            let sides = (0..).zip(mesh.triangles()).flat_map(|(triangle, &[a, b, c])| {
                [[a, b], [b, c], [c, a]].map(|ends| Side { ends, triangle })
            });
            sides.filter(|side| side.ends[0] != side.ends[1])
        };
        let bucket = |side: &Side| undirected(side.ends)[0] as usize;
        let mut next = vec![0; mesh.vertices().len() + 1];
        all().for_each(|side| next[bucket(&side) + 1] += 1);
        (1..next.len()).for_each(|vertex| next[vertex] += next[vertex - 1]);
        let mut sides = vec![Side::default(); next[next.len() - 1]];
        all().for_each(|side| {
            sides[next[bucket(&side)]] = side;
            next[bucket(&side)] += 1;
        });
        let mut start = 0;
        for end in next {
            sides[start..end].sort_by_key(|side| undirected(side.ends)[1]);
            start = end;
        }
        Self { sides, triangles: mesh.triangles().len() }
    }

    /// For each edge, the sides that lie on it.
    pub(crate) fn iter(&self) -> impl Iterator<Item = &[Side]> {
        self.sides.chunk_by(|a, b| undirected(a.ends) == undirected(b.ends))
    }

    /// The triangles of each part that hangs together across the edges that `joins` accepts.
    pub(crate) fn parts(&self, joins: impl Fn([u32; 2]) -> bool) -> Vec<Vec<usize>> {
        fn root(parents: &mut [usize], mut node: usize) -> usize {
            while parents[node] != node {
                parents[node] = parents[parents[node]];
                node = parents[node];
            }
            node
        }
        let mut parents: Vec<_> = (0..self.triangles).collect();
        for sides in self.iter().filter(|sides| joins(undirected(sides[0].ends))) {
            for side in &sides[1..] {
                let [a, b] = [&sides[0], side].map(|s| root(&mut parents, s.triangle as usize));
                parents[a.max(b)] = a.min(b);
            }
        }
        // A root is its part's first triangle, so it is labelled before the others need it.
        let (mut parts, mut labels) = (Vec::new(), vec![0; self.triangles]);
        for triangle in 0..self.triangles {
            let first = root(&mut parents, triangle);
            if first == triangle {
                labels[first] = parts.len();
                parts.push(Vec::new());
            }
            parts[labels[first]].push(triangle);
        }
        parts
    }
}

impl Mesh {
    /// The parts that hang together by edges, largest area first.
    pub fn components(&self) -> Vec<Self> {
        let mut scratch = vec![UNUSED; self.vertices().len()];
        let parts = Edges::of(self).parts(|_| true).into_iter();
        let meshes = parts.map(|part| self.gathered(part, &mut scratch));
        let mut parts: Vec<_> = meshes.map(|mesh| (mesh.area(), mesh)).collect();
        parts.sort_by(|a, b| b.0.total_cmp(&a.0));
        parts.into_iter().map(|(_, mesh)| mesh).collect()
    }

    /// The vertices along each run of edges that have one triangle only, longest first.
    /// Seen from outside, the surface lies on the left.
    pub fn boundary_loops(&self) -> Vec<Vec<u32>> {
        self.boundary_chains().into_iter().map(|chain| chain.nodes).collect()
    }

    /// [`Self::boundary_loops`] as curves.
    pub fn boundaries(&self) -> Vec<Polyline> {
        self.boundary_chains().iter().map(|chain| chain.polyline(self.vertices())).collect()
    }

    fn boundary_chains(&self) -> Vec<Chain> {
        let edges = Edges::of(self);
        let open: Vec<_> = edges.iter().filter(|s| s.len() == 1).map(|s| s[0].ends).collect();
        chains(&open, self.vertices())
    }
}
