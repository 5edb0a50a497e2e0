//! The curves in which a plane meets a mesh.

use std::collections::HashMap;

use crate::polyline::chains;
use crate::topology::undirected;
use crate::{Mesh, Plane, Point, Polyline};

/// Where the edges of a mesh cross a plane. Each crossing is made once, for all its triangles.
pub(crate) struct Crossings<'a> {
    vertices: &'a [Point],
    heights: Vec<f64>,
    known: HashMap<[u32; 2], u32>,
    pub(crate) points: Vec<Point>,
}

impl<'a> Crossings<'a> {
    pub(crate) fn new(mesh: &'a Mesh, plane: &Plane) -> Self {
        Self::of_heights(mesh, mesh.vertices().iter().map(|v| plane.height(v)).collect())
    }

    /// For any surface, given by the height of each vertex above it.
    pub(crate) fn of_heights(mesh: &'a Mesh, mut heights: Vec<f64>) -> Self {
        // A vertex within rounding of the plane lies in it; otherwise it would breed slivers.
        let noise = 1e-11 * heights.iter().fold(0.0, |most, height| height.abs().max(most));
        heights.iter_mut().filter(|height| height.abs() <= noise).for_each(|height| *height = 0.0);
        Self { vertices: mesh.vertices(), heights, known: HashMap::new(), points: Vec::new() }
    }

    pub(crate) fn height(&self, vertex: u32) -> f64 {
        self.heights[vertex as usize]
    }

    /// The index in `points` of the crossing of an edge whose ends differ in height.
    pub(crate) fn on(&mut self, edge: [u32; 2]) -> u32 {
        let edge = undirected(edge);
        *self.known.entry(edge).or_insert_with(|| {
            let [a, b] = edge.map(|vertex| vertex as usize);
            let share = self.heights[a] / (self.heights[a] - self.heights[b]);
            self.points.push(self.vertices[a].lerp(&self.vertices[b], share));
            self.points.len() as u32 - 1
        })
    }
}

impl Mesh {
    /// The curves in which a plane meets the mesh, longest first. Around a solid they run
    /// anticlockwise from above. A vertex in the plane counts as below it, so a vault that
    /// stands on the plane gives its rim.
    pub fn section(&self, plane: &Plane) -> Vec<Polyline> {
        let mut crossings = Crossings::new(self, plane);
        let mut segments = Vec::new();
        for corners in self.triangles() {
            let above = corners.map(|vertex| crossings.height(vertex) > 0.0);
            let leaving = |side: bool| {
                let corner = (0..3).find(|&i| above[i] == side && above[(i + 1) % 3] != side)?;
                Some([corners[corner], corners[(corner + 1) % 3]])
            };
            if let (Some(down), Some(up)) = (leaving(true), leaving(false)) {
                segments.push([crossings.on(down), crossings.on(up)]);
            }
        }
        segments.retain(|[from, to]| from != to);
        let curves = chains(&segments, &crossings.points).into_iter().map(|chain| {
            let mut curve = chain.polyline(&crossings.points);
            curve.points.dedup();
            if curve.closed && curve.points.first() == curve.points.last() {
                curve.points.pop();
            }
            curve
        });
        curves.filter(|curve| curve.points.len() > 1).collect()
    }
}
