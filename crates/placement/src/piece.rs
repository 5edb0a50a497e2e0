//! A piece of bone, with the centre and normal by which it is placed (§2.1).

use calvaria_geometry::{Mesh, Motion, Plane, Point, Vector, barycentric, closest_on_triangle};
use calvaria_ip_model::{CutId, Piece, RegionId};

use crate::frame::{first_greatest, tangent_frame};

/// A piece p, or a whole region, where the bone was.
#[derive(Clone, Debug, PartialEq)]
pub struct BonePiece {
    mesh: Mesh,
    half_spaces: Vec<Plane>,
    area: f64,
    /// From the piece's own frame, at its centre with z along its normal, to where the bone was.
    pub(crate) frame: Motion,
    pub(crate) origin: Piece,
}

impl BonePiece {
    /// The mesh must have some area.
    pub(crate) fn new(mesh: Mesh, half_spaces: Vec<Plane>, origin: Piece, up: &Vector) -> Self {
        let faces = mesh.triangles().len();
        let mean = (0..faces).map(|t| mesh.face_centre(t).coords).sum::<Vector>() / faces as f64;
        let area = mesh.area();
        let foot = Foot::new(&mesh, &mesh.vertex_normals(), &mean.into(), area.sqrt());
        // A site's own line passes through the centre. On the piece's edge, as in a horseshoe,
        // rounding would decide whether every placement covers its site.
        let centre = foot.point.lerp(&mesh.face_centre(foot.triangle), 1e-6);
        let frame = tangent_frame(centre, foot.normal, up, mesh.corners(foot.triangle));
        Self { mesh, half_spaces, area, frame, origin }
    }

    /// The surface.
    pub fn mesh(&self) -> &Mesh {
        &self.mesh
    }

    /// The region whose bone it is.
    pub fn region(&self) -> RegionId {
        self.origin.region
    }

    /// The cut that frees it; `None` for a whole region.
    pub fn cut(&self) -> Option<CutId> {
        self.origin.cut
    }

    /// The surface's area.
    pub fn area(&self) -> f64 {
        self.area
    }

    /// The point of the piece that is nearest to the mean of its faces' centres.
    pub fn centre(&self) -> Point {
        self.frame.translation.vector.into()
    }

    /// The unit normal at the centre.
    pub fn normal(&self) -> Vector {
        self.frame * Vector::z()
    }

    /// The planes of the cuts that bound it, each facing the piece. Of a convex region the piece
    /// is all that lies above them; other regions may meet a plane again, uncut, further on.
    pub fn half_spaces(&self) -> &[Plane] {
        &self.half_spaces
    }
}

/// The point of a surface nearest to another, and the surface's normal there.
pub(crate) struct Foot {
    point: Point,
    triangle: usize,
    pub(crate) normal: Vector,
}

impl Foot {
    /// Vertex `normals` are interpolated, so that the answer does not jump at an edge.
    /// `size` is a length typical of the mesh, which must have a triangle.
    pub(crate) fn new(mesh: &Mesh, normals: &[Vector], to: &Point, size: f64) -> Self {
        let nearest = |triangle| closest_on_triangle(to, &mesh.corners(triangle));
        let nearness: Vec<_> =
            (0..mesh.triangles().len()).map(|t| -(nearest(t) - to).norm()).collect();
        let triangle = first_greatest(&nearness, 1e-11 * size).unwrap_or(0);
        let point = nearest(triangle);
        let weights = barycentric(&point, &mesh.corners(triangle)).unwrap_or([1.0; 3]);
        let corners = mesh.triangles()[triangle].iter().zip(weights);
        let smooth: Vector =
            corners.map(|(&vertex, weight)| normals[vertex as usize] * weight).sum();
        let normal =
            [smooth, mesh.face_normal(triangle)].iter().find_map(|n| n.try_normalize(1e-6));
        Self { point, triangle, normal: normal.unwrap_or_else(Vector::z) }
    }
}
