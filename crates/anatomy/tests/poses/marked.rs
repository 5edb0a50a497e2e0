//! A head whose landmarks are known.

use calvaria_anatomy::Landmarks;
use calvaria_geometry::{Mesh, Motion, Point, Vector};

/// A scan in RAS axes, with its true landmarks.
#[derive(Clone)]
pub struct Marked {
    pub mesh: Mesh,
    pub landmarks: Landmarks,
}

impl Marked {
    pub fn landmarks_mapped(&self, map: impl Fn(&Point) -> Point) -> Landmarks {
        let Landmarks { nasion, left, right } = self.landmarks;
        Landmarks { nasion: map(&nasion), left: map(&left), right: map(&right) }
    }

    pub fn mapped(&self, map: impl Fn(&Point) -> Point) -> Self {
        Self { mesh: self.mesh.mapped(&map), landmarks: self.landmarks_mapped(&map) }
    }

    pub fn turned(&self, axis: Vector, degrees: f64) -> Self {
        let turn = Motion::rotation(axis * degrees.to_radians());
        self.mapped(|point| turn * point)
    }

    /// With the origin between the ears, and the nasion on the y axis.
    pub fn levelled(&self) -> Self {
        let Landmarks { nasion, left, right } = self.landmarks;
        let middle = left + (right - left) / 2.0;
        let y = (nasion - middle).normalize();
        let z = (right - left).cross(&y).normalize();
        self.mapped(|point| {
            Point::from([y.cross(&z), y, z].map(|axis| axis.dot(&(point - middle))))
        })
    }
}
