//! Triangle meshes, rays, plane cuts and closest points. Knows no files and no anatomy.
//!
//! Internal to Calvaria.

mod bvh;
mod closest;
mod level;
mod measure;
mod mesh;
mod plane;
mod polyline;
mod ray;
mod section;
mod split;
#[cfg(test)]
mod tests;
mod topology;

pub use bvh::Bvh;
pub use closest::{Closest, barycentric, closest_on_triangle};
pub use mesh::{Mesh, MeshError};
pub use plane::Plane;
pub use polyline::Polyline;
pub use ray::{Hit, Ray};
pub use split::Split;

/// A position in space.
pub type Point = nalgebra::Point3<f64>;
/// A direction or displacement.
pub type Vector = nalgebra::Vector3<f64>;
/// A rigid motion: a rotation, then a translation.
pub type Motion = nalgebra::Isometry3<f64>;
