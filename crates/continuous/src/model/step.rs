//! One step of a descent.

use nalgebra::DVector;

use super::cover::Cover;
use super::{Objective, State};
use crate::descent::{Energy, Expansion, Schedule};
use crate::{Design, Placement};

impl Objective<'_> {
    /// A descent of at most so many steps.
    pub fn schedule(steps: usize, settled: f64, first_damping: f64) -> Schedule {
        Schedule { steps, settled, first_damping, least_damping: 1e-5, most_damping: 1.0 }
    }

    pub(super) fn stepped(&self, cover: &Cover<'_>, step: &DVector<f64>) -> Design {
        let design = &cover.design;
        let of_cut = |index| design.unknowns().cut(index).of(step);
        let strides = cover.pivots.iter().map(|pivot| pivot.stride(step));
        let strides = strides.chain((0..design.cuts.len()).map(|index| of_cut(index).norm()));
        let longest = self.tables.tuning.descent.stride;
        let share = longest / strides.fold(longest, f64::max);
        let cuts = design.cuts.iter().enumerate();
        let cuts = cuts.map(|(index, cut)| self.tables.moved_cut(cut, of_cut(index) * share));
        // The unknowns move the probes over the bone, so the bone moves the other way.
        let placements = design.placements.iter().zip(&cover.pivots).map(|(placement, pivot)| {
            let mut motion = placement.motion * pivot.motion(step, share).inverse();
            motion.rotation.renormalize();
            Placement { motion, ..*placement }
        });
        let mut stepped = design.with(cuts.collect(), placements.collect());
        self.restore_twins(design, &mut stepped);
        stepped
    }
}

impl<'a> Energy for Objective<'a> {
    type State = State<'a>;

    fn value(&self, state: &State<'a>) -> f64 {
        state.energy
    }

    fn expand(&self, state: &State<'a>) -> Expansion {
        self.expansion(state)
    }

    fn advance(&self, state: &State<'a>, step: &DVector<f64>) -> State<'a> {
        self.evaluate(self.stepped(&state.cover, step))
    }
}
