//! Runs a peer's Python script, and times our side of the comparison.

use std::path::Path;
use std::process::Command;
use std::time::Instant;

use serde::Serialize;
use serde::de::DeserializeOwned;

use crate::Fallible;

/// Runs `script` on one thread, with the paths of its JSON input and output as arguments.
pub(crate) fn ask<T: DeserializeOwned>(
    script: &str,
    input: &impl Serialize,
    python: &Path,
    scratch: &Path,
) -> Fallible<T> {
    let folder = tempfile::tempdir_in(scratch)?;
    let files = ["peer.py", "input.json", "output.json"].map(|name| folder.path().join(name));
    std::fs::write(&files[0], script)?;
    std::fs::write(&files[1], serde_json::to_vec(input)?)?;
    let mut command = Command::new(python);
    command.args(&files).env("OMP_NUM_THREADS", "1").env("OPENBLAS_NUM_THREADS", "1");
    let run = command.output().map_err(|error| format!("{}: {error}", python.display()))?;
    if !run.status.success() {
        return Err(format!("the peer failed: {}", String::from_utf8_lossy(&run.stderr)).into());
    }
    Ok(serde_json::from_slice(&std::fs::read(&files[2])?)?)
}

/// Both sides of a comparison report the fastest of this many runs.
pub(crate) const RUNS: usize = 3;
/// A run of ours this long is not repeated, which can only count against us.
const LONG_SECONDS: f64 = 10.0;

/// The seconds of the fastest run on so many threads, and the last run's result.
pub(crate) fn fastest<T: Send>(
    threads: usize,
    work: impl Fn() -> Fallible<T> + Sync,
) -> Fallible<(f64, T)> {
    let pool = rayon::ThreadPoolBuilder::new().num_threads(threads).build()?;
    let run = || -> Fallible<_> {
        let start = Instant::now();
        let result = pool.install(&work)?;
        Ok((start.elapsed().as_secs_f64(), result))
    };
    let (mut least, mut result) = run()?;
    for _ in 1..if least < LONG_SECONDS { RUNS } else { 1 } {
        drop(result);
        let again = run()?;
        (least, result) = (least.min(again.0), again.1);
    }
    Ok((least, result))
}
