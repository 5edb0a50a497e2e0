//! What a caller asks of the search, how it watches, and what it gets.

use std::num::NonZeroU64;
use std::sync::atomic::AtomicBool;
use std::time::Duration;

use crate::mirror::Mirror;
use crate::{Breach, Crease, Design, Judged, Limit, Limits, Operation, OwnLimit, Tuning};

/// What to search for. [`Self::run`] does so.
#[derive(Clone, Copy)]
pub struct Search<'a> {
    /// The bone and the ideal.
    pub operation: Operation<'a>,
    /// What a plan must keep to.
    pub limits: Limits,
    /// What else it must keep to.
    pub own_limits: &'a [&'a dyn OwnLimit],
    /// The kerfs at which the [bandeau](Operation::bandeau) is folded, before it is bent.
    pub creases: &'a [Crease],
    /// A design to improve on. It need not keep the limits.
    pub start: Option<&'a Design>,
    /// How to search.
    pub options: SearchOptions,
}

impl<'a> Search<'a> {
    /// A search with the default options.
    pub fn new(operation: Operation<'a>, limits: Limits) -> Self {
        Self {
            operation,
            limits,
            own_limits: &[],
            creases: &[],
            start: None,
            options: SearchOptions::default(),
        }
    }

    /// The regions' twins, if designs must be symmetric.
    pub(crate) fn mirror(&self) -> Option<Mirror> {
        self.limits.get(Limit::Symmetry).and_then(|_| Mirror::new(self.operation.regions).ok())
    }

    /// Carves a design, audits it and tests every limit.
    pub fn check(&self, design: &Design) -> Judged {
        self.operation.judge(design, self.operation.carve(design), &self.limits, self.own_limits)
    }
}

/// How to search. The threads are those of the current pool, and do not change the result.
#[derive(Clone, Copy, Debug)]
pub struct SearchOptions {
    /// The cuts in each region that is large enough, at most [`crate::MOST_CUTS`].
    pub cuts_per_region: usize,
    /// Seeds the search.
    pub seed: u64,
    /// The number of descents, of which one that bends counts as several. A search that ends by this
    /// gives the same plan every time.
    pub starts: Option<NonZeroU64>,
    /// The time by which the best plan should have been checked.
    pub time_limit: Duration,
    /// For experiments on the search itself.
    pub tuning: Tuning,
}

impl Default for SearchOptions {
    fn default() -> Self {
        Self {
            cuts_per_region: 1,
            seed: 0,
            starts: None,
            time_limit: Duration::from_secs(60),
            tuning: Tuning::default(),
        }
    }
}

/// The caller's line to a running search.
#[derive(Clone, Copy)]
pub struct Monitor<'a> {
    /// The time that counts against the limit.
    pub elapsed: &'a (dyn Fn() -> Duration + Sync),
    /// Set this to end the search as the time limit would.
    pub stop: Option<&'a AtomicBool>,
    /// Called after every few descents, from any thread.
    pub progress: &'a (dyn Fn(&ContinuousProgress) + Sync),
}

/// The state of a running search.
#[derive(Clone, Copy, Debug)]
pub struct ContinuousProgress {
    /// Time since the search began.
    pub elapsed: Duration,
    /// Descents so far.
    pub starts: u64,
    /// The audited mean distance of the best plan so far, in mm.
    pub distance: Option<f64>,
}

/// The result of a search.
#[derive(Clone, Debug)]
pub struct Searched {
    /// The best plan or, if it has breaches, the try that came nearest to being one.
    pub best: Judged,
    /// Where no try kept the limits, but a start did: what the nearest broke.
    pub unmet: Vec<Breach>,
    /// Whether there was a start that kept the limits.
    pub start_is_plan: bool,
    /// Whether the descents could begin from the start.
    pub start_is_varied: bool,
    /// The descents that were made, counted as [`SearchOptions::starts`] are.
    pub starts: u64,
    /// Without a plan: what to do about it, if there was time to find out.
    pub remedy: Option<Remedy>,
}

/// What to do where no plan was found.
#[derive(Clone, Debug, PartialEq, serde::Serialize, serde::Deserialize)]
#[serde(rename_all = "kebab-case")]
pub enum Remedy {
    /// The same search has found a plan with these limits changed, and will again.
    Loosen(Vec<Loosening>),
    /// Nothing, since no operation brings the bone closer to the ideal.
    LeaveAlone,
}

/// A looser value for one limit.
#[derive(Clone, Copy, Debug, PartialEq, serde::Serialize, serde::Deserialize)]
pub struct Loosening {
    /// The coverage, or a limit that has a [`Limit::setting`].
    pub limit: Limit,
    /// `None` lifts it.
    pub value: Option<f64>,
}
