//! Runs the population until its work or time is spent, and audits its best designs.

mod clock;
pub(crate) mod finish;
mod halves;
pub(crate) mod moves;
mod population;
mod settle;
mod shortlist;

use rayon::prelude::*;

use self::clock::Clock;
use self::finish::{Finisher, better};
use self::moves::Moves;
use self::population::Population;
use self::settle::Settler;
use self::shortlist::Shortlist;
use crate::model::Tables;
use crate::{
    Checked, Design, Limit, Limits, Monitor, Operation, Options, Outcome, Progress, Search,
};

/// The released form of [`Search::run`].
pub fn solve(
    operation: &Operation<'_>,
    limits: &Limits,
    options: &Options,
    monitor: &Monitor<'_>,
) -> Outcome {
    Search { options: *options, ..Search::new(*operation, *limits) }.run(monitor)
}

impl Search<'_> {
    /// Searches until the starts or the time run out. There is always at least one descent.
    ///
    /// The result is no worse than [`Self::start`] or the bone left where it is, if they keep the
    /// limits, nor than that of fewer starts.
    pub fn run(&self, monitor: &Monitor<'_>) -> Outcome {
        // Measuring the whole head takes as long again, so only a limit on it pays for that.
        let mut lean = *self;
        lean.operation.fixed = self.operation.fixed.filter(|_| self.limits.need_head());
        lean.search(monitor)
    }

    fn search(&self, monitor: &Monitor<'_>) -> Outcome {
        let clock = Clock::new(monitor, self.options.time_limit);
        let unmoved = Design::unmoved(self.operation.regions.len(), &self.limits);
        let given = self.start.map(|start| self.check(start));
        let start_is_plan = given.as_ref().is_some_and(|start| start.breaches.is_empty());
        let (tables, given) =
            rayon::join(|| Tables::new(self), || better(given, self.check(&unmoved)));
        let settler = Settler { tables: &tables, limits: self.limits };
        let moves = Moves::new(self);
        let start = self.start.and_then(|start| moves.adopted(start));
        let mut population = Population::new(settler, moves, start.as_ref(), self.options.seed);
        let finisher = Finisher { search: self, tables: &tables, clock: &clock };
        let mut verdicts = Verdicts { finisher, best: given, nearest: None };
        let mut shortlist = Shortlist::new(self.options.tuning.search.audit_worth);
        let report = |starts, verdicts: &Verdicts<'_>| {
            let distance = verdicts.distance();
            (monitor.progress)(&Progress { elapsed: clock.elapsed(), starts, distance });
        };

        let budget = self.options.starts.map_or(u64::MAX, u64::from);
        let mut listed: Vec<Design> = Vec::new();
        loop {
            if population.starts == budget || population.starts > 0 && clock.is_nearly_over() {
                break;
            }
            // Designs are audited beside the next round, which does not depend on the verdicts.
            let ((), minima) = rayon::join(
                || verdicts.audit(std::mem::take(&mut listed)),
                || population.round(budget, &clock),
            );
            let has_plan = verdicts.distance().is_some();
            let leaders =
                minima.iter().filter_map(|found| shortlist.next(found.as_ref(), has_plan));
            listed.extend(leaders.map(|leader| leader.design));
            report(population.starts, &verdicts);
        }
        if population.starts < budget {
            // Time has ended the search, so no longer one need repeat this.
            let was_listed = !listed.is_empty();
            let elite = population.elite().filter(|best| was_listed || !shortlist.has_listed(best));
            listed = elite.map(|best| best.design.clone()).collect();
        }
        verdicts.audit(listed);
        report(population.starts, &verdicts);
        let Verdicts { mut best, nearest, .. } = verdicts;
        let mut unmet = nearest
            .filter(|_| best.breaches.is_empty())
            .map_or_else(Vec::new, |nearest| nearest.breaches);
        // The margin on the coverage is named only where nothing but it is missed.
        for breach in best.breaches.iter_mut().chain(&mut unmet) {
            if breach.limit == Limit::Coverage && breach.reached < self.limits.coverage {
                breach.asked = self.limits.coverage;
            }
        }
        Outcome {
            best,
            unmet,
            start_is_plan,
            start_is_varied: start.is_some(),
            starts: population.starts,
        }
    }
}

/// The audits so far.
struct Verdicts<'a> {
    finisher: Finisher<'a>,
    best: Checked,
    /// The best of the search's own tries.
    nearest: Option<Checked>,
}

impl Verdicts<'_> {
    /// The mean distance of the best plan.
    fn distance(&self) -> Option<f64> {
        self.best.breaches.is_empty().then_some(self.best.audit.mean_distance)
    }

    fn audit(&mut self, designs: Vec<Design>) {
        let clock = self.finisher.clock;
        let to_beat = self.distance();
        let elite = self.finisher.tables.tuning.search.elite;
        let last_audits = elite.div_ceil(rayon::current_num_threads());
        let finish = |(index, design): (usize, Design)| {
            let began = clock.elapsed();
            let is_wanted = index == 0 || !clock.is_overdue();
            let checked = is_wanted.then(|| self.finisher.finish(design, to_beat)).flatten();
            (checked, clock.elapsed().saturating_sub(began))
        };
        let finished: Vec<_> = designs.into_par_iter().enumerate().map(finish).collect();
        for (checked, took) in finished {
            clock.reserve(took * last_audits as u32);
            if let Some(checked) = checked {
                self.nearest = Some(better(self.nearest.take(), checked.clone()));
                self.best = better(Some(self.best.clone()), checked);
            }
        }
    }
}
