//! Plans one cell with the continuous solver.

use calvaria_continuous::{Limit, Monitor, Search};
use calvaria_solver::Status;
use calvaria_system::clock::Stopwatch;

use super::request::{Event, Request};
use super::start::Seed;
use super::watch::Watch;
use crate::{ContinuousProgress, Evidence, Outcome, Plan, PlanError, Prepared, Settings, StartUse};

impl Prepared {
    pub(super) fn run_continuous(
        &self,
        request: &Request<'_>,
        settings: Settings,
        watch: &Watch<'_>,
    ) -> Result<Outcome, PlanError> {
        let limits = &request.limits;
        if self.bone_share(limits, request.solver.method) == 0.0 {
            return Err(PlanError::Setting(self.small_regions().unwrap_or_default()));
        }
        if let Some(region) =
            limits.get(Limit::Symmetry).and_then(|_| self.operation(limits).unpaired_region())
        {
            return Err(PlanError::Setting(format!(
                "no plan is symmetric, since the region `{}` has no mirror image among those operated on; \
                 operate on both sides, or leave out --symmetric",
                self.regions.regions[region].name
            )));
        }
        let mut search = Search::new(self.operation(limits), request.limits.audited());
        search.own_limits = request.own_limits;
        let seed = request.start.map(|start| self.start_of_continuous(start, request, &search));
        let seed = seed.transpose()?;
        let start = seed.iter().flatten().find_map(|seed| seed.design.clone());
        search.start = start.as_ref();
        search.options.cuts_per_region = self.settings.cuts_per_region;
        search.options.seed = request.solver.seed;
        search.options.starts = request.solver.starts;
        search.options.time_limit = request.solver.options().time_limit;
        search.options.tuning = request.tuning;

        watch.tell(Event::Searching(None));
        let clock = Stopwatch::start();
        let progress = |progress: &ContinuousProgress| {
            watch.tell(Event::Descents(progress));
            watch.saw(progress.elapsed, progress.distance, None);
        };
        let found = search.run(&Monitor {
            elapsed: &|| clock.elapsed(),
            stop: request.stop,
            progress: &progress,
        });
        let elapsed = clock.elapsed();
        let starts = found.starts;
        let mut outcome = self.outcome(request.limits, settings, Evidence::Descents { starts });
        outcome.remedy = found.remedy;
        outcome.seconds.solve = elapsed.as_secs_f64();
        if let Some(asked) = request.solver.starts.filter(|asked| starts < asked.get()) {
            outcome.notices.push(format!(
                "the search was stopped after {starts} of {asked} starts, so another run may \
                 differ; raise the time limit to repeat it"
            ));
        }

        // What is stored is the design alone, so that is what must pass.
        let clock = Stopwatch::start();
        if !found.unmet.is_empty() {
            let broken = found.unmet.iter().map(ToString::to_string);
            outcome.notices.push(format!(
                "no try of the search kept the limits, so this plan is the one that it began from; the nearest try {}",
                broken.collect::<Vec<_>>().join(", and ")
            ));
        }
        let checked = match found.best.breaches.is_empty() {
            true => search.check(&found.best.design),
            false => found.best,
        };
        outcome.breaches = checked.breaches.clone();
        let own = outcome.breaches.iter().filter_map(|breach| request.own_limits.get(breach.own?));
        outcome
            .notices
            .extend(own.map(|limit| format!("no try kept your limit `{}`", limit.name())));
        if outcome.breaches.is_empty() {
            watch.saw(elapsed, Some(checked.audit.mean_distance), None);
            outcome.status = Status::Feasible;
            outcome.plan = Some(self.carved_plan(checked, limits));
        }
        if let Some(seed) = seed {
            let used = match &seed {
                Err(reason) => Err(reason.clone()),
                Ok(seed) if seed.fallback.is_some() || found.start_is_plan => Ok(StartUse::Kept),
                Ok(_) if found.start_is_varied => Ok(StartUse::Repaired),
                Ok(_) => {
                    Err("it is not symmetric, or a piece of it has too many planes".to_owned())
                }
            };
            outcome.note_start(used);
            if let Ok(Seed { fallback: Some(fallback), .. }) = seed {
                watch.saw(elapsed, Some(fallback.plan.audit.mean_distance), None);
                outcome.keep_if_better(fallback.plan);
            }
        }
        outcome.seconds.audit = clock.elapsed().as_secs_f64();
        Ok(outcome)
    }
}

impl Outcome {
    /// `plan` keeps the limits.
    fn keep_if_better(&mut self, plan: Plan) {
        if self.plan.as_ref().is_none_or(|own| own.audit.mean_distance > plan.audit.mean_distance) {
            self.status = Status::Feasible;
            self.breaches.clear();
            self.remedy = None;
            self.plan = Some(plan);
        }
    }
}
