//! Files in, results or messages out. The tests write their own files.

mod allocation;
mod damaged;
mod landmarks;
mod meshes;
mod mutation;
mod placing;
mod public_samples;
mod samples;
mod sizes;
mod tables;
mod vtk_samples;
mod writing;

use std::path::Path;

use calvaria_formats::{FileError, FrameOverride, MeshFile, read_mesh};
use proptest::test_runner::{Config, RngSeed};

fn with_file<T>(name: &str, contents: impl AsRef<[u8]>, read: impl FnOnce(&Path) -> T) -> T {
    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join(name);
    std::fs::write(&path, contents).unwrap();
    read(&path)
}

fn mesh(name: &str, contents: impl AsRef<[u8]>) -> Result<MeshFile, FileError> {
    with_file(name, contents, |path| read_mesh(path, FrameOverride::default()))
}

#[track_caller]
fn assert_refused<T: std::fmt::Debug>(result: Result<T, FileError>, words: &str) {
    let error = result.expect_err(words);
    let message = error.to_string();
    assert!(message.contains(words), "no {words:?} in {message:?}");
    assert!(message.starts_with(error.path().to_str().unwrap()));
}

fn utf16(text: &str, order: fn(u16) -> [u8; 2]) -> Vec<u8> {
    text.encode_utf16().flat_map(order).collect()
}

/// `PROPTEST_CASES` asks for a longer run.
fn seeded(cases: u32) -> Config {
    let cases = std::env::var("PROPTEST_CASES").map_or(cases, |text| text.parse().unwrap());
    Config { cases, rng_seed: RngSeed::Fixed(5), failure_persistence: None, ..Config::default() }
}
