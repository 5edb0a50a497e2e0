//! From a mesh as it was saved to its vault.
//!
//! A vault is star-shaped about a point inside it, so the outermost hits of a fan of rays give
//! its outer surface whatever the resolution, winding or topology of the mesh.

mod astray;
mod bare;
mod base;
mod cut;
mod equipment;
mod facing;
mod fan;
mod flats;
mod holes;
mod landmarks;
mod lumps;
mod own_pieces;
mod own_regions;
mod parts;
mod pits;
mod pose;
mod rim;
mod simplify;
mod tidy;
mod trimmed;
mod unmarked;

use calvaria_geometry::{Bvh, Hit, Mesh, Motion, Point, Ray, Vector};
use nalgebra::{Rotation3, Translation3};

pub(crate) use base::{BASE_PITCH, BASE_ROWS};
pub use calvaria_formats::Landmarks;
pub use landmarks::BASE_OFFSET;
pub use unmarked::Sighting;

use crate::vault::extent;
use crate::{AnatomyError, Finding, Vault};

/// Root-mean-square radii from a premature vault to an adult's head and shoulders.
const RADII: std::ops::RangeInclusive<f64> = 25.0..=240.0;
const FAR_FROM_ORIGIN: f64 = 1000.0;
/// No point of a head is this far from its middle.
const REACH: f64 = 250.0;
const NO_DOME: AnatomyError = AnatomyError::NotAHead { reason: "it does not enclose a dome" };

/// A vault, with what was assumed, mended or doubted on the way to it.
pub(crate) type Found = Result<(Vault, Vec<Finding>), AnatomyError>;

/// A mesh of a head or a vault, in millimetres, cleared of what would mislead a ray.
#[derive(Clone, Debug)]
pub struct Scan {
    surface: Bvh,
    centre: Point,
    repairs: Vec<Finding>,
}

impl Scan {
    /// Mends the mesh and checks that it has the size of a head.
    pub fn new(mesh: &Mesh) -> Result<Self, AnatomyError> {
        let mut repairs = Vec::new();
        let mesh = parts::of_the_head(tidy::tidied(mesh, &mut repairs), &mut repairs);
        let centre = mesh.centroid().ok_or(AnatomyError::NotAHead { reason: "it has no area" })?;
        if !RADII.contains(&radius(&mesh, &centre)) {
            return Err(AnatomyError::WrongSize { size: extent(&mesh).max() });
        }
        if centre.coords.norm() > FAR_FROM_ORIGIN {
            repairs.push(Finding::FarFromOrigin(centre.coords.norm()));
        }
        Ok(Self { surface: Bvh::new(&mesh), centre, repairs })
    }

    /// How far a point is from the surface.
    pub(crate) fn distance(&self, point: &Point) -> f64 {
        self.surface.closest(point).map_or(f64::INFINITY, |closest| closest.distance)
    }

    fn outermost(&self, from: Point, direction: Vector) -> Option<Hit> {
        self.surface.last_hit(&Ray::new(from, direction), 0.0..=REACH)
    }
}

/// The root-mean-square distance of a surface from a point.
fn radius(mesh: &Mesh, centre: &Point) -> f64 {
    let moment = (0..mesh.triangles().len()).map(|face| {
        let squares: f64 = mesh.corners(face).iter().map(|c| (c - centre).norm_squared()).sum();
        mesh.area_vector(face).norm() * squares / 3.0
    });
    (moment.sum::<f64>() / mesh.area()).sqrt()
}

fn quantile(values: impl Iterator<Item = f64>, share: f64) -> Option<f64> {
    let mut values = Vec::from_iter(values);
    values.sort_by(f64::total_cmp);
    values.get((share * values.len() as f64) as usize).copied()
}

/// The motion from a head frame to the scan. Its y is as near to `front` as `up` allows.
fn frame(origin: Point, up: Vector, front: Vector) -> Motion {
    let z = up.normalize();
    let x =
        front.cross(&z).try_normalize(1e-3).unwrap_or_else(|| Vector::x().cross(&z).normalize());
    let rotation = Rotation3::from_basis_unchecked(&[x, z.cross(&x), z]);
    Motion::from_parts(origin.coords.into(), rotation.into())
}

fn raised(frame: &Motion, height: f64) -> Motion {
    frame * Translation3::new(0.0, 0.0, height)
}
