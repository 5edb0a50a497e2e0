//! An open node, and the memory that open nodes hold.

use std::cmp::Ordering;
use std::sync::Arc;
use std::sync::atomic::{AtomicUsize, Ordering::Relaxed};

use calvaria_ip_model::PlacementId;

use crate::master::Snapshot;
use crate::pricing::Prices;
use crate::restrictions::Decision;

/// Bytes held by the open nodes of all trees.
#[derive(Clone, Default)]
pub(crate) struct Meter(Arc<AtomicUsize>);

impl Meter {
    pub(crate) fn bytes(&self) -> usize {
        self.0.load(Relaxed)
    }

    fn hold<T>(&self, value: T, bytes: usize) -> Arc<Metered<T>> {
        self.0.fetch_add(bytes, Relaxed);
        Arc::new(Metered { value, bytes, meter: self.clone() })
    }

    pub(crate) fn list(&self, placements: &[PlacementId]) -> List {
        self.hold(placements.to_vec(), size_of_val(placements))
    }

    pub(crate) fn start(&self, start: WarmStart) -> Arc<Metered<WarmStart>> {
        /// Two nodes with their decisions, and the allocator's share.
        const OVERHEAD: usize = 1536;
        let bytes = start.snapshot.bytes() + size_of_val(&start.prices.faces[..]) + OVERHEAD;
        self.hold(start, bytes)
    }
}

/// A value that counts on a [`Meter`] while it lives.
pub(crate) struct Metered<T> {
    pub(crate) value: T,
    bytes: usize,
    meter: Meter,
}

impl<T> Drop for Metered<T> {
    fn drop(&mut self) {
        self.meter.0.fetch_sub(self.bytes, Relaxed);
    }
}

/// Placements, shared by the nodes that may use no others.
pub(crate) type List = Arc<Metered<Vec<PlacementId>>>;

/// What a node leaves to its children.
pub(crate) struct WarmStart {
    pub(crate) prices: Prices,
    pub(crate) snapshot: Snapshot,
}

#[derive(Clone)]
pub(crate) struct Node {
    pub(crate) bound: f64,
    /// Enumeration has seen every plan here that costs less. Only branch and price takes this as
    /// a bound; the `cbc` solver merely does not look there again.
    pub(crate) enumerated: f64,
    pub(crate) decisions: Vec<Decision>,
    pub(crate) list: List,
    pub(crate) start: Arc<Metered<WarmStart>>,
}

/// The greatest node is the one to solve next: the lowest bound, then the deepest.
impl Ord for Node {
    fn cmp(&self, other: &Self) -> Ordering {
        other.bound.total_cmp(&self.bound).then(self.decisions.len().cmp(&other.decisions.len()))
    }
}

impl PartialOrd for Node {
    fn partial_cmp(&self, other: &Self) -> Option<Ordering> {
        Some(self.cmp(other))
    }
}

impl PartialEq for Node {
    fn eq(&self, other: &Self) -> bool {
        self.cmp(other).is_eq()
    }
}

impl Eq for Node {}
