//! A vault as its radii along one fixed fan of rays, so that vaults can be averaged.

use std::sync::LazyLock;

use calvaria_geometry::{Bvh, Mesh, Point, Ray, Vector};
use nalgebra::DVector;

use crate::Vault;
use crate::dome::Dome;
use crate::outline::Outline;
use crate::vault::volume;

// Stored libraries depend on these three.
const FACES: usize = 4000;
/// The fan is narrowed as a head is, so that its hits lie evenly.
const WIDTH: f64 = 0.82;
/// Every shape is scaled to enclose this, in mm³: an infant's, so that its radii read as mm.
const COMMON_VOLUME: f64 = 750_000.0;
/// Turns each ray by a hair, or it would only graze the rim, or meet a mesh's own pole.
const NUDGE: Vector = Vector::new(1e-6, 2e-6, 1e-5);

static FAN: LazyLock<Dome> = LazyLock::new(|| {
    let mut fan = Dome::new(FACES);
    for direction in &mut fan.directions {
        direction.x *= WIDTH;
        direction.normalize_mut();
    }
    fan
});

/// One length for each ray of the fan.
pub(super) type Radii = DVector<f64>;

/// All that a library needs of one head. Its size does not depend on the scan's.
#[derive(Clone, Debug)]
pub struct HeadShape {
    /// At the common volume.
    pub(super) radii: Radii,
    /// What the head truly encloses, in mm³.
    pub(super) volume: f64,
}

impl HeadShape {
    /// The shape of a vault.
    pub fn of(vault: &Vault) -> Self {
        Self::of_dome(vault.mesh())
    }

    /// The shape of any whole dome on the base plane. It is seen from halfway along its own rim,
    /// as a vault is, wherever an operation has moved that.
    pub fn of_dome(dome: &Mesh) -> Self {
        let dome = Bvh::new(dome);
        let rough = surface(&radii(&dome, Point::origin()));
        let middle = Point::new(0.0, Outline::of(&rough, 0.0).centroid().y, 0.0);
        let radii = radii(&dome, middle);
        let volume = volume(&surface(&radii));
        Self { radii: radii / enlargement(volume), volume }
    }

    /// Whether both are of one scan, as far as saving it again could change it.
    pub fn is_copy_of(&self, other: &Self) -> bool {
        const SAME: f64 = 0.01;
        self.radii.iter().zip(&other.radii).all(|(own, other)| (own - other).abs() < SAME)
    }
}

pub(super) fn ray_count() -> usize {
    FAN.directions.len()
}

pub(super) fn is_on_rim(ray: usize) -> bool {
    ray >= FAN.rim
}

/// The factor that takes a shape from the common volume to this one.
pub(super) fn enlargement(volume: f64) -> f64 {
    (volume / COMMON_VOLUME).cbrt()
}

pub(super) fn surface(radii: &Radii) -> Mesh {
    let points = FAN.directions.iter().zip(radii).map(|(direction, &radius)| direction * radius);
    FAN.mesh(points.map(Point::from).collect())
}

/// How far a ray of the fan goes before it last meets the bone, if it does.
pub(super) fn reach(bone: &Bvh, from: Point, ray: usize) -> Option<f64> {
    let ray = Ray::new(from, FAN.directions[ray] + NUDGE);
    bone.last_hit(&ray, 0.0..=f64::INFINITY).map(|hit| hit.distance)
}

/// A ray that slips through a crack takes the length of the one before.
pub(super) fn radii(dome: &Bvh, from: Point) -> Radii {
    let mut last = dome.mesh().bounds().map_or(0.0, |[_, high]| high.z);
    Radii::from_fn(ray_count(), |ray, _| {
        last = reach(dome, from, ray).unwrap_or(last);
        last
    })
}

/// The mean product over the rays, so that a square is a mean square in mm².
pub(super) fn product(a: &Radii, b: &Radii) -> f64 {
    a.dot(b) / a.len() as f64
}
