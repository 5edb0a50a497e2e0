//! One run of the thesis's decomposition over sorted items.

use std::hint::black_box;

use crate::engine::{Decomposition, RunTrace, local_ratio};
use crate::fixed::{Amount, Total, times, width};
use crate::item::{Item, Items};
use crate::shape::Domain;
use crate::space::{Cells, Line, Plane, Space, Sweep};
use crate::{Alpha, Problem};

/// How many candidates' activities are fetched from memory together.
const BATCH: usize = 64;

/// Step 5 of Algorithm 2: p₁ is p(Ĩ) within Ĩ's activity and α·w·p(Ĩ) on what else meets Ĩ.
struct Rule<'a, S> {
    items: &'a Items,
    alpha: f64,
    space: S,
    /// The sum of each activity's steps. No step is taken that would lift it above a profit.
    taken: Vec<Amount>,
    scheduled: Vec<bool>,
}

impl Items {
    /// Candidates are numbered with the free items first. A solid one also has its position.
    pub(crate) fn candidate(&self, candidate: usize) -> (&Item, Option<usize>) {
        match candidate.checked_sub(self.free.len()) {
            Some(position) => (&self.solid[position], Some(position)),
            None => (&self.free[candidate], None),
        }
    }
}

impl<S: Space> Decomposition for Rule<'_, S> {
    type Share = Amount;

    fn take(&mut self, candidate: usize) -> Option<Amount> {
        let (item, position) = self.items.candidate(candidate);
        if let Some(position) = position.filter(|position| position % BATCH == 0) {
            // Activities come in no order. Read in a tight loop, their cache misses overlap.
            for next in self.items.solid[position..].iter().take(BATCH) {
                black_box(self.taken[next.activity as usize]);
                self.space.warm(next.activity as usize);
            }
        }
        let taken = &mut self.taken[item.activity as usize];
        let mut left = item.profit.checked_sub(*taken).filter(|&left| left > 0)?;
        if let Some(position) = position {
            let width = width(item.load);
            let enough = ((left as f64 + 2.0) / width / self.alpha * (1.0 + 1e-9)) as Total;
            let owed = self.space.owed(position, enough.saturating_add(1));
            let charge = Amount::try_from(times(times(owed, self.alpha), width)).ok()?;
            left = left.checked_sub(charge).filter(|&left| left > 0)?;
            self.space.record(position, left);
        }
        *taken += left;
        Some(left)
    }

    fn admit(&mut self, candidate: usize) -> bool {
        let (item, position) = self.items.candidate(candidate);
        let scheduled = &mut self.scheduled[item.activity as usize];
        let admitted = !*scheduled && position.is_none_or(|position| self.space.place(position));
        *scheduled |= admitted;
        admitted
    }
}

pub(crate) fn run_in(
    space: impl Space,
    problem: &Problem,
    items: &Items,
    Alpha(alpha): Alpha,
) -> RunTrace<Amount> {
    let activities = problem.activities().len();
    let (taken, scheduled) = (vec![0; activities], vec![false; activities]);
    let mut rule = Rule { items, alpha, space, taken, scheduled };
    local_ratio(&mut rule, 0..items.free.len() + items.solid.len())
}

pub(crate) fn run(problem: &Problem, items: &Items, alpha: Alpha) -> RunTrace<Amount> {
    let solid = &items.solid;
    match problem.domain {
        Domain::Line if solid.is_sorted_by_key(|item| item.extent.high[0]) => {
            run_in(Sweep::new(problem, solid), problem, items, alpha)
        }
        Domain::Line => run_in(Line::new(solid), problem, items, alpha),
        Domain::Plane => run_in(Plane::new(problem, solid), problem, items, alpha),
        Domain::Cells => run_in(Cells::new(problem, solid), problem, items, alpha),
    }
}
