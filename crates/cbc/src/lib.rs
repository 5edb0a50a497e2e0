//! CBC on a binary program, in a process that can be stopped. Knows no model.
//!
//! Internal to Calvaria.

// Links the CBC and Clp that are built from source.
extern crate cbc_src;

mod child;
mod program;
mod search;
#[cfg(test)]
mod tests;
mod wall_clock;

use std::io;
use std::time::Duration;

use calvaria_system::clock::Stopwatch;

pub use program::BinaryProgram;
pub use search::{CbcSearch, Tools, Verdict};

/// Minimises a program, to within 10⁻⁹ of its largest cost.
///
/// `program` runs in the child process, so its memory is the child's. `give_up` is asked fifty
/// times a second. Once it says yes the child is killed, and the verdict is empty.
/// A time limit counts what a [`Stopwatch`] does, so it leaves out suspensions.
pub fn solve(
    program: impl FnOnce() -> BinaryProgram,
    search: CbcSearch,
    give_up: impl FnMut() -> bool,
) -> io::Result<Verdict> {
    let stopwatch = Stopwatch::start();
    solve_by(|| stopwatch.elapsed(), program, search, give_up)
}

fn solve_by(
    elapsed: impl Fn() -> Duration,
    program: impl FnOnce() -> BinaryProgram,
    search: CbcSearch,
    give_up: impl FnMut() -> bool,
) -> io::Result<Verdict> {
    let job = |elapsed: &dyn Fn() -> Duration| {
        serde_json::to_vec(&search.run(program(), elapsed)).unwrap_or_default()
    };
    match child::run(job, elapsed, give_up)? {
        Some(answer) => Ok(serde_json::from_slice(&answer)?),
        None => Ok(Verdict::default()),
    }
}
