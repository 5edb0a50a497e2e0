//! How large a head is.

use calvaria_geometry::{Mesh, Point};

/// No point of a head is this far from its middle.
pub(super) const REACH: f64 = 250.0;

/// The root-mean-square distance of a surface from a point.
pub(super) fn radius(mesh: &Mesh, centre: &Point) -> f64 {
    let moment = (0..mesh.triangles().len()).map(|face| {
        let squares: f64 = mesh.corners(face).iter().map(|c| (c - centre).norm_squared()).sum();
        mesh.area_vector(face).norm() * squares / 3.0
    });
    (moment.sum::<f64>() / mesh.area()).sqrt()
}
