//! What a caller asks of a solver, and how it watches.

use std::num::NonZeroUsize;
use std::sync::atomic::AtomicBool;
use std::time::Duration;

use crate::budgets::Budgets;

/// The most time between two reports of progress, unless one step takes longer.
pub(crate) const REPORT_INTERVAL: Duration = Duration::from_millis(250);

/// Which solver to use. Both solve the same model.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Method {
    /// Column generation inside a search tree.
    #[default]
    BranchAndPrice,
    /// The same tree, but CBC closes its leaves on the literal integer program, and no proof rests
    /// on enumeration. With [`crate::Splitting::None`], CBC gets the whole program.
    Cbc,
}

/// How to solve. Start from [`Options::default`].
#[derive(Clone, Debug)]
pub struct Options {
    /// The solver.
    pub method: Method,
    /// Wall-clock time after which the best plan so far is returned.
    pub time_limit: Duration,
    /// Threads for the tree. With one, a solve that finishes is reproducible.
    pub threads: NonZeroUsize,
    /// Seeds the local search.
    pub seed: u64,
    /// How many further plans to return in [`crate::Solution::alternatives`], at most.
    pub alternatives: usize,
    /// A plan to improve on. It is passed over unless the checker accepts it.
    pub start: Option<calvaria_ip_model::Plan>,
    /// For experiments on the solvers themselves.
    pub techniques: crate::Techniques,
    pub(crate) budgets: Budgets,
}

impl Default for Options {
    fn default() -> Self {
        Self {
            method: Method::default(),
            time_limit: Duration::from_secs(60),
            threads: NonZeroUsize::MIN,
            seed: 0,
            alternatives: 0,
            start: None,
            techniques: crate::Techniques::default(),
            budgets: Budgets::default(),
        }
    }
}

/// The state of a running solve.
#[derive(Clone, Copy, Debug)]
pub struct Progress {
    /// Time since the solve began.
    pub elapsed: Duration,
    /// The cost of the best plan so far.
    pub objective: Option<f64>,
    /// A lower bound on the cost of every plan.
    pub bound: Option<f64>,
    /// Nodes of the tree solved so far.
    pub nodes: u64,
    /// Those of them that CBC closed.
    pub leaves: u64,
}

impl Progress {
    /// The relative gap (objective − bound) / objective.
    pub fn gap(&self) -> Option<f64> {
        Some(crate::outcome::relative_gap(self.objective?, self.bound?))
    }
}

/// The caller's line to a running solve.
#[derive(Clone, Copy, Default)]
pub struct Monitor<'a> {
    /// Set this, from a signal handler say, to end the solve as the time limit would.
    pub stop: Option<&'a AtomicBool>,
    /// Called at each better plan and a few times a second, from any thread.
    pub progress: Option<&'a (dyn Fn(&Progress) + Sync)>,
}
