//! When a search must end.

use std::sync::OnceLock;
use std::sync::atomic::{AtomicU64, Ordering};
use std::time::Duration;

use crate::Monitor;

/// How long after the end the work in hand may go on, so that there is a plan to show for it.
const GRACE: Duration = Duration::from_millis(500);

pub(super) struct Clock<'a> {
    monitor: &'a Monitor<'a>,
    limit: Duration,
    /// When the caller was first seen to have asked for a stop.
    stopped: OnceLock<Duration>,
    /// In microseconds.
    reserve: AtomicU64,
}

impl<'a> Clock<'a> {
    pub fn new(monitor: &'a Monitor<'a>, limit: Duration) -> Self {
        Self { monitor, limit, stopped: OnceLock::new(), reserve: AtomicU64::new(0) }
    }

    pub fn elapsed(&self) -> Duration {
        (self.monitor.elapsed)()
    }

    /// Keeps at least this much time for the last audits.
    pub fn reserve(&self, time: Duration) {
        self.reserve.fetch_max(time.as_micros() as u64, Ordering::Relaxed);
    }

    /// Whether no more than that is left.
    pub fn is_nearly_over(&self) -> bool {
        let end = self.end();
        let reserve = Duration::from_micros(self.reserve.load(Ordering::Relaxed));
        self.elapsed().saturating_add(reserve) >= end
    }

    pub fn is_over(&self) -> bool {
        let end = self.end();
        self.elapsed() >= end
    }

    /// Whether the grace is spent too.
    pub fn is_overdue(&self) -> bool {
        let end = self.end();
        self.elapsed() >= end.saturating_add(GRACE)
    }

    fn end(&self) -> Duration {
        if self.monitor.stop.is_some_and(|stop| stop.load(Ordering::Relaxed)) {
            self.limit.min(*self.stopped.get_or_init(|| self.elapsed()))
        } else {
            self.limit
        }
    }
}
