//! The closed surface of a head: its bone, with the gaps bridged.
//!
//! It is a radius for each of a fan of directions from the origin. Across a gap the radius is
//! interpolated from the bone around it, so the ideal has no say in it.

use std::f64::consts::{FRAC_PI_2, TAU};

use calvaria_geometry::{Bvh, Mesh, Point, Ray, Vector};

/// Directions round the head, and from the rim to the top.
const COLUMNS: usize = 128;
const ROWS: usize = 32;
/// Sweeps of over-relaxation across the gaps, and its factor.
const SWEEPS: usize = 200;
const RELAXATION: f64 = 1.8;
/// A ray in the base plane would only graze the rim.
const LOWEST: f64 = 1e-6;

pub(crate) struct WeightedPoint {
    pub point: Point,
    pub weight: f64,
}

/// A head's closed surface.
pub struct Envelope {
    /// The half axes by which the fan is stretched, so that a gap keeps the head's curvature.
    stretch: Vector,
    /// Row by row from the rim to the top, in units of the stretched direction.
    radii: Vec<f64>,
}

impl Envelope {
    /// The surface over `bone`, which stands on the rim of `vault`.
    pub fn new(vault: &Mesh, bone: &Mesh) -> Self {
        let [low, high] = vault.bounds().unwrap_or_default();
        let stretch = (high - low).component_mul(&Vector::new(0.5, 0.5, 1.0));
        let mut envelope = Self { stretch, radii: Vec::new() };
        let rim =
            Bvh::new(&vault.subset(|face| vault.corners(face).iter().any(|corner| corner.z < 0.5)));
        let bone = Bvh::new(bone);
        let radius = |index: usize| {
            let direction = envelope.direction(index);
            let ray = Ray::new(Point::origin(), direction);
            let outermost = |surface: &Bvh| surface.last_hit(&ray, 0.0..=f64::INFINITY);
            let hit = outermost(&bone).or_else(|| outermost(&rim).filter(|_| index < COLUMNS))?;
            Some(hit.distance / direction.norm())
        };
        envelope.radii = bridged((0..COLUMNS * (ROWS + 1)).map(radius).collect());
        envelope
    }

    fn direction(&self, index: usize) -> Vector {
        let (up, out) = (FRAC_PI_2 * (index / COLUMNS) as f64 / ROWS as f64).sin_cos();
        let (right, front) = (TAU * (index % COLUMNS) as f64 / COLUMNS as f64).sin_cos();
        Vector::new(-out * right, out * front, up.max(LOWEST)).component_mul(&self.stretch)
    }

    /// The solid angle that a direction stands for, before the stretch.
    fn solid_angle(index: usize) -> f64 {
        let height = |row: f64| (FRAC_PI_2 * (row / ROWS as f64).clamp(0.0, 1.0)).sin();
        let row = (index / COLUMNS) as f64;
        (height(row + 0.5) - height(row - 0.5)) * TAU / COLUMNS as f64
    }

    /// The volume between it and the base plane.
    pub fn volume(&self) -> f64 {
        let cone = |(at, radius): (usize, &f64)| Self::solid_angle(at) * radius.powi(3) / 3.0;
        self.radii.iter().enumerate().map(cone).sum::<f64>() * self.stretch.product()
    }

    /// Its points, each with the solid angle that it stands for.
    pub(crate) fn points(&self) -> impl Iterator<Item = WeightedPoint> {
        self.radii.iter().enumerate().map(|(index, radius)| WeightedPoint {
            point: Point::from(self.direction(index) * *radius),
            weight: Self::solid_angle(index),
        })
    }

    /// How far a point lies outside it, along the ray from the origin.
    pub(crate) fn height(&self, point: &Point) -> f64 {
        let fan = point.coords.component_div(&self.stretch);
        let column = ((-fan.x).atan2(fan.y) / TAU + 1.0) * COLUMNS as f64;
        let row = fan.z.atan2(fan.xy().norm()).max(0.0) / FRAC_PI_2 * ROWS as f64;
        let between = |at: f64, value: &dyn Fn(usize) -> f64| {
            value(at as usize) * (1.0 - at.fract()) + value(at as usize + 1) * at.fract()
        };
        let radius = between(row, &|row| {
            between(column, &|column| self.radii[row.min(ROWS) * COLUMNS + column % COLUMNS])
        });
        point.coords.norm() * (1.0 - radius / fan.norm())
    }

    /// The surface itself.
    pub fn mesh(&self) -> Mesh {
        self.mesh_of(|index| self.radii[index])
    }

    /// A surface that lies at least `depth` under all the bone near it, for showing gaps.
    pub fn sunk(&self, depth: f64) -> Mesh {
        self.mesh_of(|index| {
            let near = neighbours(index).into_iter().flat_map(neighbours).chain(neighbours(index));
            let least = near.map(|other| self.radii[other]).fold(f64::MAX, f64::min);
            least - depth / self.direction(index).norm()
        })
    }

    fn mesh_of(&self, radius: impl Fn(usize) -> f64) -> Mesh {
        Mesh::grid(COLUMNS as u32, ROWS as u32, |round, up| {
            let column = (round * COLUMNS as f64).round() as usize % COLUMNS;
            let index = (up * ROWS as f64).round() as usize * COLUMNS + column;
            Point::from(self.direction(index) * radius(index))
        })
    }
}

/// To each side, below and above. The rim and the top are their own neighbours.
fn neighbours(index: usize) -> [usize; 4] {
    let row = index / COLUMNS;
    let column = index % COLUMNS;
    [
        row * COLUMNS + (column + 1) % COLUMNS,
        row * COLUMNS + (column + COLUMNS - 1) % COLUMNS,
        row.saturating_sub(1) * COLUMNS + column,
        (row + 1).min(ROWS) * COLUMNS + column,
    ]
}

/// Gives each gap the mean of its neighbours.
fn bridged(found: Vec<Option<f64>>) -> Vec<f64> {
    let gaps: Vec<usize> = (0..found.len()).filter(|&index| found[index].is_none()).collect();
    let mean = found.iter().flatten().sum::<f64>() / (found.len() - gaps.len()).max(1) as f64;
    let mut radii: Vec<f64> = found.into_iter().map(|radius| radius.unwrap_or(mean)).collect();
    for _ in 0..SWEEPS {
        for &gap in &gaps {
            let around = neighbours(gap).map(|other| radii[other]).iter().sum::<f64>() / 4.0;
            radii[gap] += RELAXATION * (around - radii[gap]);
        }
    }
    radii
}
