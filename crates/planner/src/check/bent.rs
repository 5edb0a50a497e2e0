//! A piece that comes as two meshes, the second of which may be bent.

use calvaria_audit::{Bent, Bone, KERF_WIDTH};
use calvaria_continuous::Crease;
use calvaria_geometry::{Bvh, Mesh, Motion, Plane};

use crate::steps::GivenPiece;

/// Two meshes are of the same triangles if the lengths of their sides differ by less than this share in all.
const ALIKE: f64 = 0.1;
/// A piece that keeps this near a moved copy of itself, in mm, is rigid.
const UNBENT: f64 = 2e-3;
/// A vertex is on the side of a kerf to within this, in mm.
const ON_KERF: f64 = 1e-3;

/// What `wall`, which lies on `before`, becomes on `after`. `None` unless the triangles of those two
/// match one for one.
pub(crate) fn carried(wall: &Mesh, before: &Mesh, after: &Mesh) -> Option<Mesh> {
    let sides = |mesh: &Mesh| -> Vec<f64> {
        let corners = (0..mesh.triangles().len()).map(|face| mesh.corners(face));
        corners.flat_map(|[a, b, c]| [b - a, c - b, a - c]).map(|side| side.norm()).collect()
    };
    let [was, is] = [before, after].map(sides);
    let change: f64 = was.iter().zip(&is).map(|(was, is)| (is - was).abs()).sum();
    let is_alike = was.len() == is.len() && change < ALIKE * was.iter().sum::<f64>();
    let before = is_alike.then(|| Bvh::new(before))?;
    Some(wall.mapped(|point| before.carry(point, after).unwrap_or(*point)))
}

impl GivenPiece {
    /// The piece that becomes `placed`, vertex for vertex.
    pub(crate) fn bent_into(self, placed: &Mesh) -> Self {
        let bent = |mesh: &Mesh| Bent { surface: Bvh::new(mesh), kerfs: Vec::new() };
        let surface = Bvh::new(&self.mesh);
        let motion =
            Bone { surface: &surface, bent: Some(&bent(placed)), motion: Motion::identity() }
                .overall_motion();
        let shape = placed.moved(&motion.inverse());
        let is_rigid = shape
            .vertices()
            .iter()
            .zip(self.mesh.vertices())
            .all(|(is, was)| (is - was).norm() < UNBENT);
        Self { bent: (!is_rigid).then(|| bent(&shape)), motion, ..self }
    }

    /// A mesh does not say where it is scored. It has those of `creases` along which it has edges,
    /// as the planner's own bandeau has.
    pub(super) fn score(&mut self, creases: &[Crease]) {
        let is_scored = |kerf: &Plane| {
            let has_side = |side: f64| {
                let on_side = self
                    .mesh
                    .vertices()
                    .iter()
                    .filter(|vertex| (kerf.height(vertex) - side * KERF_WIDTH).abs() < ON_KERF);
                on_side.count() > 1
            };
            has_side(-0.5) && has_side(0.5)
        };
        let kerfs = creases.iter().map(Crease::plane).filter(is_scored).collect();
        if let Some(bent) = self.bent.as_mut().filter(|bent| bent.kerfs.is_empty()) {
            bent.kerfs = kerfs;
        }
    }
}
