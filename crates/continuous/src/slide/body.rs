//! A piece of bone, sampled for sliding.

use std::collections::BTreeMap;

use calvaria_geometry::{Bvh, Mesh, Point, Ray, Vector};

/// The spacing of samples over a piece, in mm.
const PATCH: f64 = 6.0;
/// The spacing of samples along its edge, in mm.
const EDGE: f64 = 2.5;

/// A point of a piece and the area that it stands for.
pub(super) struct Patch {
    pub point: Point,
    pub area: f64,
}

/// A short stretch of a piece's edge.
pub(super) struct Edge {
    pub from: Point,
    pub to: Point,
    /// The piece's normal at `from`.
    pub normal: Vector,
}

impl Edge {
    pub fn length(&self) -> f64 {
        (self.to - self.from).norm()
    }

    /// The unit direction along the surface that leads off the piece.
    pub fn outward(&self) -> Vector {
        (self.to - self.from).cross(&self.normal).normalize()
    }

    fn nearest(&self, point: &Point) -> Point {
        let along = self.to - self.from;
        let share = (point - self.from).dot(&along) / along.norm_squared().max(f64::MIN_POSITIVE);
        self.from + along * share.clamp(0.0, 1.0)
    }
}

/// A surface with its samples, where it was cut.
pub struct Body {
    /// The piece, ready for rays.
    pub surface: Bvh,
    pub(super) patches: Vec<Patch>,
    pub(super) edges: Vec<Edge>,
    pub(super) centre: Point,
    pub(super) radius: f64,
}

impl Body {
    /// Samples a piece.
    pub fn new(mesh: &Mesh) -> Self {
        let surface = Bvh::new(mesh);
        let centre = mesh.centroid().unwrap_or_default();
        let radius = mesh.vertices().iter().map(|v| (v - centre).norm()).fold(1.0, f64::max);
        Self { patches: patches(&surface), edges: edges(&surface), surface, centre, radius }
    }

    /// Points spread evenly over the surface.
    pub fn points(&self) -> Vec<Point> {
        self.patches.iter().map(|patch| patch.point).collect()
    }

    /// If `line` crosses this body within `reach`, the shortest way from there to one of the
    /// stretches of edge that `open` accepts.
    pub(super) fn way_out(
        &self,
        line: &Ray,
        reach: f64,
        open: impl Fn(&Edge) -> bool,
    ) -> Option<Vector> {
        let inside = self.surface.first_hit(line, -reach..=reach)?.point;
        let ways = self.edges.iter().filter(|edge| open(edge));
        ways.map(|edge| edge.nearest(&inside) - inside)
            .min_by(|a, b| a.norm_squared().total_cmp(&b.norm_squared()))
    }
}

/// The triangles in one cube of space.
#[derive(Default)]
struct Sums {
    moment: Vector,
    area: f64,
}

fn patches(surface: &Bvh) -> Vec<Patch> {
    let mesh = surface.mesh();
    let mut cells: BTreeMap<[i64; 3], Sums> = BTreeMap::new();
    for triangle in 0..mesh.triangles().len() {
        let centre = mesh.face_centre(triangle);
        let area = mesh.area_vector(triangle).norm();
        let key = [centre.x, centre.y, centre.z].map(|x| (x / PATCH).floor() as i64);
        let sums = cells.entry(key).or_default();
        sums.moment += centre.coords * area;
        sums.area += area;
    }
    let cells = cells.into_values().filter(|sums| sums.area > 0.0);
    cells
        .filter_map(|Sums { moment, area }| {
            Some(Patch { point: surface.closest(&(moment / area).into())?.point, area })
        })
        .collect()
}

fn edges(surface: &Bvh) -> Vec<Edge> {
    let mesh = surface.mesh();
    let normals = mesh.vertex_normals();
    let mut edges = Vec::new();
    for boundary in mesh.boundaries() {
        let length = boundary.length();
        let count = (length / EDGE).ceil() as usize;
        let at = |index: usize| boundary.point_at(length * (index % count) as f64 / count as f64);
        edges.extend((0..count).filter_map(|index| {
            let from = at(index)?;
            let to = at(index + 1)?;
            let corners = mesh.triangles()[surface.closest(&from)?.triangle];
            let normal: Vector = corners.iter().map(|&corner| normals[corner as usize]).sum();
            Some(Edge { from, to, normal: normal.try_normalize(0.0)? })
        }));
    }
    edges
}
