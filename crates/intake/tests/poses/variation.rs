//! Other people's heads, scanned in other ways, from one head with landmarks.

use calvaria_anatomy::Landmarks;
use calvaria_geometry::{Mesh, Motion, Plane, Point, Vector};
use fastrand::Rng;

/// A scan in RAS axes, with its true landmarks.
#[derive(Clone)]
pub struct Marked {
    pub mesh: Mesh,
    pub landmarks: Landmarks,
}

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

fn within(random: &mut Rng, limit: f64) -> f64 {
    limit * (2.0 * random.f64() - 1.0)
}

impl Marked {
    pub fn mapped(&self, map: impl Fn(&Point) -> Point) -> Self {
        let Landmarks { nasion, left, right } = self.landmarks;
        let landmarks = Landmarks { nasion: map(&nasion), left: map(&left), right: map(&right) };
        Self { mesh: self.mesh.mapped(map), landmarks }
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

    /// Reshaped, cut, spoilt and posed at random.
    pub fn varied(&self, extent: Extent, seed: u64) -> Self {
        let random = &mut Rng::with_seed(seed);
        let mut head = self.levelled().reshaped(random).levelled();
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
