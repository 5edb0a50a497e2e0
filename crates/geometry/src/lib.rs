//! Triangle meshes, rays, plane cuts and closest points. Knows no files and no anatomy.

mod mesh;

pub use mesh::{Mesh, MeshError};

/// A position in space.
pub type Point = nalgebra::Point3<f64>;
/// A direction or displacement.
pub type Vector = nalgebra::Vector3<f64>;
/// A rigid motion: a rotation, then a translation.
pub type Motion = nalgebra::Isometry3<f64>;
