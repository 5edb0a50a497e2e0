//! Damped Gauss–Newton descent (Levenberg 1944, Marquardt 1963), for both optimisers.

use calvaria_geometry::{Motion, Point, Vector};
use nalgebra::{DMatrix, DVector};

/// What a good step divides the damping by, and what a bad one multiplies it by.
const EASE: f64 = 3.0;
const STIFFEN: f64 = 6.0;

/// A function to lower. A state holds its unknowns and its value.
pub(crate) trait Energy {
    type State;

    fn value(&self, state: &Self::State) -> f64;
    fn expand(&self, state: &Self::State) -> Expansion;
    /// The state after a step, which may be shortened to a length that can be trusted.
    fn advance(&self, state: &Self::State, step: &DVector<f64>) -> Self::State;
}

/// How a descent is damped, and when it ends.
#[derive(Clone, Copy)]
pub(crate) struct Schedule {
    pub steps: usize,
    /// A step that gains less than this share of the energy is the last.
    pub settled: f64,
    /// In energy for each mm² of displacement.
    pub first_damping: f64,
    pub least_damping: f64,
    pub most_damping: f64,
}

/// The gradient and the Gauss–Newton curvature at one state.
#[derive(Clone)]
pub(crate) struct Expansion {
    pub gradient: DVector<f64>,
    pub curvature: DMatrix<f64>,
}

/// How a length changes with three unknowns, after the index of the first. All unknowns are in
/// mm, so that one damping suits them.
pub(crate) type Lever = (usize, Vector);

impl Expansion {
    pub fn zero(unknowns: usize) -> Self {
        Self { gradient: DVector::zeros(unknowns), curvature: DMatrix::zeros(unknowns, unknowns) }
    }

    /// Adds the derivatives of `weight · length² / 2`.
    pub fn add_spring(&mut self, weight: f64, length: f64, levers: &[Lever]) {
        for (row, lever) in levers {
            let mut gradient = self.gradient.fixed_rows_mut::<3>(*row);
            gradient += lever * (weight * length);
            // The factorisation reads only the lower triangle.
            for (column, other) in levers.iter().filter(|(column, _)| column <= row) {
                let mut block = self.curvature.fixed_view_mut::<3, 3>(*row, *column);
                block += lever * other.transpose() * weight;
            }
        }
    }

    fn step(&self, damping: f64) -> Option<DVector<f64>> {
        let mut damped = self.curvature.clone();
        (0..self.gradient.len()).for_each(|unknown| damped[(unknown, unknown)] += damping);
        Some(-damped.cholesky()?.solve(&self.gradient))
    }
}

/// A rigid body's six unknowns: a shift, and a turn about its centre times its radius.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Pivot {
    pub first: usize,
    pub centre: Point,
    pub radius: f64,
}

impl Pivot {
    /// How far `point` moves along `direction` for a unit of each unknown.
    pub fn levers(&self, point: &Point, direction: Vector) -> [Lever; 2] {
        let arm = (point - self.centre) / self.radius;
        [(self.first, direction), (self.first + 3, arm.cross(&direction))]
    }

    /// About how far a step moves the body's edge.
    pub fn stride(&self, step: &DVector<f64>) -> f64 {
        step.fixed_rows::<3>(self.first).norm() + step.fixed_rows::<3>(self.first + 3).norm()
    }

    /// The motion of `share` of a step.
    pub fn motion(&self, step: &DVector<f64>, share: f64) -> Motion {
        let turn = Motion::rotation(step.fixed_rows::<3>(self.first + 3) * share / self.radius);
        let mut motion = Motion::rotation_wrt_point(turn.rotation, self.centre);
        motion.translation.vector += step.fixed_rows::<3>(self.first) * share;
        motion
    }
}

/// Descends from `state`. The energy must be positive.
pub(crate) fn descend<E: Energy>(energy: &E, mut state: E::State, schedule: &Schedule) -> E::State {
    let (mut damping, mut expansion) = (schedule.first_damping, None);
    for _ in 0..schedule.steps {
        let here = expansion.get_or_insert_with(|| energy.expand(&state));
        let Some(step) = here.step(damping) else { break };
        let trial = energy.advance(&state, &step);
        let (before, after) = (energy.value(&state), energy.value(&trial));
        if after < before {
            (state, expansion) = (trial, None);
            damping = (damping / EASE).max(schedule.least_damping);
            if before - after < schedule.settled * before {
                break;
            }
        } else if damping < schedule.most_damping {
            damping *= STIFFEN;
        } else {
            break;
        }
    }
    state
}
