//! Slides pieces that are already cut: towards the ideal, and off each other, the sinus and the rim.
//!
//! The energy is the volume to the ideal plus a penalty on how deep each piece's edge lies inside
//! something else. Nothing is trimmed, and no limit is promised.

mod body;
mod energy;
#[cfg(test)]
mod tests;

use calvaria_geometry::Motion;
use nalgebra::DVector;

pub use body::Body;
use energy::Arrangement;
pub use energy::{Landscape, Stiffness};

use crate::descent::{Energy, Expansion, Schedule, descend};

/// The furthest that one step moves any bone, in mm. Contacts are found only once they exist.
const STRIDE: f64 = 4.0;
const SCHEDULE: Schedule = Schedule {
    steps: 40,
    settled: 3e-4,
    first_damping: 30.0,
    least_damping: 1.0,
    most_damping: 1e6,
};

impl Landscape<'_> {
    /// Descends from `start`, which holds one motion for each body.
    pub fn settle(&self, start: &[Motion], stiffness: Stiffness) -> Vec<Motion> {
        let energy = Sliding { landscape: self, stiffness };
        descend(&energy, self.arrange(start.to_vec(), stiffness), &SCHEDULE, &|| false).motions
    }
}

struct Sliding<'a> {
    landscape: &'a Landscape<'a>,
    stiffness: Stiffness,
}

impl Energy for Sliding<'_> {
    type State = Arrangement;

    fn value(&self, state: &Arrangement) -> f64 {
        state.energy
    }

    fn expand(&self, state: &Arrangement) -> Expansion {
        state.expansion.clone()
    }

    fn advance(&self, state: &Arrangement, step: &DVector<f64>) -> Arrangement {
        let furthest = state.pivots.iter().map(|pivot| pivot.stride(step));
        let share = STRIDE / furthest.fold(STRIDE, f64::max);
        let moves = state.pivots.iter().zip(&state.motions);
        let motions = moves.map(|(pivot, from)| pivot.motion(step, share) * from);
        self.landscape.arrange(motions.collect(), self.stiffness)
    }
}
