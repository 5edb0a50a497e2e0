//! Plans one cell with the continuous solver.

use calvaria_continuous::{Limit, Monitor, SMALLEST_PIECE, Search};
use calvaria_solver::Status;
use calvaria_system::clock::Stopwatch;

use super::start::{Seed, note_start};
use super::{Job, Method};
use crate::{ContinuousProgress, Event, Evidence, Outcome, Plan, PlanError, StartUse};

pub(super) struct Continuous;

impl Method for Continuous {
    fn smallest_piece(&self) -> f64 {
        SMALLEST_PIECE
    }

    fn plan(&self, job: &Job<'_>) -> Result<Outcome, PlanError> {
        let Job { prepared, request, watch, .. } = job;
        let limits = &request.limits;
        if prepared.bone_share(limits, self) == 0.0 {
            return Err(PlanError::Setting(prepared.small_regions(self).unwrap_or_default()));
        }
        if let Some(region) =
            limits.get(Limit::Symmetry).and_then(|_| prepared.operation(limits).unpaired_region())
        {
            return Err(PlanError::Setting(format!(
                "no plan is symmetric, since the region `{}` has no mirror image among those operated on; \
                 operate on both sides, or leave out --symmetric",
                prepared.regions.regions[region].name
            )));
        }
        let mut search = Search::new(prepared.operation(limits), request.limits.audited());
        search.own_limits = request.own_limits;
        let creases = prepared.creases(limits);
        search.creases = &creases;
        let seed = request.start.map(|start| prepared.start_of_continuous(start, request, &search));
        let seed = seed.transpose()?;
        let start = seed.iter().flatten().find_map(|seed| seed.design.clone());
        search.start = start.as_ref();
        search.options.cuts_per_region = prepared.settings.cuts_per_region;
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
        let mut outcome = job.outcome(Evidence::Descents { starts }, elapsed);
        outcome.remedy = found.remedy;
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
        let missed = own.map(|limit| format!("no try kept your limit `{}`", limit.name()));
        outcome.notices.extend(missed);
        if outcome.breaches.is_empty() {
            watch.saw(elapsed, Some(checked.audit.mean_distance), None);
            outcome.status = Status::Feasible;
            outcome.plan = Some(prepared.carved_plan(checked, limits));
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
            note_start(&mut outcome, used);
            if let Ok(Seed { fallback: Some(fallback), .. }) = seed {
                watch.saw(elapsed, Some(fallback.plan.audit.mean_distance), None);
                keep_if_better(&mut outcome, fallback.plan);
            }
        }
        outcome.seconds.audit = clock.elapsed().as_secs_f64();
        Ok(outcome)
    }
}

/// `plan` keeps the limits.
fn keep_if_better(outcome: &mut Outcome, plan: Plan) {
    if outcome.plan.as_ref().is_none_or(|own| own.audit.mean_distance > plan.audit.mean_distance) {
        outcome.status = Status::Feasible;
        outcome.breaches.clear();
        outcome.remedy = None;
        outcome.plan = Some(plan);
    }
}
