//! The surface above a base plane, as a fan of rays from a point of that plane sees it.

use std::ops::RangeInclusive;

use calvaria_geometry::{Mesh, Motion, Point, Ray, Vector};
use nalgebra::Translation3;

use super::holes::{self, Filled};
use super::pits::Pits;
use super::{Found, NO_DOME, REACH, Scan, flats, lumps};
use crate::dome::Dome;
use crate::outline::Outline;
use crate::vault::{extent, semi_axes, volume};
use crate::{AnatomyError, Finding, Measurements, Vault};

const ROUGH_FACES: usize = 1000;
const VAULT_FACES: usize = 4000;
/// Root-mean-square departures from a smooth dome, as shares of its radius.
const UNEVEN: f64 = 0.04;
const ROUGHEST: f64 = 0.06;
/// Pits spoil a vault if they lengthen its circumference by this share.
const PITTED: f64 = 0.015;
/// They cannot if fewer than this share of the rays end in one.
const FEW_PITS: f64 = 0.02;
/// Volume over that of the bounding box: a cone has 0.26, a hemisphere 0.52, a cylinder 0.79.
const FULLNESS: RangeInclusive<f64> = 0.40..=0.72;
const DIAMETERS: RangeInclusive<f64> = 55.0..=280.0;

/// Whether the midline is known, or follows the middle of the rim.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Midline {
    Fixed,
    Free,
}

pub(super) struct Fan {
    /// In the coordinates of `frame`, with holes filled.
    pub mesh: Mesh,
    pub frame: Motion,
    midline: Midline,
    pits: Pits,
    dome: Dome,
    filled: Filled,
    /// The shares of hits that are on a face's back, and that are behind another wall.
    reversed: f64,
    walled: f64,
}

impl Fan {
    /// A first look, good enough to judge the shape and aim the final rays.
    pub fn rough(scan: &Scan, frame: Motion, midline: Midline) -> Result<Self, AnatomyError> {
        let first = Self::cast(scan, frame, midline, Vector::repeat(1.0), ROUGH_FACES, Pits::Kept)?;
        first.recast(scan, ROUGH_FACES, Pits::Kept)
    }

    /// The final rays, if they show a vault. A scan is followed as it is, unless its pits spoil the measurements.
    pub fn refined(&self, scan: &Scan) -> Result<Self, AnatomyError> {
        let kept = self.recast(scan, VAULT_FACES, Pits::Kept)?;
        kept.check_shape()?;
        if kept.filled.pitted < FEW_PITS {
            return Ok(kept);
        }
        let filled = self.recast(scan, VAULT_FACES, Pits::Filled)?;
        let excess = kept.measurements().circumference / filled.measurements().circumference - 1.0;
        Ok(if excess > PITTED { filled } else { kept })
    }

    pub fn measurements(&self) -> Measurements {
        Vault::new(self.mesh.clone(), self.frame).measurements()
    }

    /// Casts again from the middle of the rim, with rays spread to suit the shape.
    fn recast(&self, scan: &Scan, faces: usize, pits: Pits) -> Result<Self, AnatomyError> {
        let middle = Outline::of(&self.mesh, 0.0).centroid();
        let sideways = if self.midline == Midline::Free { middle.x } else { 0.0 };
        let frame = self.frame * Translation3::new(sideways, middle.y, 0.0);
        Self::cast(scan, frame, self.midline, semi_axes(&self.mesh), faces, pits)
    }

    fn cast(
        scan: &Scan,
        frame: Motion,
        midline: Midline,
        stretch: Vector,
        faces: usize,
        pits: Pits,
    ) -> Result<Self, AnatomyError> {
        let dome = Dome::new(faces);
        let aims: Vec<Vector> = dome.directions.iter().map(|d| d.component_mul(&stretch)).collect();
        let (mut hit, mut reversed, mut walled) = (0.0, 0.0, 0.0);
        let radii = aims.iter().map(|aim| {
            let ray = Ray::new(frame * Point::origin(), frame * aim);
            let hits = scan.surface.hits(&ray, 1.0..=REACH);
            let outer = hits.last()?;
            let normal = scan.surface.mesh().area_vector(outer.triangle);
            hit += 1.0;
            reversed += f64::from(normal.dot(&ray.direction()) < 0.0);
            walled += f64::from(outer.distance - hits[0].distance > 0.1);
            Some(outer.distance / aim.norm())
        });
        let filled = holes::fill(&dome, radii.collect(), pits).ok_or(NO_DOME)?;
        let points = aims.iter().zip(&filled.radii).map(|(aim, &radius)| Point::from(aim * radius));
        Ok(Self {
            mesh: dome.mesh(points.collect()),
            frame,
            midline,
            pits,
            dome,
            filled,
            reversed: reversed / hit,
            walled: walled / hit,
        })
    }

    /// Height over mean diameter: about 0.6 for a vault and 1 for a whole head.
    pub fn tallness(&self) -> f64 {
        let size = extent(&self.mesh);
        size.z / (size.x * size.y).sqrt()
    }

    pub fn is_even(&self) -> bool {
        self.filled.roughness <= UNEVEN
    }

    pub fn check_shape(&self) -> Result<(), AnatomyError> {
        let size = extent(&self.mesh);
        let reason = if self.filled.roughness > ROUGHEST {
            "its upper part is not a smooth dome"
        } else if !FULLNESS.contains(&(volume(&self.mesh) / size.product())) {
            "it is too pointed or too square"
        } else if !(0.45..=2.2).contains(&(size.x / size.y))
            || !(0.25..=1.1).contains(&self.tallness())
        {
            "it is too flat, too tall or too long"
        } else if !DIAMETERS.contains(&size.x) || !DIAMETERS.contains(&size.y) {
            "its upper part is too small or too large for a vault"
        } else {
            return Ok(());
        };
        Err(AnatomyError::NotAHead { reason })
    }

    pub fn findings(&self) -> Vec<Finding> {
        let Filled { missing, ratios, .. } = &self.filled;
        let mut findings = Vec::new();
        findings.extend((self.walled > 0.5).then_some(Finding::InnerWall));
        findings.extend(
            (self.reversed > 0.01).then_some(Finding::ReversedWinding(100.0 * self.reversed)),
        );
        findings.extend(holes::describe(&self.dome, missing, &self.mesh, &self.frame));
        findings.extend((self.pits == Pits::Filled).then_some(Finding::Pitted));
        findings.extend(flats::largest(&self.mesh, missing, &self.frame));
        findings.extend(lumps::tallest(&self.dome, ratios, &self.mesh, &self.frame));
        findings.extend((!self.is_even()).then_some(Finding::Uneven));
        findings
    }
}

impl Scan {
    /// Resamples the vault above a base plane, and lists what was found on the way.
    pub(super) fn finish(&self, rough: &Fan, base: Vec<Finding>) -> Found {
        let fan = rough.refined(self)?;
        let mut findings = [self.repairs.clone(), base].concat();
        for finding in fan.findings() {
            if !findings.contains(&finding) {
                findings.push(finding);
            }
        }
        Ok((Vault::new(fan.mesh, fan.frame), findings))
    }
}
