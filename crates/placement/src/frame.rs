//! Frames on a surface that move with it, so that no cost depends on the coordinate axes.

use calvaria_geometry::{Mesh, Motion, Point, Vector};
use nalgebra::UnitQuaternion;

/// Whichever way some surfaces face on the whole: for a vault, the normal of its rim.
pub(crate) fn upward<'a>(meshes: impl IntoIterator<Item = &'a Mesh>) -> Vector {
    let (mut sum, mut area) = (Vector::zeros(), 0.0);
    for mesh in meshes {
        sum += (0..mesh.triangles().len()).map(|t| mesh.area_vector(t)).sum::<Vector>();
        area += mesh.area();
    }
    sum.try_normalize(1e-4 * area).unwrap_or_default()
}

/// The frame at `origin` whose z is the unit `normal` and whose y runs `up` the surface.
/// At the apex, where no way is up, y follows an edge of `triangle` instead.
pub(crate) fn tangent_frame(
    origin: Point,
    normal: Vector,
    up: &Vector,
    triangle: [Point; 3],
) -> Motion {
    let [a, b, c] = triangle;
    let candidates = [*up, (b - a).normalize(), (c - a).normalize(), Vector::x(), Vector::y()];
    let reference = candidates.into_iter().find(|way| way.cross(&normal).norm() > 1e-3);
    let rotation = UnitQuaternion::face_towards(&normal, &reference.unwrap_or_else(Vector::z));
    Motion::from_parts(origin.into(), rotation)
}

/// The index of the greatest value. Of several within `tolerance` it takes the first, so that
/// rounding cannot choose between the halves of a symmetric shape.
pub(crate) fn first_greatest(values: &[f64], tolerance: f64) -> Option<usize> {
    let greatest = values.iter().copied().fold(f64::NEG_INFINITY, f64::max);
    values.iter().position(|&value| value >= greatest - tolerance)
}
