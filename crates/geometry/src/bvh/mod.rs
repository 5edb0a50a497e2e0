//! A bounding volume hierarchy for rays and closest points.

mod build;
mod node;

use std::ops::{Range, RangeInclusive};

use self::node::{Content, Node};
use crate::ray::ascending;
use crate::{Closest, Hit, Mesh, Point, Polyline, Ray, closest_on_triangle};

/// A mesh with a tree of boxes over its triangles.
#[derive(Clone, Debug)]
pub struct Bvh {
    mesh: Mesh,
    /// The triangles, leaf by leaf.
    order: Vec<u32>,
    /// Depth first, so an inner node's first child follows it.
    nodes: Vec<Node>,
}

impl Bvh {
    /// Builds the tree over a copy of the mesh, in the time of one sort.
    pub fn new(mesh: &Mesh) -> Self {
        let (order, nodes) = build::tree(mesh);
        Self { mesh: mesh.clone(), order, nodes }
    }

    /// For the distance to a mesh's edge.
    pub fn of_outline(mesh: &Mesh) -> Self {
        Self::new(&Mesh::of_segments(mesh.boundaries().iter().flat_map(Polyline::segments)))
    }

    /// The mesh that is searched.
    pub fn mesh(&self) -> &Mesh {
        &self.mesh
    }

    /// Every hit within a span, ascending. A shared edge gives one for each of its triangles.
    pub fn hits(&self, ray: &Ray, span: RangeInclusive<f64>) -> Vec<Hit> {
        let mut hits = Vec::new();
        self.cast(ray, &span, &mut |hit| hits.push(hit));
        ascending(hits)
    }

    /// The hit at the least distance.
    pub fn first_hit(&self, ray: &Ray, span: RangeInclusive<f64>) -> Option<Hit> {
        self.least_hit(ray, &span, |distance| distance)
    }

    /// The hit at the greatest distance: from inside, the outermost.
    pub fn last_hit(&self, ray: &Ray, span: RangeInclusive<f64>) -> Option<Hit> {
        self.least_hit(ray, &span, |distance| -distance)
    }

    /// The hit that is nearest to the ray's point at `distance`.
    #[doc(hidden)]
    pub fn hit_nearest(&self, ray: &Ray, span: RangeInclusive<f64>, distance: f64) -> Option<Hit> {
        self.least_hit(ray, &span, |found| (found - distance).abs())
    }

    /// The closest point of the mesh; `None` if it has no triangle.
    pub fn closest(&self, point: &Point) -> Option<Closest> {
        self.closest_within(point, f64::INFINITY)
    }

    /// The closest point, if it is no further than `radius`. A small radius is faster.
    pub fn closest_within(&self, point: &Point, radius: f64) -> Option<Closest> {
        let (mut limit, mut best) = (radius * radius, None);
        if !self.nodes.is_empty() {
            self.approach(0, point, &mut limit, &mut best);
        }
        best.map(|(triangle, point)| Closest { point, triangle, distance: limit.sqrt() })
    }

    fn triangles(&self, leaf: &Range<u32>) -> impl Iterator<Item = usize> {
        self.order[leaf.start as usize..leaf.end as usize].iter().map(|&t| t as usize)
    }

    fn least_hit(
        &self,
        ray: &Ray,
        span: &RangeInclusive<f64>,
        key: impl Fn(f64) -> f64,
    ) -> Option<Hit> {
        let mut best: Option<Hit> = None;
        self.cast(ray, span, &mut |hit| {
            if best.is_none_or(|best| key(hit.distance) < key(best.distance)) {
                best = Some(hit);
            }
        });
        best
    }

    fn cast(&self, ray: &Ray, span: &RangeInclusive<f64>, found: &mut impl FnMut(Hit)) {
        let (origin, inverse) = (ray.origin(), ray.direction().map(f64::recip));
        let mut waiting = [0; build::MAX_DEPTH];
        let mut count = usize::from(!self.nodes.is_empty());
        while count > 0 {
            count -= 1;
            let index = waiting[count];
            let node = &self.nodes[index as usize];
            if !node.meets(&origin, &inverse, span) {
                continue;
            }
            match &node.content {
                Content::Leaf(leaf) => {
                    let hits = self.triangles(leaf).filter_map(|t| ray.hit(&self.mesh, t, span));
                    hits.for_each(&mut *found);
                }
                Content::Inner { second } => {
                    waiting[count..count + 2].copy_from_slice(&[*second, index + 1]);
                    count += 2;
                }
            }
        }
    }

    /// Lowers `limit`, a squared distance, to that of the best point under one node.
    fn approach(
        &self,
        node: usize,
        point: &Point,
        limit: &mut f64,
        best: &mut Option<(usize, Point)>,
    ) {
        match &self.nodes[node].content {
            Content::Leaf(leaf) => {
                for triangle in self.triangles(leaf) {
                    let found = closest_on_triangle(point, &self.mesh.corners(triangle));
                    let squared = (found - point).norm_squared();
                    if squared <= *limit {
                        (*limit, *best) = (squared, Some((triangle, found)));
                    }
                }
            }
            Content::Inner { second } => {
                let near = |child: usize| (self.nodes[child].squared_distance(point), child);
                let a = near(node + 1);
                let b = near(*second as usize);
                for (squared, child) in if a.0 <= b.0 { [a, b] } else { [b, a] } {
                    if squared <= *limit {
                        self.approach(child, point, limit, best);
                    }
                }
            }
        }
    }
}
