//! What every part is given.

use std::path::{Path, PathBuf};

use calvaria_anatomy::intake::HeadInput;
use calvaria_benches::{Fallible, Scene};
use calvaria_formats::{read_text, write_atomically};
use rayon::prelude::*;
use serde::Serialize;
use serde::de::DeserializeOwned;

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

pub(super) fn keep(file: &Path, answer: &impl Serialize) -> Fallible<()> {
    Ok(write_atomically(file, serde_json::to_string(answer)?)?)
}

pub(super) fn kept<T: DeserializeOwned>(file: &Path) -> Fallible<Option<T>> {
    if !file.exists() {
        return Ok(None);
    }
    Ok(Some(serde_json::from_str(&read_text(file)?)?))
}

/// An answer takes up to ten minutes, so an interrupted part does not ask again.
pub(super) fn remembered<T: Serialize + DeserializeOwned>(
    file: &Path,
    ask: impl FnOnce() -> Fallible<T>,
) -> Fallible<T> {
    if let Some(answer) = kept(file)? {
        return Ok(answer);
    }
    let answer = ask()?;
    keep(file, &answer)?;
    Ok(answer)
}

/// The head of a table whose columns are separated by `|`.
pub(super) fn heading(columns: &str) -> String {
    format!("| {columns} |\n|{}\n", "---|".repeat(columns.split('|').count()))
}
