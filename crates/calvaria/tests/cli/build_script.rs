//! The build script, run as cargo runs it, in a repository of its own.

use std::fs;
use std::process::Command;

use crate::experiments::lab::ends_with;

#[test]
fn a_build_names_its_commit_its_changes_and_a_wrong_system() {
    let root = tempfile::tempdir().unwrap();
    let (script, package) = (root.path().join("script"), root.path().join("crates/calvaria"));
    let source = concat!(env!("CARGO_MANIFEST_DIR"), "/build.rs");
    ends_with(0, Command::new("rustc").args(["--edition=2024", source, "-o"]).arg(&script));
    let write = |name: &str, text: &str| {
        calvaria_formats::write_atomically(&root.path().join(name), text).unwrap()
    };
    let git = |line: &str| {
        let mut git = Command::new("git");
        git.env("GIT_CONFIG_GLOBAL", "/dev/null").current_dir(&root);
        ends_with(0, git.args(["-c", "user.name=t", "-c", "user.email=t"]).args(line.split(' ')))
    };
    let build = |system| {
        ends_with(0, Command::new(&script).current_dir(&package).env("CARGO_CFG_TARGET_OS", system))
    };
    let commit = || build("linux").split_once("CALVARIA_COMMIT=").unwrap().1.trim().to_owned();
    for name in ["Cargo.lock", "crates/calvaria/Cargo.toml", "crates/solver/lib.rs"] {
        write(name, "");
    }
    for line in ["init", "add crates Cargo.lock", "commit -m first"] {
        git(line);
    }
    let head = git("rev-parse HEAD").trim().to_owned();
    write("my-results/results.csv", "no source");
    assert_eq!(commit(), head);

    let mut seen = vec![head.clone()];
    for name in ["crates/solver/new.rs", "crates/solver/lib.rs", "Cargo.lock"] {
        write(name, "changed");
        let commit = commit();
        assert!(commit.starts_with(&format!("{head}-dirty-")) && !seen.contains(&commit));
        seen.push(commit);
    }
    assert!(build("linux").contains("rerun-if-changed=..\n"));
    let packaged = r#"{ "git": { "sha1": "abc", "dirty": true } }"#;
    fs::write(package.join(".cargo_vcs_info.json"), packaged).unwrap();
    assert_eq!(commit(), "abc-dirty");

    assert!(!build("linux").contains("cargo::error"));
    for system in ["macos", "windows"] {
        assert!(build(system).contains("cargo::error=Calvaria runs on Linux only"));
    }
}
