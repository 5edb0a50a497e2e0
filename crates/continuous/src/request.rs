//! What a caller asks of the search, how it watches, and what it gets.

use std::num::NonZeroU64;
use std::sync::atomic::AtomicBool;
use std::time::Duration;

use crate::Checked;

/// How to search. The threads are those of the current pool, and do not change the result.
#[derive(Clone, Copy, Debug)]
#[non_exhaustive]
pub struct Options {
    /// The cuts in each region that is large enough, at most [`crate::MOST_CUTS`].
    pub cuts_per_region: usize,
    /// Seeds the search.
    pub seed: u64,
    /// The number of descents. A search that ends by this gives the same plan every time.
    pub starts: Option<NonZeroU64>,
    /// The time by which the best plan should have been checked.
    pub time_limit: Duration,
}

impl Default for Options {
    fn default() -> Self {
        Self { cuts_per_region: 1, seed: 0, starts: None, time_limit: Duration::from_secs(60) }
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
    pub progress: &'a (dyn Fn(&Progress) + Sync),
}

/// The state of a running search.
#[derive(Clone, Copy, Debug)]
#[non_exhaustive]
pub struct Progress {
    /// Time since the search began.
    pub elapsed: Duration,
    /// Descents so far.
    pub starts: u64,
    /// The audited mean distance of the best plan so far, in mm.
    pub distance: Option<f64>,
}

/// The result of a search.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Outcome {
    /// The best plan or, if it has breaches, the try that came nearest to being one.
    pub best: Checked,
    /// The descents that were made.
    pub starts: u64,
}
