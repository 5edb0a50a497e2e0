//! Tells the observer of progress, and of each better plan once, and keeps the trace.

use std::sync::{Mutex, PoisonError};
use std::time::Duration;

use crate::{Event, Moment, Trace};

pub(super) struct Watch<'a> {
    observer: &'a (dyn Fn(Event<'_>) + Sync),
    trace: Mutex<Trace>,
}

impl<'a> Watch<'a> {
    pub fn new(observer: &'a (dyn Fn(Event<'_>) + Sync)) -> Self {
        Self { observer, trace: Mutex::default() }
    }

    pub fn tell(&self, event: Event<'_>) {
        (self.observer)(event);
    }

    /// Notes the best plan and bound so far.
    pub fn saw(&self, elapsed: Duration, objective: Option<f64>, bound: Option<f64>) {
        let mut trace = self.trace.lock().unwrap_or_else(PoisonError::into_inner);
        if trace.note(Moment::new(elapsed, objective, bound))
            && let Some(objective) = objective
        {
            self.tell(Event::BetterPlan { elapsed, objective });
        }
    }

    /// The trace of a search that took so long.
    pub fn end(self, elapsed: Duration) -> Trace {
        let mut trace = self.trace.into_inner().unwrap_or_else(PoisonError::into_inner);
        trace.end(elapsed);
        trace
    }
}
