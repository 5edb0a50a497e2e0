//! One step of a descent.

use nalgebra::DVector;

use super::cover::Cover;
use super::{Objective, State};
use crate::descent::{Energy, Expansion, Schedule};
use crate::{Design, Placement};

impl Objective<'_> {
    /// A descent of at most so many steps.
    pub fn schedule(&self, steps: usize, settled: f64, first_damping: f64) -> Schedule {
        let caution = self.flexibility.map_or(1.0, |_| self.tables.tuning.descent.bent_damping);
        Schedule {
            steps,
            settled,
            first_damping: first_damping * caution,
            least_damping: 1e-5,
            most_damping: caution,
        }
    }

    pub(super) fn stepped(&self, cover: &Cover<'_>, step: &DVector<f64>) -> Design {
        let design = &cover.design;
        let of_cut = |index| design.unknowns().cut(index).of(step);
        let strides = cover.pivots.iter().map(|pivot| pivot.stride(step));
        let strides = strides.chain((0..design.cuts.len()).map(|index| of_cut(index).norm()));
        let of_bend = |piece| {
            step.rows(cover.unknowns.bend(piece).first(), cover.unknowns.modes).into_owned()
        };
        let bending = cover.shapes.iter().flat_map(|shape| &shape.flexed).enumerate();
        let strides =
            strides.chain(bending.map(|(piece, flexed)| flexed.modes().stride(&of_bend(piece))));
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
        let bends = cover.shapes.iter().enumerate().filter_map(|(piece, shape)| {
            let flexed = shape.flexed.as_ref()?;
            let shifts = flexed.modes().moved(&flexed.shell, &(of_bend(piece) * share));
            Some(flexed.shell.basis.bend(&design.placements[piece], &shifts))
        });
        stepped.bends = bends.collect();
        self.restore_twins(design, &mut stepped);
        stepped
    }

    /// The same pieces in the same places, with all that is rigid in their motions and none in their bends.
    pub fn recentred(&self, cover: Cover<'_>) -> Design {
        let mut design = cover.design.clone();
        design.bends.clear();
        for (placement, shell) in design.placements.iter_mut().zip(cover.shells()) {
            let drift = shell.drift();
            placement.motion *= drift;
            design.bends.push(shell.basis.bend(placement, &shell.without(&drift)));
        }
        if !design.bends.is_empty() {
            self.restore_twins(&cover.design, &mut design);
        }
        design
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
