//! Damped Gauss–Newton descent (Levenberg 1944, Marquardt 1963), for both optimisers.

use nalgebra::{DMatrix, DVector};

use crate::cholesky;
use crate::unknowns::{Lever, Unknowns};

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

impl Expansion {
    pub fn zero(unknowns: Unknowns) -> Self {
        let count = unknowns.count();
        Self { gradient: DVector::zeros(count), curvature: DMatrix::zeros(count, count) }
    }

    /// Adds the derivatives of `weight · length² / 2`.
    pub fn add_spring(&mut self, weight: f64, length: f64, levers: &[Lever]) {
        for lever in levers {
            lever.unknowns.add_to(&mut self.gradient, lever.rate * (weight * length));
            // The factorisation reads only the lower triangle.
            for other in levers.iter().filter(|other| other.unknowns <= lever.unknowns) {
                let row = lever.unknowns.first();
                let mut block = self.curvature.fixed_view_mut::<3, 3>(row, other.unknowns.first());
                block += lever.rate * other.rate.transpose() * weight;
            }
        }
    }

    fn step(&self, damping: f64) -> Option<DVector<f64>> {
        let mut damped = self.curvature.clone();
        (0..self.gradient.len()).for_each(|unknown| damped[(unknown, unknown)] += damping);
        Some(-cholesky::factors(damped)?.solve(&self.gradient))
    }
}

/// Descends from `state`. The energy must be positive.
pub(crate) fn descend<E: Energy>(
    energy: &E,
    mut state: E::State,
    schedule: &Schedule,
    is_over: &dyn Fn() -> bool,
) -> E::State {
    let mut damping = schedule.first_damping;
    let mut expansion = None;
    for _ in (0..schedule.steps).take_while(|_| !is_over()) {
        let here = expansion.get_or_insert_with(|| energy.expand(&state));
        let Some(step) = here.step(damping) else { break };
        let trial = energy.advance(&state, &step);
        let before = energy.value(&state);
        let after = energy.value(&trial);

        if after < before {
            state = trial;
            expansion = None;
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
