//! Finds the checkout, and builds and starts its programs.

use std::path::{Path, PathBuf};
use std::process::{Command, ExitCode};

/// As the README gives it.
const FIRST_BUILD: &str = "4 minutes";

/// A path from the top of the checkout; short, if that is the working folder.
pub fn path(relative: &str) -> PathBuf {
    let package = std::env::var_os("CARGO_MANIFEST_DIR");
    let package = package.map_or_else(|| env!("CARGO_MANIFEST_DIR").into(), PathBuf::from);
    let path = package.parent().unwrap_or(&package).join(relative);
    let here = std::env::current_dir().unwrap_or_default();
    path.strip_prefix(here).map_or_else(|_| path.clone(), Path::to_owned)
}

/// Builds one of the workspace's programs and returns its path.
pub fn build(program: &str) -> Result<PathBuf, String> {
    let xtask = std::env::current_exe().map_err(|error| error.to_string())?;
    let target = xtask.ancestors().nth(2).ok_or("xtask does not lie in a target folder")?;
    let built = target.join("release").join(program);
    if !built.exists() {
        eprintln!(
            "Compiling {program}. The first build takes about {FIRST_BUILD} on two cores, and is \
             not repeated."
        );
    }
    let mut cargo = Command::new(std::env::var_os("CARGO").unwrap_or_else(|| "cargo".into()));
    // `--workspace` gives the features of a plain `cargo build`, so that nothing compiles twice.
    cargo.args(["build", "--release", "--workspace", "--bin", program]);
    let status = cargo.arg("--manifest-path").arg(path("Cargo.toml")).status();
    if !status.map_err(|error| format!("cannot run cargo: {error}"))?.success() {
        return Err(format!("{program} does not build"));
    }
    Ok(built)
}

/// Becomes the command, so that a signal to this process reaches it and nothing is left behind.
pub fn run(command: &mut Command) -> Result<ExitCode, String> {
    #[cfg(unix)]
    let error = std::os::unix::process::CommandExt::exec(command);
    #[cfg(not(unix))]
    let error = "Calvaria runs on Linux only";
    Err(format!("cannot run {}: {error}", command.get_program().display()))
}
