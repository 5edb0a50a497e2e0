//! Keeps the threads' copies of long placement lists within a fixed memory, however many
//! threads there are. Long lists occur only near the root, so threads seldom wait.

use std::sync::{Condvar, Mutex, PoisonError};

use crate::incumbents::lock;
use crate::packed::PackedModel;

/// The memory for all copies: several of the whole default table.
const BYTES: usize = 256 << 20;

pub(crate) struct MemorySemaphore {
    /// Placements in use.
    used: Mutex<usize>,
    freed: Condvar,
    capacity: usize,
    /// The placements for which a thread may keep room between nodes.
    pub(crate) allowance: usize,
}

pub(crate) struct Permit<'g>(&'g MemorySemaphore, usize);

impl MemorySemaphore {
    pub(crate) fn new(packed: &PackedModel<'_>, threads: usize) -> Self {
        let capacity = BYTES / (8 * packed.words + 20);
        let allowance =
            if threads == 1 { usize::MAX } else { (capacity / (2 * threads)).max(1 << 15) };
        Self { used: Mutex::new(0), freed: Condvar::new(), capacity, allowance }
    }

    /// Waits until there is room for this many placements, or nothing else is in use.
    pub(crate) fn acquire(&self, placements: usize) -> Permit<'_> {
        let crowded = |used: &mut usize| *used > 0 && *used + placements > self.capacity;
        *self
            .freed
            .wait_while(lock(&self.used), crowded)
            .unwrap_or_else(PoisonError::into_inner) += placements;
        Permit(self, placements)
    }
}

impl Drop for Permit<'_> {
    fn drop(&mut self) {
        *lock(&self.0.used) -= self.1;
        self.0.freed.notify_all();
    }
}
