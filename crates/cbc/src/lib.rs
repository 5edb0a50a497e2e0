//! CBC on a binary program, in a process that can be stopped. Knows no model.
//!
//! Internal to Calvaria.

// Links the CBC and Clp that are built from source.
extern crate cbc_src;

#[cfg(unix)]
mod child;
mod program;
mod search;
#[cfg(test)]
mod tests;

use std::io;
use std::time::Instant;

pub use program::Program;
pub use search::{Search, Tools, Verdict};

/// Minimises a program, to within 10⁻⁹ of its largest cost.
///
/// `program` runs in the child process, so its memory is the child's. `give_up` is asked fifty
/// times a second. Once it says yes the child is killed, and the verdict is empty.
pub fn solve(
    program: impl FnOnce() -> Program,
    search: Search,
    give_up: impl FnMut() -> bool,
) -> io::Result<Verdict> {
    let began = Instant::now();
    let job = || serde_json::to_vec(&search.run(program(), began)).unwrap_or_default();
    match child::run(job, give_up)? {
        Some(answer) => Ok(serde_json::from_slice(&answer)?),
        None => Ok(Verdict::default()),
    }
}

/// Without `fork`, CBC runs in the caller and only its own limits stop it.
#[cfg(not(unix))]
mod child {
    pub(super) fn run(
        job: impl FnOnce() -> Vec<u8>,
        mut give_up: impl FnMut() -> bool,
    ) -> std::io::Result<Option<Vec<u8>>> {
        Ok((!give_up()).then(job))
    }
}
