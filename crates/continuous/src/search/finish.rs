//! From a good design to a plan: descend on the finest lattice, audit, and move the penalties'
//! aims by what the audit found, until the limits hold with little to spare.

use calvaria_audit::Joins;
use strum::VariantArray;

use super::clock::Clock;
use crate::descent::descend;
use crate::model::{Objective, Pin, Resolution, State, Tables};
use crate::{Breach, Design, Judged, Limit, Limits, Search};

/// The search's own plans pass the coverage by this many points, since the audit only samples it.
pub(crate) const COVERAGE_MARGIN: f64 = 0.2;

pub(super) struct Finisher<'a> {
    pub search: &'a Search<'a>,
    pub tables: &'a Tables<'a>,
    pub clock: &'a Clock<'a>,
}

impl<'a> Finisher<'a> {
    /// The best of the audited states of `design`. There is none if it cannot beat a plan whose
    /// mean distance is `to_beat`.
    pub fn finish(&self, mut design: Design, to_beat: Option<f64>) -> Option<Judged> {
        let tuning = &self.tables.tuning.descent;
        let mut limits = self.search.limits;
        limits.coverage = (limits.coverage + COVERAGE_MARGIN).min(100.0);

        let mut objective = Objective::new(self.tables, Resolution::Fine, &limits);
        // What the model must show for the audit to be satisfied.
        let mut goals = limits;
        Limit::VARIANTS.iter().for_each(|&limit| goals.tighten(limit, limit.rule().spare));

        let mut best: Option<Judged> = None;
        let mut urgencies = [1.0; Limit::VARIANTS.len()];
        let mut last_breaches = Vec::new();
        for _ in 0..tuning.audits.max(1) {
            let state = self.descend(&mut objective, &goals, design);
            if to_beat.is_some_and(|distance| objective.least_distance(&state.cover) > distance) {
                break;
            }
            let checked = Search { limits, ..*self.search }.check(&state.cover.design);
            for breach in &checked.breaches {
                let urgency = &mut urgencies[breach.limit as usize];
                self.correct(breach, *urgency, &state, &mut goals, &mut objective.aims);
                *urgency *= tuning.escalation;
            }

            let is_plan = checked.breaches.is_empty();
            if checked.breaches.iter().any(|breach| breach.limit == Limit::Trespass) {
                let target = self.search.operation.target;
                objective.make_room(&checked.carving.laid(|placed| target.clashes(placed)));
            }
            let is_of_strain =
                |breach: &Breach| matches!(breach.limit, Limit::Strain | Limit::Stretch);
            if checked.breaches.iter().any(is_of_strain) {
                let urgency =
                    urgencies[Limit::Strain as usize].max(urgencies[Limit::Stretch as usize]);
                let spare = (tuning.strain_spare * urgency).min(0.5);
                checked.carving.laid(|placed| {
                    objective.heed_strains(&state.cover, &checked.design, placed, spare)
                });
            }
            let held = self.mend_joins(&checked, &mut objective);
            let is_stuck = self.is_stuck(&last_breaches, &checked.breaches);
            last_breaches.clone_from(&checked.breaches);
            best = Some(better(best, checked));
            if is_plan || self.clock.is_overdue() {
                break;
            }
            design = match is_stuck.then(|| objective.unstranded(&state.cover)) {
                None => held.unwrap_or(state.cover.design),
                Some(Some(reordered)) => reordered,
                Some(None) => break,
            };
        }
        best
    }

    /// Whether two audits in a row miss the same limits by as much, and by more than a margin mends.
    fn is_stuck(&self, before: &[Breach], now: &[Breach]) -> bool {
        let is_alike = |(before, now): (&Breach, &Breach)| {
            let change = (now.excess() - before.excess()).abs();
            before.limit == now.limit
                && change < self.tables.tuning.descent.stuck * now.excess()
                && now.excess() > 2.0 * now.limit.rule().spare
        };
        before.len() == now.len() && before.iter().zip(now).all(is_alike)
    }

    /// Pins each step that is too high. Gives the design without the pieces that nothing holds, if
    /// there are any and some are left.
    fn mend_joins(&self, checked: &Judged, objective: &mut Objective<'a>) -> Option<Design> {
        let is_of_joins = |breach: &Breach| matches!(breach.limit, Limit::Step | Limit::Loose);
        let fixed =
            self.search.operation.fixed.filter(|_| checked.breaches.iter().any(is_of_joins))?;
        let Joins { steps, loose, .. } = checked.carving.laid(|placed| fixed.joins(placed));
        let high =
            steps.iter().filter(|step| self.search.limits.excess(Limit::Step, step.height) > 0.0);
        objective.pins.extend(high.map(|step| Pin::new(step, &checked.design)));
        let mut held = checked.design.clone();
        for &piece in loose.iter().rev() {
            held.placements.remove(piece);
        }
        (!loose.is_empty() && !held.placements.is_empty()).then_some(held)
    }

    /// A penalty gives a little, so between descents its aim moves by what the model still lacks.
    fn descend(&self, objective: &mut Objective<'a>, goals: &Limits, design: Design) -> State<'a> {
        let tuning = &self.tables.tuning.descent;
        let schedule =
            objective.schedule(tuning.fine_steps, tuning.fine_settled, tuning.fine_damping);
        let mut state = objective.evaluate(design);
        let descents =
            self.search.limits.strain().map_or(tuning.fine_descents, |_| tuning.bent_descents);
        for descent in 0..descents {
            if descent > 0 {
                objective.follow_strains(&state.cover);
            }
            for &limit in Limit::VARIANTS {
                let Some(shown) = state.cover.estimate(limit) else { continue };
                let Some(goal) = goals.get(limit) else { continue };
                let lack = goals.excess(limit, shown);
                objective.aims.tighten(limit, lack.clamp(-tuning.correction, tuning.correction));
                // An aim is never looser than its goal.
                if objective.aims.excess(limit, goal) < 0.0 {
                    objective.aims.set(limit, goal);
                }
            }
            state = objective.shed(objective.evaluate(objective.recentred(state.cover)));
            state = descend(objective, state, &schedule, &|| self.clock.is_overdue());
        }
        state
    }

    /// Asks the model for as much more as the audit missed, and for more to spare each time.
    fn correct(
        &self,
        breach: &Breach,
        urgency: f64,
        state: &State<'_>,
        goals: &mut Limits,
        aims: &mut Limits,
    ) {
        let limit = breach.limit;
        let missed = breach.excess().min(self.tables.tuning.descent.correction);
        let spare = limit.rule().spare * urgency;
        match state.cover.estimate(limit) {
            Some(shown) => {
                let unmet = goals.excess(limit, shown).max(0.0);
                goals.tighten(limit, (missed - unmet).max(0.0) + spare);
            }
            // These are mended where they are missed.
            None if matches!(limit, Limit::Step | Limit::Trespass) => aims.tighten(limit, spare),
            None if limit == Limit::Resting => aims.tighten(Limit::ForeheadGap, missed),
            None => aims.tighten(limit, missed + spare),
        }
    }
}

/// By how much the limits are missed in all. A point of coverage counts as a mm of gap or travel.
fn missed(checked: &Judged) -> f64 {
    checked.breaches.iter().fold(0.0, |sum, breach| sum + breach.excess())
}

/// The closer of two plans. Short of a plan, the try that misses by least.
pub(super) fn better(first: Option<Judged>, second: Judged) -> Judged {
    let rank = |checked: &Judged| {
        (!checked.breaches.is_empty(), missed(checked), checked.audit.mean_distance)
    };
    first.filter(|first| rank(first) <= rank(&second)).unwrap_or(second)
}
