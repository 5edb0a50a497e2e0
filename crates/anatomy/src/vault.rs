//! The clean outer surface above the base plane, and its measurements.

use std::f64::consts::PI;

use calvaria_geometry::{Mesh, Motion, Point, Vector};
use nalgebra::Vector2;
use serde::{Deserialize, Serialize};

use crate::outline::Outline;

/// The bandeau's height as a share of the vault's: about 10 mm, and it scales with the head.
const BANDEAU_HEIGHT: f64 = 0.125;
const BANDEAU_SEGMENTS: usize = 100;
const SECTIONS: usize = 40;

/// The cranial vault in the head frame: one whole, outward sheet with its rim at z = 0.
#[derive(Clone, Debug, PartialEq)]
pub struct Vault {
    mesh: Mesh,
    to_patient: Motion,
}

/// The size of a vault, in millimetres.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
pub struct Measurements {
    /// The area of the surface.
    pub area: f64,
    /// The extent from back to front.
    pub length: f64,
    /// The extent from left to right.
    pub width: f64,
    /// The height above the base plane.
    pub height: f64,
    /// Width as a percentage of length.
    pub cephalic_index: f64,
    /// The greatest perimeter of a section parallel to the base plane.
    pub circumference: f64,
    /// The volume between the surface and the base plane, in mm³.
    pub volume: f64,
}

impl Vault {
    /// `mesh` must be a vault's own, or a copy of one.
    pub fn new(mesh: Mesh, to_patient: Motion) -> Self {
        Self { mesh, to_patient }
    }

    /// The surface, as near-uniform triangles.
    pub fn mesh(&self) -> &Mesh {
        &self.mesh
    }

    /// The motion from the head frame to the coordinates of the scan.
    pub fn to_patient(&self) -> Motion {
        self.to_patient
    }

    /// The centroid of the enclosed volume.
    pub fn centre(&self) -> Point {
        let cone_volume =
            |face| self.mesh.area_vector(face).dot(&self.mesh.face_centre(face).coords) / 3.0;
        let moment: Vector = (0..self.mesh.triangles().len())
            .map(|face| self.mesh.face_centre(face).coords * 0.75 * cone_volume(face))
            .sum();
        Point::from(moment / volume(&self.mesh))
    }

    /// Measures the vault.
    pub fn measurements(&self) -> Measurements {
        let size = extent(&self.mesh);
        let circumference = (0..SECTIONS)
            .map(|step| Outline::of(&self.mesh, 0.7 * size.z * step as f64 / SECTIONS as f64))
            .map(|section| section.perimeter())
            .fold(0.0, f64::max);
        Measurements {
            area: self.mesh.area(),
            length: size.y,
            width: size.x,
            height: size.z,
            cephalic_index: 100.0 * size.x / size.y,
            circumference,
            volume: volume(&self.mesh),
        }
    }

    /// The x and y of the front half of the section just above the base, from left to right.
    pub fn bandeau(&self) -> Vec<[f64; 2]> {
        let section = Outline::of(&self.mesh, BANDEAU_HEIGHT * extent(&self.mesh).z);
        let points = (0..=BANDEAU_SEGMENTS).rev().map(|step| {
            let angle = PI * step as f64 / BANDEAU_SEGMENTS as f64;
            let reach = section.reach(Vector2::zeros(), angle);
            [reach * angle.cos(), reach * angle.sin()]
        });
        points.collect()
    }

    /// This vault enlarged about the origin.
    pub fn scaled(&self, factor: f64) -> Self {
        Self::new(self.mesh.mapped(|point| point * factor), self.to_patient)
    }
}

/// The volume under a dome whose base plane holds the origin.
pub(crate) fn volume(mesh: &Mesh) -> f64 {
    mesh.volume_about(&Point::origin())
}

/// Width, length and height.
pub(crate) fn extent(mesh: &Mesh) -> Vector {
    mesh.bounds().map_or(Vector::zeros(), |[low, high]| high - low)
}

/// The semi-axes of the half ellipsoid in the same box. Stretching a fan of rays by them
/// spreads its hits evenly.
pub(crate) fn semi_axes(mesh: &Mesh) -> Vector {
    extent(mesh).component_mul(&Vector::new(0.5, 0.5, 1.0))
}
