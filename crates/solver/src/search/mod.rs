//! Branch and price: the trees, the heuristics, and the threads that share them.

pub(crate) mod root;
mod schedule;
mod semaphore;
mod shared;
mod state;
mod worker;

use std::sync::atomic::{AtomicBool, Ordering};
use std::sync::{Arc, Mutex, OnceLock};

use calvaria_ip_model::check;
pub(crate) use shared::Shared;
use state::Search;
use worker::Worker;

use crate::clock::Clock;
use crate::packed::PackedModel;
use crate::tree::Tree;
use crate::{Monitor, Options, Solution};

/// Ends the other threads' search when its own thread leaves, even by a panic.
struct EndOnDrop<'e>(&'e AtomicBool);

impl Drop for EndOnDrop<'_> {
    fn drop(&mut self) {
        self.0.store(true, Ordering::Relaxed);
    }
}

pub(crate) fn solve(
    packed: &PackedModel<'_>,
    clock: &Clock<'_>,
    options: &Options,
    monitor: &Monitor<'_>,
) -> Solution {
    let shared = Shared::new(packed, clock, options);
    if let Some(start) = options.start.as_ref().filter(|start| check(packed.model, start).is_ok()) {
        shared.incumbents.offer_plan(start);
    }
    let threads = options.threads.get();
    let (roots, core) = root::nodes(&shared);
    let search = Search {
        shared: &shared,
        trees: roots.map(|root| Tree::new(root, threads)),
        core: Mutex::new(Arc::new(core)),
        groundwork: OnceLock::new(),
        monitor,
        reported: Mutex::default(),
    };
    let work = |thread: usize| {
        let _end = EndOnDrop(&shared.ended);
        Worker::new(&search, thread, options).run();
    };
    std::thread::scope(|scope| {
        // A thread that cannot be started only makes the search slower.
        let spawn =
            |thread| std::thread::Builder::new().spawn_scoped(scope, move || work(thread)).ok();
        let others: Vec<_> = (1..threads).filter_map(spawn).collect();
        work(0);
        for other in others {
            other.join().unwrap_or_else(|panic| std::panic::resume_unwind(panic));
        }
    });
    search.outcome(options)
}
