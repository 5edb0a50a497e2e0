//! Branch and price: the trees, the heuristics, and the threads that share them.

pub(crate) mod root;
mod semaphore;
mod worker;

use std::sync::atomic::{AtomicBool, AtomicU64, Ordering};
use std::sync::{Arc, Mutex};
use std::time::Duration;

use semaphore::MemorySemaphore;
use worker::Worker;

use crate::clock::Clock;
use crate::heuristics::Core;
use crate::incumbents::{Incumbents, lock};
use crate::outcome::{OPTIMAL_GAP, relative_gap};
use crate::problem::{Goal, Problem};
use crate::tree::{Meter, Tree};
use crate::{CoverageRange, Monitor, Options, Outcome, Progress, SolveError, Status, Techniques};

const REPORT_INTERVAL: Duration = Duration::from_millis(250);

/// What all threads of one solve share.
pub(crate) struct Shared<'a> {
    pub(crate) problem: &'a Problem<'a>,
    pub(crate) clock: &'a Clock<'a>,
    pub(crate) techniques: Techniques,
    pub(crate) incumbents: Incumbents<'a>,
    pub(crate) meter: Meter,
    pub(crate) semaphore: MemorySemaphore,
    pub(crate) nodes: AtomicU64,
}

impl<'a> Shared<'a> {
    pub(crate) fn new(problem: &'a Problem<'a>, clock: &'a Clock<'a>, options: &Options) -> Self {
        Self {
            problem,
            clock,
            techniques: options.techniques,
            incumbents: Incumbents::new(problem),
            meter: Meter::default(),
            semaphore: MemorySemaphore::new(problem, options.threads.get()),
            nodes: 0.into(),
        }
    }
}

struct Search<'a> {
    shared: &'a Shared<'a>,
    /// By goal. The second is searched only while there is no plan.
    trees: [Tree; 2],
    core: Mutex<Arc<Core>>,
    failed: AtomicBool,
    monitor: &'a Monitor<'a>,
    /// When progress was last reported, and with what plan.
    reported: Mutex<(Duration, Option<f64>)>,
}

impl Search<'_> {
    fn tree(&self, goal: Goal) -> &Tree {
        &self.trees[goal as usize]
    }

    fn is_exhausted(&self, goal: Goal) -> bool {
        self.tree(goal).is_exhausted(self.shared.incumbents.cutoff(goal))
    }

    /// A lower bound on the goal's value over all choices of placements that the goal allows.
    fn bound(&self, goal: Goal) -> f64 {
        // In this order, since a tree prunes by a cutoff that another thread may have lowered.
        self.tree(goal).bound().min(self.shared.incumbents.cutoff(goal)).max(0.0)
    }

    fn status(&self) -> Status {
        let exhausted = self.is_exhausted(Goal::Cost) || self.is_exhausted(Goal::Shortfall);
        match self.shared.incumbents.best() {
            Some(best) if relative_gap(best, self.bound(Goal::Cost)) <= OPTIMAL_GAP => {
                Status::Optimal
            }
            Some(_) => Status::Feasible,
            None if exhausted => Status::Infeasible,
            None => Status::Unknown,
        }
    }

    fn is_over(&self) -> bool {
        let settled = self.is_exhausted(Goal::Cost) || self.status() == Status::Infeasible;
        settled || self.failed.load(Ordering::Relaxed) || self.shared.clock.is_over()
    }

    fn report(&self) {
        let Some(callback) = self.monitor.progress else { return };
        let mut reported = lock(&self.reported);
        let (elapsed, objective) = (self.shared.clock.elapsed(), self.shared.incumbents.best());
        if elapsed >= reported.0 + REPORT_INTERVAL || objective != reported.1 {
            *reported = (elapsed, objective);
            let bound =
                Some(self.bound(Goal::Cost)).filter(|_| self.status() != Status::Infeasible);
            callback(&Progress {
                elapsed,
                objective,
                bound,
                nodes: self.shared.nodes.load(Ordering::Relaxed),
            });
        }
    }

    fn outcome(&self, options: &Options) -> Outcome {
        let Shared { problem, incumbents, .. } = self.shared;
        let status = self.status();
        let mut shortfall = self.bound(Goal::Shortfall);
        if status == Status::Infeasible {
            let core = lock(&self.core).clone();
            shortfall = root::least_shortfall(self.shared, &core, options.seed)
                .max(problem.total - problem.required);
        }
        let mut plans = incumbents.elite().into_iter().map(|scored| scored.plan);
        let plan = plans.next();
        let percent = |weight: f64| (100.0 * weight / problem.total).clamp(0.0, 100.0);
        let found = percent(incumbents.widest());
        Outcome {
            status,
            objective: incumbents.best(),
            bound: (status != Status::Infeasible).then(|| self.bound(Goal::Cost)),
            alternatives: plans.take(options.alternatives).collect(),
            highest_coverage: plan.is_none().then(|| CoverageRange {
                found,
                bound: percent(problem.total - shortfall).max(found),
            }),
            nodes: self.shared.nodes.load(Ordering::Relaxed),
            plan,
        }
    }
}

pub(crate) fn solve(
    problem: &Problem<'_>,
    clock: &Clock<'_>,
    options: &Options,
    monitor: &Monitor<'_>,
) -> Result<Outcome, SolveError> {
    let shared = Shared::new(problem, clock, options);
    let threads = options.threads.get();
    let (roots, core) = root::nodes(&shared);
    let search = Search {
        shared: &shared,
        trees: roots.map(|root| Tree::new(root, threads)),
        core: Mutex::new(Arc::new(core)),
        failed: AtomicBool::new(false),
        monitor,
        reported: Mutex::default(),
    };
    let work = |thread: usize| {
        let result = Worker::new(&search, thread, options).run();
        search.failed.fetch_or(result.is_err(), Ordering::Relaxed);
        result
    };
    std::thread::scope(|scope| {
        // A thread that cannot be started only makes the search slower.
        let spawn =
            |thread| std::thread::Builder::new().spawn_scoped(scope, move || work(thread)).ok();
        let others: Vec<_> = (1..threads).filter_map(spawn).collect();
        let joined = others
            .into_iter()
            .map(|other| other.join().unwrap_or_else(|panic| std::panic::resume_unwind(panic)));
        joined.fold(work(0), Result::and)
    })?;
    Ok(search.outcome(options))
}
