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

use calvaria_formats::{
    Axes, FileError, Frame, FrameOverride, Landmarks, MeshFile, Units, parse_toml,
    read_landmark_choices, read_lengths, read_mesh, read_text,
};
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

fn read_landmarks(path: &Path, given: FrameOverride) -> Result<LandmarkFile, FileError> {
    let (frame, mut choices) = read_landmark_choices(path, given, (Axes::RAS, Units::Millimetres))?;
    Ok(LandmarkFile { landmarks: choices.swap_remove(0).landmarks, frame })
}

/// The first choice of landmarks, and the frame in which they were read.
#[derive(Debug)]
struct LandmarkFile {
    landmarks: Landmarks,
    frame: Frame,
}

fn read_number_columns(path: &Path, names: &[&str]) -> Result<Vec<Vec<f64>>, FileError> {
    Ok(read_lengths(path, names, None)?.rows)
}

fn read_toml<T: serde::de::DeserializeOwned>(path: &Path) -> Result<T, FileError> {
    parse_toml(path, &read_text(path)?)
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
