//! The search tree: its open nodes, shared by the threads, and the bound that they give.

mod branching;
mod enumeration_budget;
mod explorer;
mod leaf;
mod node;
mod relaxation;

use std::collections::BinaryHeap;
use std::sync::Mutex;

pub(crate) use branching::choose;
pub(crate) use explorer::Explorer;
pub(crate) use node::{Meter, Node, WarmStart};
pub(crate) use relaxation::{Relaxation, Task};

use crate::incumbents::lock;

struct Frontier {
    open: BinaryHeap<Node>,
    /// For each thread, the least bound of the nodes that it holds.
    held: Vec<f64>,
    /// The least bound of a node that was dropped below the cutoff.
    floor: f64,
}

pub(crate) struct Tree(Mutex<Frontier>);

impl Tree {
    pub(crate) fn new(root: Node, threads: usize) -> Self {
        Self(Mutex::new(Frontier {
            open: [root].into(),
            held: vec![f64::INFINITY; threads],
            floor: f64::INFINITY,
        }))
    }

    /// No plan below the cutoff is cheaper than this.
    pub(crate) fn bound(&self) -> f64 {
        let frontier = lock(&self.0);
        frontier.least_open().min(frontier.floor)
    }

    /// Whether no node is left below the cutoff.
    pub(crate) fn is_exhausted(&self, cutoff: f64) -> bool {
        lock(&self.0).least_open() >= cutoff
    }

    /// Hands a thread that holds nothing the most promising node.
    fn take(&self, thread: usize, cutoff: f64) -> Option<Node> {
        let mut frontier = lock(&self.0);
        let node = frontier.open.pop().filter(|node| node.bound < cutoff)?;
        frontier.held[thread] = node.bound;
        Some(node)
    }

    /// Takes nodes back from a thread, which keeps those in `kept`.
    fn give(&self, thread: usize, nodes: Vec<Node>, kept: &[Node]) {
        let mut frontier = lock(&self.0);
        // The tree's bound never falls.
        debug_assert!(nodes.iter().chain(kept).all(|node| node.bound >= frontier.held[thread]));
        frontier.open.extend(nodes);
        frontier.held[thread] = kept.iter().map(|node| node.bound).fold(f64::INFINITY, f64::min);
    }

    fn lower_floor(&self, bound: f64) {
        let mut frontier = lock(&self.0);
        frontier.floor = frontier.floor.min(bound);
    }

    /// Frees the nodes that a better plan has cut off.
    pub(crate) fn prune(&self, cutoff: f64) {
        lock(&self.0).open.retain(|node| node.bound < cutoff);
    }
}

impl Frontier {
    fn least_open(&self) -> f64 {
        let waiting = self.open.peek().map_or(f64::INFINITY, |node| node.bound);
        self.held.iter().copied().fold(waiting, f64::min)
    }
}
