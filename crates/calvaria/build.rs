//! Refuses a system on which the limits would not hold, and tells the program its commit, which
//! experiment records hold.

use std::hash::{DefaultHasher, Hash, Hasher};
use std::process::Command;

/// What the program is built from, as seen from this package.
const SOURCES: [&str; 3] = ["..", "../../Cargo.toml", "../../Cargo.lock"];

fn main() {
    println!("cargo::rerun-if-changed=build.rs");
    let system = std::env::var("CARGO_CFG_TARGET_OS").unwrap_or_default();
    if system != "linux" {
        println!(
            "cargo::error=Calvaria runs on Linux only, and this build is for {system}: it needs \
             Linux to watch its memory and to end its child processes. Build it in a Linux \
             container or virtual machine, or in WSL 2."
        );
    }
    if let Some(commit) = packaged().or_else(checked_out) {
        println!("cargo::rustc-env=CALVARIA_COMMIT={commit}");
    }
}

/// `cargo package` leaves the commit in the archive, and says if there were other changes.
fn packaged() -> Option<String> {
    let info = std::fs::read_to_string(".cargo_vcs_info.json").ok()?;
    let commit = info.split_once("\"sha1\"")?.1.split('"').nth(1)?;
    let is_dirty = info.split_whitespace().collect::<String>().contains("\"dirty\":true");
    Some(format!("{commit}{}", if is_dirty { "-dirty" } else { "" }))
}

fn checked_out() -> Option<String> {
    // Sources that merely lie inside another repository are not tracked by it.
    git(&["ls-files", "--error-unmatch", "Cargo.toml"])?;
    let log = git(&["rev-parse", "--git-path", "logs/HEAD"])?;
    let sources = || SOURCES.into_iter().filter(|path| std::path::Path::new(path).exists());
    for path in sources().chain(std::path::Path::new(&log).exists().then_some(&*log)) {
        println!("cargo::rerun-if-changed={path}");
    }
    let list = |command: &[&str]| git(&[command, &["--"], &sources().collect::<Vec<_>>()].concat());
    let changes = list(&["diff", "--no-ext-diff", "--binary", "HEAD"])?;
    let new = list(&["ls-files", "--others", "--exclude-standard", "-z"])?;
    let commit = git(&["rev-parse", "HEAD"])?;
    if changes.is_empty() && new.is_empty() {
        return Some(commit);
    }
    // Cached tables are kept by commit, so different changes must not share a name.
    let mut hasher = DefaultHasher::new();
    changes.hash(&mut hasher);
    new.split('\0').for_each(|path| (path, std::fs::read(path).ok()).hash(&mut hasher));
    Some(format!("{commit}-dirty-{:08x}", hasher.finish() as u32))
}

fn git(arguments: &[&str]) -> Option<String> {
    let output = Command::new("git").arg("--no-optional-locks").args(arguments).output().ok()?;
    output.status.success().then(|| String::from_utf8_lossy(&output.stdout).trim().to_owned())
}
