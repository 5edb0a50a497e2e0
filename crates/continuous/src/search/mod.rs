//! Runs the population until its work or time is spent, and audits its best designs.

mod clock;
pub(crate) mod finish;
mod halves;
pub(crate) mod moves;
mod population;
mod remedy;
mod settle;
mod shortlist;

use calvaria_audit::Audit;
use rayon::prelude::*;

use self::clock::Clock;
use self::finish::{Finisher, better};
use self::population::Population;
use self::shortlist::Shortlist;
use crate::model::Tables;
use crate::{ContinuousProgress, Design, Judged, Limit, Monitor, OwnLimit, Search, Searched};

/// A plan brings its pieces at least this much closer to the ideal, in mm. So moving nothing is none.
const LEAST_IMPROVEMENT: f64 = 0.1;

/// When a search has done enough, short of its budget.
#[derive(Clone, Copy, PartialEq)]
enum Ambition {
    BestPlan,
    AnyPlan,
}

impl Search<'_> {
    /// Searches until the starts or the time run out. There is always at least one descent.
    ///
    /// The result is no worse than [`Self::start`], if that keeps the limits, nor than that of
    /// fewer starts.
    pub fn run(&self, monitor: &Monitor<'_>) -> Searched {
        let clock = Clock::new(monitor, self.options.time_limit);
        let mut outcome = self.demanding().search(&clock, Ambition::BestPlan, monitor.progress);
        if !outcome.best.breaches.is_empty() {
            outcome.remedy = self.remedy(&outcome.best, &clock);
        }
        outcome
    }

    /// Whether pieces with this audit do enough to be a plan.
    pub fn is_worthwhile(&self, audit: &Audit) -> bool {
        let breaches = self.demanding().limits.breaches(audit);
        breaches.iter().all(|breach| breach.limit != Limit::Improvement)
    }

    /// The search that is really run: held to an improvement unless the operation has another
    /// purpose, and without the fixed bone unless a limit needs it.
    fn demanding(&self) -> Self {
        let must_grow = self.limits.get(Limit::VolumeGain).is_some_and(|gain| gain > 0.0);
        let points = || self.operation.regions.iter().flat_map(|region| region.vertices());
        let must_move = |limit: &&dyn OwnLimit| points().any(|at| limit.excess(at, at) > 0.0);
        let travel = self.limits.get(Limit::Travel).unwrap_or(f64::INFINITY);
        let mut demanding = *self;
        if !must_grow && !self.own_limits.iter().any(must_move) && travel > 0.0 {
            demanding.limits.set(Limit::Improvement, LEAST_IMPROVEMENT.min(travel / 4.0));
        }
        // Measuring the whole head takes as long again, so only a limit on it pays for that.
        let needs_head =
            self.limits.get(Limit::Step).or(self.limits.get(Limit::VolumeGain)).is_some()
                || self.operation.bandeau.is_some();
        demanding.operation.fixed = self.operation.fixed.filter(|_| needs_head);
        demanding
    }

    fn search(
        &self,
        clock: &Clock<'_>,
        ambition: Ambition,
        progress: &(dyn Fn(&ContinuousProgress) + Sync),
    ) -> Searched {
        let unmoved = || self.check(&Design::unmoved(self.operation.regions.len(), &self.limits));
        let (tables, mut given) =
            rayon::join(|| Tables::new(self), || self.start.map(|start| self.check(start)));
        let start_is_plan = given.as_ref().is_some_and(|start| start.breaches.is_empty());
        if self.limits.get(Limit::Travel) == Some(0.0) {
            given = Some(better(given, unmoved()));
        }
        let mut population = Population::new(self, &tables);
        let finisher = Finisher { search: self, tables: &tables, clock };
        let mut verdicts = Verdicts { finisher, best: given, nearest: None };
        let tuning = &self.options.tuning.search;
        let mut shortlist = Shortlist::new(
            self.limits.strain().map_or(tuning.audit_worth, |_| tuning.bent_audit_worth),
        );
        let asked = self.options.starts.map_or(u64::MAX, u64::from);

        let report = |population: &Population<'_>, verdicts: &Verdicts<'_>| {
            let distance = verdicts.distance();
            progress(&ContinuousProgress {
                elapsed: clock.elapsed(),
                starts: population.price(population.starts).min(asked),
                distance,
            });
        };

        let budget = population.descents_for(asked);
        let mut listed: Vec<Design> = Vec::new();
        while population.starts != budget && (population.starts == 0 || !clock.is_nearly_over()) {
            // Designs are audited beside the next round, which does not depend on the verdicts.
            let ((), minima) = rayon::join(
                || verdicts.audit(std::mem::take(&mut listed)),
                || population.round(budget, clock),
            );
            let has_plan = verdicts.distance().is_some();
            if has_plan && ambition == Ambition::AnyPlan {
                break;
            }
            let leaders =
                minima.iter().filter_map(|found| shortlist.next(found.as_ref(), has_plan));
            listed.extend(leaders.map(|leader| leader.design));
            report(&population, &verdicts);
        }
        if population.starts < budget && ambition == Ambition::BestPlan {
            // Time has ended the search, so no longer one need repeat this.
            let was_listed = !listed.is_empty();
            let elite = population.elite().filter(|best| was_listed || !shortlist.has_listed(best));
            listed = elite.map(|best| best.design.clone()).collect();
        }
        verdicts.audit(listed);
        report(&population, &verdicts);
        let Verdicts { best, nearest, .. } = verdicts;
        let mut best = best.unwrap_or_else(unmoved);
        let mut unmet = nearest
            .filter(|_| best.breaches.is_empty())
            .map_or_else(Vec::new, |nearest| nearest.breaches);
        // The margin on the coverage is named only where nothing but it is missed.
        for breach in best.breaches.iter_mut().chain(&mut unmet) {
            if breach.limit == Limit::Coverage && breach.reached < self.limits.coverage {
                breach.asked = self.limits.coverage;
            }
        }
        Searched {
            best,
            unmet,
            start_is_plan,
            start_is_varied: population.start.is_some(),
            starts: population.price(population.starts).min(asked),
            remedy: None,
        }
    }
}

/// The audits so far.
struct Verdicts<'a> {
    finisher: Finisher<'a>,
    best: Option<Judged>,
    /// The best of the search's own tries.
    nearest: Option<Judged>,
}

impl Verdicts<'_> {
    /// The mean distance of the best plan.
    fn distance(&self) -> Option<f64> {
        let plan = self.best.as_ref().filter(|best| best.breaches.is_empty())?;
        Some(plan.audit.mean_distance)
    }

    fn audit(&mut self, designs: Vec<Design>) {
        let clock = self.finisher.clock;
        let to_beat = self.distance();
        // Finishing a bent design takes seconds, so time is kept for the leader alone.
        let bends = self.finisher.search.limits.strain().is_some();
        let elite = if bends { 1 } else { self.finisher.tables.tuning.search.elite };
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
                self.best = Some(better(self.best.take(), checked));
            }
        }
    }
}
