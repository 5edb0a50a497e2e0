//! Runs the program as a user would.

mod build_script;
mod check;
mod continuous;
mod defaults;
mod experiments;
mod external;
mod heads;
mod library;
mod licences;
mod lost_work;
mod names;
mod plan;
mod released;
mod scans;
mod scheduling;
mod signals;
mod start;
mod tools;
mod ulimit;
mod verdicts;

use std::path::PathBuf;
use std::process::Command;

/// The program under test.
fn calvaria() -> Command {
    Command::new(env!("CARGO_BIN_EXE_calvaria"))
}

/// A file among the public test meshes, which are not part of the project.
fn test_data(path: &str) -> PathBuf {
    let folder = std::env::var_os("CALVARIA_TEST_DATA");
    PathBuf::from(folder.expect("set CALVARIA_TEST_DATA to the folder of test meshes")).join(path)
}
