//! What all threads of one solve share.

use std::sync::atomic::{AtomicBool, AtomicU64, Ordering};
use std::sync::{Mutex, OnceLock};

use super::semaphore::MemorySemaphore;
use crate::budgets::Budgets;
use crate::clock::Clock;
use crate::incumbents::Incumbents;
use crate::packed::PackedModel;
use crate::tree::Meter;
use crate::{Leaves, Method, Options, SolveError, Techniques};

pub(crate) struct Shared<'a> {
    pub(crate) packed: &'a PackedModel<'a>,
    pub(crate) clock: &'a Clock<'a>,
    pub(crate) method: Method,
    pub(crate) techniques: Techniques,
    pub(crate) budgets: Budgets,
    pub(crate) incumbents: Incumbents<'a>,
    pub(crate) meter: Meter,
    pub(crate) semaphore: MemorySemaphore,
    pub(crate) nodes: AtomicU64,
    pub(crate) leaves: Mutex<Leaves>,
    /// Set when a thread leaves the search, because that is over or by a panic.
    pub(super) ended: AtomicBool,
    /// The first failure of CBC.
    pub(crate) failure: OnceLock<SolveError>,
}

impl<'a> Shared<'a> {
    pub(crate) fn new(
        packed: &'a PackedModel<'a>,
        clock: &'a Clock<'a>,
        options: &Options,
    ) -> Self {
        Self {
            packed,
            clock,
            method: options.method,
            techniques: options.techniques,
            budgets: options.budgets,
            incumbents: Incumbents::new(packed),
            meter: Meter::default(),
            semaphore: MemorySemaphore::new(packed, options.threads.get()),
            nodes: 0.into(),
            leaves: Mutex::default(),
            ended: false.into(),
            failure: OnceLock::new(),
        }
    }

    pub(crate) fn must_stop(&self) -> bool {
        self.ended.load(Ordering::Relaxed) || self.clock.is_over()
    }
}
