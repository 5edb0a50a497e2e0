//! Other people's heads, scanned in other ways, from one head with landmarks.

use calvaria_geometry::{Mesh, Motion, Plane, Point, Vector};
use fastrand::Rng;

use crate::features::{Fading, Skin, near_ears};
use crate::marked::Marked;

/// How much of the person the scan holds.
#[derive(Clone, Copy, Debug)]
pub enum Extent {
    Whole,
    CutBelowEars,
    WithShoulders,
}

impl Extent {
    pub const ALL: [Self; 3] = [Self::Whole, Self::CutBelowEars, Self::WithShoulders];
}

pub fn within(random: &mut Rng, limit: f64) -> f64 {
    limit * (2.0 * random.f64() - 1.0)
}

/// A head to vary.
pub enum Source {
    Skin(Skin),
    Bone(Marked),
}

impl Source {
    /// Reshaped, cut, spoilt and posed at random.
    pub fn varied(&self, extent: Extent, seed: u64) -> Marked {
        let random = &mut Rng::with_seed(seed);
        let head = match self {
            Self::Skin(skin) => {
                let detail = random.f64();
                let face = sometimes(random, 0.5);
                let ears = sometimes(random, 0.7);
                skin.faded(&Fading { detail, face, ears }).with_smaller_ears(sometimes(random, 0.3))
            }
            Self::Bone(skull) => skull.levelled(),
        };
        head.reshaped(random).deformed(random).levelled().scanned(extent, random)
    }
}

/// 0 for half of the heads, and up to `most` for the others.
fn sometimes(random: &mut Rng, most: f64) -> f64 {
    within(random, most).max(0.0)
}

impl Marked {
    fn with_smaller_ears(&self, by: f64) -> Self {
        self.mapped(|point| {
            let ear = if point.x < 0.0 { self.landmarks.left } else { self.landmarks.right };
            let inwards = Vector::new(0.0, ear.y - point.y, ear.z - point.z);
            point + inwards * by * near_ears(self, point)
        })
    }

    /// Half of the heads are made short and tall, as by two fused coronal sutures. Half are made
    /// lopsided, as by one: an ear lies forward and higher, and the nose leans.
    fn deformed(&self, random: &mut Rng) -> Self {
        let short = sometimes(random, 0.14);
        let lopsided = sometimes(random, 1.0);
        let [forward, higher, lean] = [0.14, 0.04, 0.1].map(|most| lopsided * within(random, most));
        let nasion = self.landmarks.nasion;
        self.mapped(|point| {
            let above = (point.z / nasion.y).clamp(0.0, 1.0);
            let in_face = (-((point - nasion).norm() / (0.7 * nasion.y)).powi(2)).exp();
            Point::new(
                point.x * (1.0 + 0.4 * short * above) + lean * in_face * point.z,
                point.y * (1.0 - short) + forward * point.x,
                point.z * (1.0 + short * above) + higher * point.x,
            )
        })
    }

    fn scanned(self, extent: Extent, random: &mut Rng) -> Self {
        let mut head = self;
        let depth = head.landmarks.nasion.y;
        head.mesh = match extent {
            Extent::Whole => head.mesh,
            Extent::CutBelowEars => {
                let below = Point::new(0.0, 0.0, depth * (within(random, 0.12) - 0.37));
                let up = Vector::new(within(random, 0.08), within(random, 0.12), 1.0);
                head.mesh.split(&Plane::new(below, up).unwrap()).above
            }
            Extent::WithShoulders => Mesh::merged([&head.mesh, &shoulders(depth, random)]),
        };
        head.mesh = spoilt(&head.mesh, random);
        let away = Vector::from_fn(|_, _| within(random, 300.0));
        (head.turned(Vector::y(), within(random, 10.0)))
            .turned(Vector::x(), within(random, 20.0))
            .turned(Vector::z(), within(random, 20.0))
            .mapped(|point| point + away)
    }

    /// The synthetic kinds differ from normal by up to 18% in cephalic index and 16% in height,
    /// and by swellings of up to 16% of the radius that are about 22° wide.
    fn reshaped(&self, random: &mut Rng) -> Self {
        let middle = Point::new(0.0, 0.0, 0.35 * self.landmarks.nasion.y);
        let swellings = [(); 4].map(|()| {
            let place = Vector::new(within(random, 1.0), within(random, 1.0), random.f64());
            (place.normalize(), within(random, 0.14))
        });
        let [size, index, height, skew] = [0.12, 0.09, 0.14, 0.06].map(|most| within(random, most));
        let stretch = Vector::new(1.0 + index, 1.0 - index, 1.0 + height) * (1.0 + size);
        self.mapped(|point| {
            let (out, variance) = (point - middle, 22f64.to_radians().powi(2));
            let bell =
                |place: &Vector| ((out.dot(place) / out.norm().max(1.0) - 1.0) / variance).exp();
            let rise: f64 = swellings.iter().map(|(place, rise)| rise * bell(place)).sum();
            let out = out * (1.0 + rise.clamp(-0.16, 0.16));
            middle + (out + Vector::x() * skew * out.y).component_mul(&stretch)
        })
    }
}

/// A closed trunk that reaches up to the chin, and is turned from the head.
fn shoulders(depth: f64, random: &mut Rng) -> Mesh {
    let size = Vector::new(1.5, 0.75, 0.8) * depth * (1.0 + within(random, 0.15));
    let place = Vector::new(0.0, -0.1 * depth, -0.65 * depth - size.z);
    let motion = Motion::new(place, Vector::z() * within(random, 0.5));
    Mesh::grid(60, 30, |u, v| {
        let (y, x) = (std::f64::consts::TAU * u).sin_cos();
        let (z, out) = (std::f64::consts::PI * (v - 0.5)).sin_cos();
        motion * Point::from(Vector::new(out * x, out * y, z).component_mul(&size))
    })
}

/// With up to three holes of 8 to 24 mm, and up to 0.5 mm of noise along each axis.
fn spoilt(mesh: &Mesh, random: &mut Rng) -> Mesh {
    let areas = (0..mesh.triangles().len()).map(|face| mesh.area_vector(face).norm());
    let sums: Vec<f64> = areas
        .scan(0.0, |sum, area| {
            *sum += area;
            Some(*sum)
        })
        .collect();
    let holes: Vec<(Point, f64)> = (0..random.usize(0..=3))
        .map(|_| {
            let place = random.f64() * sums[sums.len() - 1];
            (mesh.face_centre(sums.partition_point(|&sum| sum < place)), 8.0 + within(random, 4.0))
        })
        .collect();
    let kept =
        |face| holes.iter().all(|(at, radius)| (mesh.face_centre(face) - at).norm() > *radius);
    let noise = 0.5 * random.f64();
    mesh.subset(kept).mapped(|point| point + Vector::from_fn(|_, _| within(random, noise)))
}
