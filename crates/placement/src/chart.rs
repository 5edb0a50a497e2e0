//! Closest points on the full ideal by table look-up.
//!
//! The ideal is star-shaped about its centre, so a direction names a point of it. The chart holds
//! the tangent plane for each direction of an octahedral grid, or the rim's tangent below the rim.

use calvaria_geometry::{Bvh, Mesh, Motion, Point, Ray, Vector};
use nalgebra::Vector3;
use rayon::prelude::*;

/// Cells along each side of the grid: about 2 mm each on an infant's skull.
const SIDE: usize = 128;

/// The ideal near one direction.
#[derive(Clone, Debug)]
struct Tangent {
    anchor: Vector3<f32>,
    axis: Vector3<f32>,
    /// 1 for the plane across `axis`, 0 for the line along it.
    flatness: f32,
}

impl Tangent {
    #[inline]
    fn project(&self, point: &Vector3<f32>) -> Vector3<f32> {
        let offset = point - self.anchor;
        let along = self.axis * self.axis.dot(&offset);
        self.anchor + along + (offset - along * 2.0) * self.flatness
    }
}

#[derive(Clone, Debug)]
pub(crate) struct Chart {
    /// From the chart's coordinates, whose origin is the centre, to the ideal's.
    pub(crate) frame: Motion,
    cells: Vec<Tangent>,
}

impl Chart {
    /// `None` if the mesh has no triangles.
    pub(crate) fn new(ideal: &Mesh, frame: Motion) -> Option<Self> {
        let tree = Bvh::new(&ideal.moved(&frame.inverse()));
        let mesh = tree.mesh();
        let rims = mesh.boundaries();
        let edges = rims
            .iter()
            .flat_map(|rim| rim.segments())
            .map(|[a, b]| (a.lerp(&b, 0.5).coords, b - a));
        let edges: Vec<_> =
            edges.map(|(middle, along)| (middle.normalize(), middle, along)).collect();
        let tangent = |anchor: Vector, axis: Vector, flatness| {
            let axis = axis.try_normalize(0.0).unwrap_or_default().cast();
            Some(Tangent { anchor: anchor.cast(), axis, flatness })
        };
        let cell = |index| {
            let ray = Ray::new(Point::origin(), direction(index));
            if let Some(hit) = tree.last_hit(&ray, 0.0..=f64::INFINITY) {
                return tangent(hit.point.coords, mesh.area_vector(hit.triangle), 1.0);
            }
            let aligned =
                edges.iter().map(|(way, middle, along)| (way.dot(&ray.direction()), middle, along));
            match aligned.max_by(|a, b| a.0.total_cmp(&b.0)) {
                Some((_, middle, along)) => tangent(*middle, *along, 0.0),
                None => tangent(tree.closest(&ray.origin())?.point.coords, Vector::zeros(), 0.0),
            }
        };
        let cells = (0..SIDE * SIDE).into_par_iter().map(cell).collect::<Option<_>>()?;
        Some(Self { frame, cells })
    }

    /// Projects twice: the first foot tells which way the closest point lies from the centre.
    #[inline]
    pub(crate) fn closest(&self, point: &Vector) -> Vector {
        let point = point.map(|x| x as f32);
        let first = &self.cells[cell_of(&point)];
        let second = &self.cells[cell_of(&first.project(&point))];
        // A foot on the rim may fall in a cell above it, whose plane would run on past the rim.
        let tangent = if second.flatness > first.flatness { first } else { second };
        tangent.project(&point).map(f64::from)
    }
}

#[inline]
fn cell_of(way: &Vector3<f32>) -> usize {
    let scale = 1.0 / (way.x.abs() + way.y.abs() + way.z.abs());
    let fold = (way.z.abs() - way.z) / 2.0;
    let step = |x: f32| {
        let unfolded = (x + fold.copysign(x)) * scale;
        (((unfolded + 1.0) * (SIDE / 2) as f32) as u32 as usize).min(SIDE - 1)
    };
    step(way.y) * SIDE + step(way.x)
}

/// The direction through the middle of a cell.
fn direction(cell: usize) -> Vector {
    let [u, v] =
        [cell % SIDE, cell / SIDE].map(|step| (step as f64 + 0.5) / (SIDE / 2) as f64 - 1.0);
    let z = 1.0 - u.abs() - v.abs();
    let fold = (-z).max(0.0);
    Vector::new(u - fold.copysign(u), v - fold.copysign(v), z)
}
