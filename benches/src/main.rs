//! `cargo xtask bench`: runs Calvaria and its peers on the same work and writes the tables.

mod parts;

use std::num::NonZeroUsize;
use std::path::{Path, PathBuf};
use std::process::{Command, ExitCode};

use calvaria_anatomy::intake::{HeadInput, MeshSource};
use calvaria_benches::{Fallible, Scene};
use calvaria_formats::{read_text, write_atomically};
use clap::{Parser, ValueEnum};
use parts::{Bench, Part};

/// Measures Calvaria beside its peers. Nothing else should run meanwhile.
#[derive(Parser)]
#[command(bin_name = "cargo xtask bench")]
struct Arguments {
    /// The parts to run [default: all]
    parts: Vec<Part>,
    /// The ideal skull.
    #[arg(long, value_name = "MESH", default_value = "synthetic:normal")]
    ideal: MeshSource,
    /// The patient's skull.
    #[arg(long, value_name = "MESH", default_value = "synthetic:sagittal")]
    skull: MeshSource,
    /// The ideal's landmarks.
    #[arg(long, value_name = "FILE")]
    ideal_landmarks: Option<PathBuf>,
    /// The patient's landmarks.
    #[arg(long, value_name = "FILE")]
    skull_landmarks: Option<PathBuf>,
    /// Seconds after which a peer's solve is stopped and reported as "more than".
    #[arg(long, value_name = "SECONDS", default_value_t = 600)]
    peer_cap: u32,
    /// One-thread solves to run at once. A peer takes up to 11 GB.
    #[arg(long, short, default_value = "1")]
    jobs: NonZeroUsize,
    /// A Python that has the peers [default: a throw-away environment, filled from PyPI]
    #[arg(long, value_name = "FILE")]
    python: Option<PathBuf>,
    /// The folder for each solve and each part's table. What it holds is not measured again.
    #[arg(long, value_name = "DIR", default_value = "out/bench")]
    out: PathBuf,
    /// A Markdown page in which each table replaces what lies between that part's markers.
    #[arg(long, value_name = "FILE")]
    docs: Option<PathBuf>,
    /// Be the CBC peer for this MPS file.
    #[arg(long, hide = true)]
    as_cbc: Option<PathBuf>,
}

fn main() -> ExitCode {
    match run(Arguments::parse()) {
        Ok(()) => ExitCode::SUCCESS,
        Err(error) => {
            eprintln!("error: {error}");
            ExitCode::FAILURE
        }
    }
}

fn run(arguments: Arguments) -> Fallible<()> {
    if let Some(file) = &arguments.as_cbc {
        return parts::be_cbc(file);
    }
    let head = |mesh: &MeshSource, landmarks: &Option<PathBuf>| {
        let mut head = HeadInput::new(mesh.clone());
        head.landmarks.clone_from(landmarks);
        head
    };
    let heads = [
        head(&arguments.ideal, &arguments.ideal_landmarks),
        head(&arguments.skull, &arguments.skull_landmarks),
    ];
    let scratch = tempfile::tempdir()?;
    let mut bench = Bench {
        scene: Scene::new(&heads[0], &heads[1])?,
        heads,
        jobs: arguments.jobs.get(),
        peer_cap: arguments.peer_cap.into(),
        python: arguments.python.clone().unwrap_or_default(),
        scratch: scratch.path().to_owned(),
        out: arguments.out.clone(),
    };
    let parts = if arguments.parts.is_empty() { Part::value_variants() } else { &arguments.parts };
    for part in parts {
        let name = part.to_possible_value().ok_or("a part has no name")?.get_name().to_owned();
        let file = arguments.out.join(format!("{name}.md"));
        if file.exists() {
            let folder = arguments.out.display();
            eprintln!("{name}: kept in {folder}; delete that folder to measure again");
        } else {
            if part.needs_python() && bench.python.as_os_str().is_empty() {
                bench.python = install_peers(scratch.path())?;
            }
            eprintln!("{name}: measuring");
            write_atomically(&file, part.measure(&bench)?)?;
        }
        let table = read_text(&file)?;
        println!("{table}");
        if let Some(page) = &arguments.docs {
            let spliced = splice(&read_text(page)?, &name, &table);
            write_atomically(
                page,
                spliced.ok_or(format!("{} has no markers for {name}", page.display()))?,
            )?;
        }
    }
    Ok(())
}

fn install_peers(scratch: &Path) -> Fallible<PathBuf> {
    let (environment, requirements) = (scratch.join("peers"), scratch.join("requirements.txt"));
    write_atomically(&requirements, include_str!("../peers/requirements.txt"))?;
    let python = environment.join("bin/python");
    let succeeds = |command: &mut Command| command.status().is_ok_and(|status| status.success());
    let installed = succeeds(Command::new("python3").args(["-m", "venv"]).arg(&environment))
        && succeeds(
            Command::new(&python)
                .args(["-m", "pip", "install", "--quiet", "-r"])
                .arg(&requirements),
        );
    if installed {
        Ok(python)
    } else {
        Err("cannot install the peers: install python3 with venv, or pass --python".into())
    }
}

fn splice(page: &str, name: &str, table: &str) -> Option<String> {
    let (open, close) = (format!("<!-- {name} -->\n"), format!("<!-- /{name} -->"));
    let (before, rest) = page.split_once(&open)?;
    Some(format!("{before}{open}{table}{close}{}", rest.split_once(&close)?.1))
}

#[test]
fn a_table_replaces_only_its_own_part() {
    let page = "a\n<!-- x -->\nold\n<!-- /x -->\n<!-- y -->\nkept\n<!-- /y -->\n";
    assert_eq!(splice(page, "x", "new\n"), Some(page.replace("old", "new")));
    assert_eq!(splice(page, "z", "new\n"), None);
}
