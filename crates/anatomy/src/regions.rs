//! The five regions and the strip over the sagittal sinus (thesis figure 2.2).

use calvaria_geometry::{Mesh, Plane, Point, Vector};

use crate::{AnatomyError, Vault};

/// The usual width of the midline strip that is never cut.
pub const SINUS_WIDTH: f64 = 12.0;
/// The share of the vault's length that the frontal region takes.
const FRONTAL_SHARE: f64 = 0.27;

/// A part of the patient's vault that may be cut and moved; R in the thesis.
#[derive(Clone, Debug, PartialEq)]
pub struct Region {
    /// What to call it.
    pub name: String,
    /// Its surface, in the head frame.
    pub mesh: Mesh,
}

/// The bone of a vault, divided.
#[derive(Clone, Debug, PartialEq)]
pub struct Regions {
    /// The bone that may move.
    pub regions: Vec<Region>,
    /// The bone over the sinus, which stays. Empty if the regions are the user's own.
    pub strip: Mesh,
}

impl Vault {
    /// A frontal region, and a front and a back region on each side of a midline strip.
    pub fn regions(&self, sinus_width: f64) -> Result<Regions, AnatomyError> {
        Ok(Borders::new(self, sinus_width)?.divide(self.mesh()))
    }
}

/// The vertical planes that divide a vault.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Borders {
    /// The y behind the frontal region.
    pub coronal: f64,
    /// The y between the front and the back regions.
    pub parietal: f64,
    half_width: f64,
}

impl Borders {
    pub fn new(vault: &Vault, sinus_width: f64) -> Result<Self, AnatomyError> {
        let [low, high] = vault.mesh().bounds().unwrap_or_default();
        let widest = ((high.x - low.x) / 2.0).floor();
        AnatomyError::check_range("the width of the midline strip", sinus_width, [0.0, widest])?;
        let coronal = high.y - FRONTAL_SHARE * (high.y - low.y);
        Ok(Self { coronal, parietal: (coronal + low.y) / 2.0, half_width: sinus_width / 2.0 })
    }

    pub fn over_sinus(&self, point: &Point) -> bool {
        point.x.abs() < self.half_width && point.y < self.coronal
    }

    pub fn off_sinus(&self, point: &Point) -> f64 {
        (point.x.abs() - self.half_width).max(point.y - self.coronal)
    }

    pub fn divide(&self, vault: &Mesh) -> Regions {
        let split = |mesh: &Mesh, normal: Vector, offset: f64| {
            let plane = Plane::new(Point::from(normal * offset), normal).expect("a finite plane");
            let parts = mesh.split(&plane);
            (parts.above, parts.below)
        };
        let (frontal, rest) = split(vault, Vector::y(), self.coronal);
        let (right, rest) = split(&rest, Vector::x(), self.half_width);
        let (strip, left) = split(&rest, Vector::x(), -self.half_width);
        let (left_front, left_back) = split(&left, Vector::y(), self.parietal);
        let (right_front, right_back) = split(&right, Vector::y(), self.parietal);
        let regions = [
            ("frontal", frontal),
            ("left-front", left_front),
            ("right-front", right_front),
            ("left-back", left_back),
            ("right-back", right_back),
        ];
        // Where a plane grazes a bump it cuts off a crumb, which is no part of a region.
        let regions = regions.map(|(name, mesh)| Region {
            name: name.into(),
            mesh: mesh.components().into_iter().next().unwrap_or_default(),
        });
        Regions { regions: regions.into(), strip }
    }
}
