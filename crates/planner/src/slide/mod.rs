//! Moves all pieces at once, towards the ideal and off each other, the sinus and the rim.
//!
//! The energy is the volume to the ideal plus a penalty on how deep each piece's edge lies inside
//! something else. It is lowered by damped Gauss–Newton steps in all the pieces' motions together.

mod body;
mod energy;
#[cfg(test)]
mod tests;

use calvaria_geometry::{Motion, Vector};
use nalgebra::DVector;

pub(crate) use body::Body;
pub(crate) use energy::{Landscape, Stiffness};

const STEPS: usize = 40;
/// The furthest that one step moves any bone, in mm. Contacts are found only once they exist.
const STRIDE: f64 = 4.0;
/// A step that gains less than this share of the energy ends the descent.
const SETTLED: f64 = 3e-4;
/// Damping, in mm of energy for each mm² of displacement.
const LEAST_DAMPING: f64 = 1.0;
const MOST_DAMPING: f64 = 1e6;

impl Landscape<'_> {
    /// Descends from `start`, which holds one motion for each body.
    pub(crate) fn settle(&self, start: &[Motion], stiffness: Stiffness) -> Vec<Motion> {
        let mut motions = start.to_vec();
        let mut here = self.expand(&motions, stiffness);
        let mut damping = 30.0;
        for _ in 0..STEPS {
            let Some(step) = here.step(damping) else { break };
            let trial = self.advance(&motions, &step);
            let there = self.expand(&trial, stiffness);
            if there.energy < here.energy {
                let settled = here.energy - there.energy < SETTLED * here.energy;
                (motions, here) = (trial, there);
                damping = (damping / 3.0).max(LEAST_DAMPING);
                if settled {
                    break;
                }
            } else if damping < MOST_DAMPING {
                damping *= 6.0;
            } else {
                break;
            }
        }
        motions
    }

    /// Each body has six unknowns: a shift, and a turn about its centre times its radius.
    fn advance(&self, motions: &[Motion], step: &DVector<f64>) -> Vec<Motion> {
        let part = |body: usize, half: usize| -> Vector {
            step.fixed_rows::<3>(6 * body + 3 * half).into_owned()
        };
        let furthest = (0..motions.len()).map(|body| part(body, 0).norm() + part(body, 1).norm());
        let scale = STRIDE / furthest.fold(STRIDE, f64::max);
        let advanced =
            self.bodies.iter().zip(motions).enumerate().map(|(index, (body, motion))| {
                let turn = Motion::rotation(part(index, 1) * scale / body.radius).rotation;
                let mut step = Motion::rotation_wrt_point(turn, motion * body.centre);
                step.translation.vector += part(index, 0) * scale;
                step * motion
            });
        advanced.collect()
    }
}
