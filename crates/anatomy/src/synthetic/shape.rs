//! The surface of a synthetic skull: a rounded dome, local swellings, then its proportions.

use std::f64::consts::FRAC_PI_2;

use calvaria_geometry::{Mesh, Point, Vector};

use super::Condition;
use super::growth::Norm;
use crate::dome::Dome;
use crate::vault::{extent, volume};

const FACES: usize = 12_000;
/// Height over the geometric mean of length and width.
const NORMAL_HEIGHT: f64 = 0.575;
/// The exponent of the superellipses: heads are a little squarer than ellipsoids.
const SQUARENESS: f64 = 2.15;

/// A Gaussian swelling, or a flattening if `rise` is negative.
#[derive(Clone, Copy)]
struct Boss {
    /// Degrees from the front, to the right.
    azimuth: f64,
    /// Degrees above the base.
    elevation: f64,
    /// The standard deviation, in degrees.
    spread: f64,
    /// The share of the radius added at its middle.
    rise: f64,
}

const fn boss(azimuth: f64, elevation: f64, spread: f64, rise: f64) -> Boss {
    Boss { azimuth, elevation, spread, rise }
}

/// A boss and its mirror image.
fn pair(azimuth: f64, elevation: f64, spread: f64, rise: f64) -> Vec<Boss> {
    vec![boss(azimuth, elevation, spread, rise), boss(-azimuth, elevation, spread, rise)]
}

impl Boss {
    fn field(self) -> impl Fn(&Vector) -> f64 {
        let (up, out) = self.elevation.to_radians().sin_cos();
        let (right, front) = self.azimuth.to_radians().sin_cos();
        let middle = Vector::new(out * right, out * front, up);
        let variance = self.spread.to_radians().powi(2);
        move |direction| self.rise * ((direction.dot(&middle) - 1.0) / variance).exp()
    }
}

/// How a skull differs from the normal one.
#[derive(Default)]
struct Deformity {
    bosses: Vec<Boss>,
    /// Added to the cephalic index.
    index: f64,
    /// Added to the relative height.
    height: f64,
    /// The height of a ridge along the sagittal suture, as a share of the radius.
    ridge: f64,
    /// How far the forehead is folded back on each side of the metopic suture.
    keel: f64,
    /// How far the base of the occiput slides left, and its top right.
    sweep: f64,
}

fn deformity(condition: Condition) -> Deformity {
    let none = Deformity::default();
    match condition {
        Condition::Normal => none,
        Condition::Sagittal => Deformity {
            bosses: [
                pair(32.0, 30.0, 20.0, 0.11),    // frontal bossing
                pair(128.0, 38.0, 26.0, -0.085), // no parietal eminences
                vec![boss(180.0, 12.0, 17.0, 0.07), boss(180.0, 58.0, 22.0, -0.035)],
            ]
            .concat(),
            index: 66.8 - Norm::INFANT.cephalic_index,
            height: -0.02,
            ridge: 0.035,
            ..none
        },
        Condition::Metopic => Deformity {
            bosses: [
                pair(30.0, 28.0, 17.0, -0.035), // no frontal eminences
                pair(58.0, 6.0, 20.0, -0.06),   // pinched temples
                pair(125.0, 30.0, 26.0, 0.045), // the back widens to compensate
            ]
            .concat(),
            index: 1.0,
            keel: 0.235,
            ..none
        },
        Condition::Unicoronal => Deformity {
            bosses: vec![
                boss(-26.0, 14.0, 21.0, -0.145), // the fused side's forehead
                boss(36.0, 24.0, 19.0, 0.095),   // the other side's
                boss(-75.0, 10.0, 18.0, 0.045),  // the fused side's temple
            ],
            index: 4.0,
            height: 0.02,
            ..none
        },
        Condition::Bicoronal => Deformity {
            bosses: [
                vec![boss(0.0, 0.0, 22.0, -0.085), boss(180.0, 22.0, 28.0, -0.07)],
                vec![boss(0.0, 48.0, 24.0, 0.10)], // a towering forehead
                pair(80.0, 12.0, 20.0, 0.04),      // bulging temples
            ]
            .concat(),
            index: 12.0,
            height: 0.09,
            ..none
        },
        Condition::Lambdoid => Deformity {
            bosses: vec![
                boss(-148.0, 32.0, 23.0, -0.16), // the fused side's occiput
                boss(-118.0, 0.0, 13.0, 0.06),   // its mastoid
                boss(122.0, 40.0, 23.0, 0.08),   // the other side's parietal bone
                boss(32.0, 24.0, 22.0, 0.035),   // and forehead
            ],
            index: 3.0,
            sweep: 0.24,
            ..none
        },
    }
}

pub(super) fn mesh(condition: Condition, severity: f64, seed: u64, norm: Norm) -> Mesh {
    let deformity = deformity(condition);
    // One person's departures from the average.
    let mut rng = (seed != 0).then(|| fastrand::Rng::with_seed(seed));
    let mut random_within = |limit: f64| {
        // From the raw bits, so that a seed's skull does not depend on how floats are drawn.
        rng.as_mut().map_or(0.0, |rng| limit * rng.u64(..) as i64 as f64 / i64::MAX as f64)
    };
    let normal = [
        pair(30.0, 32.0, 15.0, 0.045),  // frontal eminences
        pair(118.0, 38.0, 22.0, 0.065), // parietal eminences
        pair(68.0, 2.0, 15.0, -0.025),  // temples
        vec![boss(0.0, 0.0, 12.0, 0.032), boss(180.0, 16.0, 20.0, 0.025)], // glabella, occiput
    ];
    let fields: Vec<_> = (normal.concat().into_iter())
        .chain(deformity.bosses.iter().map(|&boss| Boss { rise: boss.rise * severity, ..boss }))
        .chain((0..12).map(|step| {
            boss(30.0 * f64::from(step), 40.0 + random_within(40.0), 22.0, random_within(0.02))
        }))
        .map(Boss::field)
        .collect();

    let dome = Dome::new(FACES);
    let points = dome.directions.iter().map(|direction| {
        let along_suture = bell(direction.y + 0.25, 0.45);
        let ridge = severity * deformity.ridge * bell(direction.x, 0.11) * along_suture;
        let swelling: f64 = fields.iter().map(|field| field(direction)).sum();
        let mut point = rounded_dome(direction) * (1.0 + swelling + ridge);
        let forehead = direction.y.max(0.0).powi(2);
        point.y -= severity * deformity.keel * forehead * (point.x.hypot(0.04) - 0.3);
        let occiput = (-point.y).max(0.0).powf(1.5);
        point.x -= severity * deformity.sweep * occiput * (1.0 - 2.0 * point.z);
        point
    });
    let unit = dome.mesh(points.collect());

    let index = (norm.cephalic_index + severity * deformity.index + random_within(1.5)) / 100.0;
    let height = NORMAL_HEIGHT + severity * deformity.height + random_within(0.015);
    let stretch = Vector::new(index, 1.0, height * index.sqrt()).component_div(&extent(&unit));
    let wanted = 1000.0 * norm.millilitres * (1.0 + random_within(0.06));
    let stretch = stretch * (wanted / (volume(&unit) * stretch.product())).cbrt();
    unit.mapped(|point| Point::from(point.coords.component_mul(&stretch)))
}

/// A dome about 1 high that narrows to the front and curves under at the back.
fn rounded_dome(direction: &Vector) -> Point {
    let squared = |a: f64, b: f64| {
        (a.abs().powf(SQUARENESS) + b.abs().powf(SQUARENESS)).powf(1.0 / SQUARENESS)
    };
    let (right, front) = direction.x.atan2(direction.y).sin_cos();
    let profile = |latitude: f64| {
        let (up, out) = latitude.sin_cos();
        (out / squared(up, out), up / squared(up, out))
    };
    let lowest = (-17.0 + 11.0 * front).to_radians();
    let (out, up) = profile(lowest + direction.z.asin() * (1.0 - lowest / FRAC_PI_2));
    let floor = profile(lowest).1;

    let (y, z) = (out * front, (up - floor) / (1.0 - floor));
    Point::new(out * right * (1.0 - 0.05 * y), y - 0.10 * z * z, z)
}

fn bell(x: f64, deviation: f64) -> f64 {
    (-0.5 * (x / deviation).powi(2)).exp()
}
