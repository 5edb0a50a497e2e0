//! One thread: divides its work between proving and finding plans.
//!
//! Shares are measured in counted work, never in time, so a single thread always takes the
//! same path.

use std::sync::Arc;
use std::time::Duration;

use super::schedule::{self, ACTIVITIES, Activity, ByActivity};
use super::state::Search;
use crate::Options;
use crate::heuristics::{BeamSearch, Core, Groundwork, GuidedLocalSearch};
use crate::incumbents::lock;
use crate::outcome::relative_gap;
use crate::packed::Goal;
use crate::tree::Explorer;

/// The wait of a thread that has nothing to do: short beside a node.
const IDLE: Duration = Duration::from_micros(200);
/// 2⁶⁴ over the golden ratio, which keeps the threads of neighbouring seeds apart.
const SEED_STRIDE: u64 = 0x9e37_79b9_7f4a_7c15;

pub(super) struct Worker<'a> {
    search: &'a Search<'a>,
    thread: usize,
    threads: usize,
    explorers: [Explorer<'a>; 2],
    local_search: GuidedLocalSearch<'a>,
    beam: BeamSearch<'a>,
    /// For each activity, the work that it is owed.
    credits: ByActivity,
    /// The work done.
    work: f64,
    /// The cutoff that the trees were last pruned to.
    cutoff: f64,
}

impl<'a> Worker<'a> {
    pub(super) fn new(search: &'a Search<'a>, thread: usize, options: &Options) -> Self {
        let shared = search.shared;
        let seed = options.seed.wrapping_mul(SEED_STRIDE).wrapping_add(thread as u64);
        Self {
            search,
            thread,
            threads: options.threads.get(),
            explorers: [Goal::Cost, Goal::Shortfall].map(|goal| Explorer::new(shared, goal)),
            local_search: GuidedLocalSearch::new(shared, seed),
            beam: BeamSearch::new(shared, seed.rotate_left(32)),
            credits: schedule::head_start(shared.packed.faces, shared.budgets),
            work: 0.0,
            cutoff: f64::INFINITY,
        }
    }

    fn counted_work(&self) -> u64 {
        self.local_search.work()
            + self.beam.work()
            + self.explorers.iter().map(Explorer::work).sum::<u64>()
    }

    fn shares(&self) -> ByActivity {
        let shared = self.search.shared;
        let gap =
            shared.incumbents.best().map(|best| relative_gap(best, self.search.bound(Goal::Cost)));
        let mut shares = schedule::shares(shared.techniques, self.work * self.threads as f64, gap);
        // That tree can end without a proof, if CBC failed on one of its leaves.
        if self.search.is_exhausted(Goal::Shortfall) {
            shares[Activity::Tree(Goal::Shortfall)] = 0.0;
        }
        shares
    }

    pub(super) fn run(mut self) {
        while !self.search.is_over() {
            let shares = self.shares();
            let open = ACTIVITIES.into_iter().filter(|&activity| shares[activity] > 0.0);
            let most_owed = open.min_by(|&a, &b| self.credits[b].total_cmp(&self.credits[a]));
            let next = most_owed.unwrap_or(Activity::Tree(Goal::Cost));
            let before = self.counted_work();
            if !self.act(next) {
                // Other threads hold all the open nodes.
                if shares[Activity::LocalSearch] > 0.0 {
                    self.local_search.advance(&self.core());
                } else {
                    std::thread::sleep(IDLE);
                }
            }
            let spent = (self.counted_work() - before + 1) as f64;
            self.work += spent;
            self.credits[next] -= spent;
            for activity in ACTIVITIES {
                self.credits[activity] += shares[activity] * spent;
            }
            self.follow_incumbent();
            self.search.report();
        }
    }

    fn core(&self) -> Arc<Core> {
        lock(&self.search.core).clone()
    }

    /// One small step. Says whether there was anything to do.
    fn act(&mut self, activity: Activity) -> bool {
        let search = self.search;
        match activity {
            Activity::LocalSearch => {
                self.local_search.advance(&self.core());
                true
            }
            Activity::Beam => {
                let begin =
                    || Groundwork::new(search.shared, &self.core(), search.bound(Goal::Cost));
                let groundwork = search.groundwork.get_or_init(begin);
                self.beam.advance(groundwork);
                true
            }
            Activity::Tree(goal) => self.explorers[goal as usize].step(
                search.tree(goal),
                self.thread,
                &mut |pricer, prices| {
                    if goal == Goal::Cost {
                        let core = Arc::new(Core::new(pricer, prices));
                        *lock(&search.core) = core;
                    }
                },
            ),
        }
    }

    /// Frees what a better plan has made useless.
    fn follow_incumbent(&mut self) {
        let Search { shared, trees: [cost, shortfall], .. } = self.search;
        let cutoff = shared.incumbents.cutoff(Goal::Cost);
        if cutoff < self.cutoff && shared.incumbents.best().is_some() {
            self.cutoff = cutoff;
            cost.prune(cutoff);
            self.explorers[Goal::Shortfall as usize] = Explorer::new(shared, Goal::Shortfall);
            shortfall.prune(f64::NEG_INFINITY);
        }
    }
}
