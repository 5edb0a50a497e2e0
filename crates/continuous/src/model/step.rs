//! One step of a descent.

use nalgebra::DVector;

use super::cover::State;
use super::objective::{CUT_ARM, Objective, first_of_cut};
use crate::descent::{Energy, Expansion};
use crate::{Cut, Design, Placement};

/// The furthest that one step moves any bone or cut, in mm.
const STRIDE: f64 = 8.0;

impl Objective<'_> {
    pub(super) fn stepped(&self, state: &State<'_>, step: &DVector<f64>) -> Design {
        let design = &state.design;
        let of_cut = |index| step.fixed_rows::<3>(first_of_cut(design, index)).into_owned();
        let strides = state.pivots.iter().map(|pivot| pivot.stride(step));
        let strides = strides.chain((0..design.cuts.len()).map(|index| of_cut(index).norm()));
        let share = STRIDE / strides.fold(STRIDE, f64::max);
        let cuts = design.cuts.iter().enumerate().map(|(index, cut)| {
            let (normal, change) = (cut.normal(), of_cut(index) * share);
            let drop = normal * normal.dot(&change);
            let through = self.model.hinge(cut) - drop;
            Cut::new(cut.region, cut.part, &through, normal + (change - drop) / CUT_ARM)
        });
        // The unknowns move the probes over the bone, so the bone moves the other way.
        let placements = design.placements.iter().zip(&state.pivots).map(|(placement, pivot)| {
            let mut motion = placement.motion * pivot.motion(step, share).inverse();
            motion.rotation.renormalize();
            Placement { motion, ..*placement }
        });
        Design::new(cuts.collect(), placements.collect())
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
        self.evaluate(self.stepped(state, step))
    }
}
