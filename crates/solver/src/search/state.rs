//! Where the search stands: its trees, its bound and its status.

use std::sync::atomic::Ordering;
use std::sync::{Arc, Mutex, OnceLock};
use std::time::Duration;

use super::{Shared, root};
use crate::heuristics::{Core, Groundwork};
use crate::incumbents::lock;
use crate::outcome::{OPTIMAL_GAP, relative_gap};
use crate::packed::Goal;
use crate::request::REPORT_INTERVAL;
use crate::tree::Tree;
use crate::{CoverageRange, Monitor, Options, Progress, Solution, SolveError, Status};

pub(super) struct Search<'a> {
    pub(super) shared: &'a Shared<'a>,
    /// By goal. The second is searched only while there is no plan.
    pub(super) trees: [Tree; 2],
    pub(super) core: Mutex<Arc<Core>>,
    pub(super) groundwork: OnceLock<Groundwork>,
    pub(super) monitor: &'a Monitor<'a>,
    /// When progress was last reported, and with what plan.
    pub(super) reported: Mutex<(Duration, Option<f64>)>,
}

impl Search<'_> {
    pub(super) fn tree(&self, goal: Goal) -> &Tree {
        &self.trees[goal as usize]
    }

    pub(super) fn is_exhausted(&self, goal: Goal) -> bool {
        self.tree(goal).is_exhausted(self.shared.incumbents.cutoff(goal))
    }

    /// A lower bound on the goal's value over all choices of placements that the goal allows.
    pub(super) fn bound(&self, goal: Goal) -> f64 {
        // In this order, since a tree prunes by a cutoff that another thread may have lowered.
        self.tree(goal).bound().min(self.shared.incumbents.cutoff(goal)).max(0.0)
    }

    pub(super) fn status(&self) -> Status {
        // Not `is_exhausted`, which overlooks a node that CBC failed to close.
        let is_empty = |goal| self.tree(goal).bound() >= self.shared.incumbents.cutoff(goal);
        let exhausted = is_empty(Goal::Cost) || is_empty(Goal::Shortfall);
        match self.shared.incumbents.best() {
            Some(best) if relative_gap(best, self.bound(Goal::Cost)) <= OPTIMAL_GAP => {
                Status::Optimal
            }
            Some(_) => Status::Feasible,
            None if exhausted => Status::Infeasible,
            None => Status::Unknown,
        }
    }

    pub(super) fn is_over(&self) -> bool {
        let settled = self.is_exhausted(Goal::Cost) || self.status() == Status::Infeasible;
        settled || self.shared.must_stop()
    }

    pub(super) fn report(&self) {
        let Some(callback) = self.monitor.progress else { return };
        let mut reported = lock(&self.reported);
        let (elapsed, objective) = (self.shared.clock.elapsed(), self.shared.incumbents.best());
        if elapsed >= reported.0 + REPORT_INTERVAL || objective != reported.1 {
            *reported = (elapsed, objective);
            let bound =
                Some(self.bound(Goal::Cost)).filter(|_| self.status() != Status::Infeasible);
            let leaves = lock(&self.shared.leaves).closed;
            let nodes = self.shared.nodes.load(Ordering::Relaxed);
            callback(&Progress { elapsed, objective, bound, nodes, leaves });
        }
    }

    pub(super) fn outcome(&self, options: &Options) -> Solution {
        let Shared { packed, incumbents, .. } = self.shared;
        let status = self.status();
        let mut shortfall = self.bound(Goal::Shortfall);
        if status == Status::Infeasible {
            let core = lock(&self.core).clone();
            shortfall = root::least_shortfall(self.shared, &core, options.seed)
                .max(packed.total - packed.required);
        }
        let mut plans = incumbents.elite().into_iter().map(|scored| scored.plan);
        let plan = plans.next();
        let percent = |weight: f64| (100.0 * weight / packed.total).clamp(0.0, 100.0);
        let widest = incumbents.widest();
        let found = percent(widest.weight);
        Solution {
            status,
            objective: incumbents.best(),
            bound: (status != Status::Infeasible).then(|| self.bound(Goal::Cost)),
            alternatives: plans.take(options.alternatives).collect(),
            highest_coverage: plan.is_none().then(|| CoverageRange {
                found,
                bound: percent(packed.total - shortfall).max(found),
            }),
            widest: plan.is_none().then_some(widest.plan),
            nodes: self.shared.nodes.load(Ordering::Relaxed),
            leaves: *lock(&self.shared.leaves),
            notices: self.shared.failure.get().map(notice).into_iter().collect(),
            plan,
        }
    }
}

fn notice(error: &SolveError) -> String {
    format!("the search went on without an answer from CBC, and proves only what it says: {error}")
}
