//! The time limit and the caller's stop flag.

use std::sync::atomic::{AtomicBool, Ordering};
use std::time::Duration;

use calvaria_system::clock::Stopwatch;

pub(crate) struct Clock<'a> {
    start: Stopwatch,
    limit: Duration,
    stop: Option<&'a AtomicBool>,
}

impl<'a> Clock<'a> {
    pub(crate) fn start(limit: Duration, stop: Option<&'a AtomicBool>) -> Self {
        Self { start: Stopwatch::start(), limit, stop }
    }

    pub(crate) fn elapsed(&self) -> Duration {
        self.start.elapsed()
    }

    pub(crate) fn remaining(&self) -> Duration {
        self.limit.saturating_sub(self.elapsed())
    }

    pub(crate) fn overrun(&self) -> Duration {
        self.elapsed().saturating_sub(self.limit)
    }

    pub(crate) fn is_interrupted(&self) -> bool {
        self.stop.is_some_and(|stop| stop.load(Ordering::Relaxed))
    }

    pub(crate) fn is_over(&self) -> bool {
        self.is_interrupted() || self.elapsed() >= self.limit
    }
}
