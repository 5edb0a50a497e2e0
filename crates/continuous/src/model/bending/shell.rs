//! A bent part as a thin shell: its strains, and the energy that holds them within their limits.

use std::f64::consts::{FRAC_1_SQRT_2, SQRT_2};

use calvaria_geometry::{Motion, Vector};
use calvaria_kabsch::{WeightedPair, weighted_fit};
use nalgebra::{Matrix3x6, Matrix3xX, Vector3};

use super::{Basis, Held};

/// The power by which the energy of a strain rises up to its aim. A spring that began there would be
/// sharper, but a step would not see it coming, and most steps would fail.
const KNEE: i32 = 6;
/// A stiffness under this share of that at the aim is left out of a step.
const FAINT: f64 = 1e-3;

/// What one kind of strain costs on a mm² of bone. Stretch is a share, and bending a curvature per mm.
#[derive(Clone, Copy)]
pub(in crate::model) struct Tolerance {
    pub aim: f64,
    /// In units of the aim: the stiffness against any strain at all, and that from the aim on.
    pub gentle: f64,
    pub firm: f64,
}

/// The energy of one principal strain, with its first two derivatives.
struct Cost {
    energy: f64,
    force: f64,
    stiffness: f64,
}

impl Tolerance {
    fn cost(&self, strain: f64) -> Cost {
        let Self { aim, gentle, firm } = *self;
        let size = strain.abs() / aim;
        let within = size.min(1.0);
        let beyond = size - within;
        let stiffness = firm * within.powi(KNEE - 2);
        let force = stiffness * within / f64::from(KNEE - 1);
        let energy = force * (within / f64::from(KNEE) + beyond) + firm * beyond * beyond / 2.0;
        Cost {
            energy: energy + gentle * size * size / 2.0,
            force: (force + firm * beyond + gentle * size).copysign(strain) / aim,
            stiffness: (stiffness + gentle) / (aim * aim),
        }
    }
}

/// What the bend of one piece is held to.
#[derive(Clone, Copy)]
pub(in crate::model) struct Material {
    pub stretch: Tolerance,
    pub bending: Tolerance,
    /// For curvature anywhere on the chart, which keeps a bend tame where its part may grow.
    pub roughness_weight: f64,
    /// The terms of a bend, and the modes that a step moves.
    pub terms: usize,
    pub modes: usize,
}

/// A sample of a bent part.
pub(in crate::model) struct Strained<'a> {
    pub held: Held<'a>,
    /// How far it is displaced.
    pub shift: Vector,
    pub(super) tangents: [Vector; 2],
    pub(super) normal: Vector,
    /// What it would add if it counted in full.
    pub energy: f64,
}

/// A spring of unit weight. Together they have the gradient and the curvature of the energy.
pub(super) struct Residual {
    pub sample: usize,
    pub value: f64,
    /// How it changes with the stretch of the smooth surface, and with the curvature of that.
    pub by_stretch: Vector3<f64>,
    pub by_bending: Vector3<f64>,
}

pub(in crate::model) struct Shell<'a> {
    pub basis: &'a Basis,
    pub(super) material: Material,
    /// A column for each term.
    pub shifts: Matrix3xX<f64>,
    pub samples: Vec<Strained<'a>>,
    pub(super) residuals: Vec<Residual>,
    /// The weight of the roughness in this part's energy.
    pub(super) smoothness: f64,
    pub energy: f64,
    /// The greatest of each in the part, in the units of a [`Tolerance`], and the furthest shift.
    pub stretch: f64,
    pub bending: f64,
    pub reach: f64,
}

/// A symmetric tensor, by its eigenvalues and their gradients.
struct Principal {
    values: [f64; 2],
    gradients: [Vector3<f64>; 2],
}

impl Principal {
    fn of(tensor: Vector3<f64>) -> Self {
        let mean = Vector3::new(0.5, 0.5, 0.0);
        let split = (tensor.x - tensor.y) / 2.0;
        // A little is added, so that a tensor without axes has some.
        let split = split + 1e-12_f64.copysign(split);
        let spread = (split * split + tensor.z * tensor.z / 2.0).sqrt();
        let of_spread = Vector3::new(split, -split, tensor.z) / (2.0 * spread);
        Self {
            values: [1.0, -1.0].map(|side| mean.dot(&tensor) + side * spread),
            gradients: [mean + of_spread, mean - of_spread],
        }
    }

    fn size(&self) -> f64 {
        self.values[0].max(-self.values[1])
    }

    /// Gives `add` three springs, each as a stretch and its gradient, and returns the energy. The third
    /// is slack, and has the energy's curvature as the axes turn.
    fn springs(&self, tolerance: &Tolerance, mut add: impl FnMut(f64, Vector3<f64>)) -> f64 {
        let [first, second] = self.values.map(|value| tolerance.cost(value));
        let [of_first, of_second] = self.gradients;
        let turning =
            (first.force - second.force) / (self.values[0] - self.values[1]).max(f64::MIN_POSITIVE);
        let of_axes = Cost {
            energy: 0.0,
            force: 0.0,
            stiffness: turning.min(first.stiffness.max(second.stiffness)),
        };
        let energy = first.energy + second.energy;
        for (cost, gradient) in
            [(first, of_first), (second, of_second), (of_axes, of_first.cross(&of_second))]
        {
            if cost.stiffness > FAINT * tolerance.firm / tolerance.aim.powi(2)
                || tolerance.gentle > 0.0 && cost.stiffness > 0.0
            {
                let root = cost.stiffness.sqrt();
                add(cost.force / root, gradient * root);
            }
        }
        energy
    }
}

/// Half the change of the metric, where two orthonormal tangents gain these vectors.
pub(super) fn stretch_of(tangents: [Vector; 2], [first, second]: [Vector; 2]) -> Vector3<f64> {
    Vector3::new(
        first.dot(&(tangents[0] + first / 2.0)),
        second.dot(&(tangents[1] + second / 2.0)),
        (first.dot(&tangents[1]) + second.dot(&(tangents[0] + first))) * FRAC_1_SQRT_2,
    )
}

/// A displacement at a sample, its two slopes and its curvature, as columns.
pub(super) fn displacement(held: &Held<'_>, shifts: &Matrix3xX<f64>) -> Matrix3x6<f64> {
    let terms = shifts.column_iter().zip(held.sample.terms.column_iter());
    terms.fold(Matrix3x6::zeros(), |sum, (shift, term)| sum + shift * term.transpose())
}

impl<'a> Shell<'a> {
    /// Each sample weighs as `area` does.
    pub fn new(
        basis: &'a Basis,
        material: Material,
        shifts: Matrix3xX<f64>,
        held: Vec<Held<'a>>,
        area: f64,
    ) -> Self {
        let terms = shifts.ncols();
        let smoothness = material.roughness_weight * basis.area;
        let roughness = (&shifts * basis.roughness.view((0, 0), (terms, terms))).dot(&shifts);
        let mut shell = Self {
            basis,
            material,
            shifts,
            samples: Vec::with_capacity(held.len()),
            residuals: Vec::with_capacity(4 * held.len()),
            smoothness,
            energy: smoothness * roughness / 2.0,
            stretch: 0.0,
            bending: 0.0,
            reach: 0.0,
        };
        held.into_iter().for_each(|held| shell.add(held, area));
        shell
    }

    fn add(&mut self, held: Held<'a>, area: f64) {
        let sample = held.sample;
        let moved = displacement(&held, &self.shifts);
        let slopes = [1, 2].map(|column| moved.column(column).into_owned());
        let tangents = [0, 1].map(|axis| sample.tangents[axis] + slopes[axis]);
        let normal = tangents[0].cross(&tangents[1]).try_normalize(0.0).unwrap_or_default();
        let facing = normal.dot(&sample.tangents[0].cross(&sample.tangents[1]));
        let bending =
            sample.curvature * (facing - 1.0) + moved.fixed_columns::<3>(3).tr_mul(&normal);

        let stretch = stretch_of(sample.tangents, slopes);

        let index = self.samples.len();
        let weight = held.share * area.sqrt();
        let mut add = |value: f64, by_stretch: Vector3<f64>, by_bending: Vector3<f64>| {
            self.residuals.push(Residual {
                sample: index,
                value: weight * value,
                by_stretch: by_stretch * weight,
                by_bending: by_bending * weight,
            });
        };
        let stretch = Principal::of(stretch);
        let bending = Principal::of(bending);
        let of_stretch = stretch.springs(&self.material.stretch, |value, gradient| {
            add(value, gradient, Vector3::zeros())
        });
        let of_bending = bending.springs(&self.material.bending, |value, gradient| {
            add(value, Vector3::zeros(), gradient)
        });
        let energy = area * (of_stretch + of_bending);
        let counts = if held.area > 0.0 { held.share } else { 0.0 };
        self.stretch = self.stretch.max(stretch.size() * counts);
        self.bending = self.bending.max(bending.size() * counts);
        let shift = moved.column(0).into_owned();
        self.reach = self.reach.max(shift.norm());
        self.energy += held.share.powi(2) * energy;
        self.samples.push(Strained { held, shift, tangents, normal, energy });
    }

    /// How a residual changes with each coefficient, term by term.
    pub(super) fn slopes(&self, residual: &Residual) -> impl Iterator<Item = Vector> {
        let Strained { held, tangents: [first, second], normal, .. } =
            self.samples[residual.sample];
        let by = residual.by_stretch;
        let by_bending = residual.by_bending;
        let along_first = first * by.x + second * (by.z / SQRT_2);
        let along_second = second * by.y + first * (by.z / SQRT_2);
        held.sample.terms.column_iter().take(self.shifts.ncols()).map(move |term| {
            along_first * term[1]
                + along_second * term[2]
                + normal * term.fixed_rows::<3>(3).dot(&by_bending)
        })
    }

    /// The rigid motion that has crept into the bend as its part's outline has changed.
    pub fn drift(&self) -> Motion {
        let pair = |at: &Strained<'_>| {
            let from = at.held.sample.point;
            WeightedPair { from, to: from + at.shift, weight: at.held.area }
        };
        weighted_fit(&Vec::from_iter(self.samples.iter().map(pair)))
    }

    /// The shifts that bend the part in the same way, but without a rigid motion.
    pub fn without(&self, motion: &Motion) -> Matrix3xX<f64> {
        let back = motion.inverse();
        let surface = self.basis.surface.columns(0, self.shifts.ncols());
        let mut shifts =
            back.rotation.to_rotation_matrix().matrix() * (surface + &self.shifts) - surface;
        let mut constant = shifts.column_mut(0);
        constant += back.translation.vector;
        shifts
    }
}
