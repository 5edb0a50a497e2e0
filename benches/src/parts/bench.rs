//! What every part is given.

use std::path::PathBuf;

use calvaria_benches::{Fallible, Scene};
use calvaria_intake::HeadInput;
use rayon::prelude::*;

pub struct Bench {
    /// The ideal and the patient.
    pub heads: [HeadInput; 2],
    pub scene: Scene,
    pub jobs: usize,
    pub peer_cap: f64,
    pub python: PathBuf,
    pub scratch: PathBuf,
    /// Where finished measurements are kept.
    pub out: PathBuf,
}

impl Bench {
    /// Runs `job` on each item, as many at once as the user allows.
    pub(super) fn each<T: Sync, R: Send>(
        &self,
        items: &[T],
        job: impl Fn(&T) -> Fallible<R> + Sync,
    ) -> Fallible<Vec<R>> {
        let pool = rayon::ThreadPoolBuilder::new().num_threads(self.jobs).build()?;
        pool.install(|| items.par_iter().with_max_len(1).map(&job).collect())
    }
}

/// The head of a table whose columns are separated by `|`.
pub(super) fn heading(columns: &str) -> String {
    format!("| {columns} |\n|{}\n", "---|".repeat(columns.split('|').count()))
}
