//! How the cost of an experiment grows from 1,000 cells to 10,000: CPU time of all its processes,
//! and the peak memory of the largest. Linear growth shows as a ratio of at most 10.
//!
//! Solving would take half an hour and hide the runner's own share. So in `run`, this program
//! stands in for `calvaria`: each of its workers copies a record into place, and then does all that
//! a real one does short of solving. `-- --solve` runs the real program there too.
#![allow(unsafe_code)]

use std::error::Error;
use std::fs;
use std::path::{Path, PathBuf};
use std::process::{Command, Stdio};

use calvaria_runner::{Digest, Folder, Interrupt, Spec, SpecText, run_locally, work};
use serde_json::Value;

type Fallible<T = ()> = Result<T, Box<dyn Error>>;

const CALVARIA: &str = env!("CARGO_BIN_EXE_calvaria");
const SIZES: [usize; 2] = [1_000, 10_000];
const STEPS: [&str; 5] = ["dry run", "run", "status", "report", "resume 1%"];
/// The record that the stand-in copies, beside the experiment's folder.
const SAMPLE: &str = "sample.json";

#[derive(Clone, Copy)]
struct Cost {
    seconds: f64,
    megabytes: f64,
}

fn main() -> Fallible {
    let arguments: Vec<_> = std::env::args().skip(1).collect();
    match arguments.iter().map(String::as_str).collect::<Vec<_>>()[..] {
        ["worker", "--", cell, out] => return stand_in(cell.parse()?, Path::new(out)),
        ["run", spec, "--out", out] => return run(Path::new(spec), &Folder::new(out)),
        _ => {}
    }
    let solve = arguments.iter().any(|argument| argument == "--solve");
    let runner = if solve { CALVARIA.into() } else { std::env::current_exe()? };
    let [few, many] = [measure(SIZES[0], &runner)?, measure(SIZES[1], &runner)?];
    println!("| Step | CPU s at 1,000 | at 10,000 | Ratio | MB at 1,000 | at 10,000 | Ratio |");
    println!("|---|--:|--:|--:|--:|--:|--:|");
    for ((step, a), b) in STEPS.iter().zip(few).zip(many) {
        let time = format!("{:.2} | {:.2} | {:.1}", a.seconds, b.seconds, b.seconds / a.seconds);
        let (a, b) = (a.megabytes, b.megabytes);
        println!("| {step} | {time} | {a:.0} | {b:.0} | {:.1} |", b / a);
    }
    Ok(())
}

/// Each hundred cells make two figures, so the report grows with the cells too.
fn spec(seeds: usize, levels: usize) -> String {
    let (seeds, levels): (Vec<_>, Vec<_>) = ((0..seeds).collect(), (10..).take(levels).collect());
    format!(
        "ideal = 'synthetic:normal'\nskulls = ['synthetic:sagittal']\nreport.pictures = 'none'\n\
         grid = {{ omega = [1, 2], coverage = {levels:?}, seed = {seeds:?} }}\n\
         model = {{ cuts = 1, rotations = 1, sites = 12 }}"
    )
}

fn measure(cells: usize, runner: &Path) -> Fallible<[Cost; STEPS.len()]> {
    let root = tempfile::tempdir()?;
    let step = |program: &Path, line: &str| {
        cost(Command::new(program).current_dir(&root).args(line.split(' ')))
    };
    let real = |line: &str| step(Path::new(CALVARIA), line);
    let records = |out: &str| -> Fallible<Vec<PathBuf>> {
        let files = fs::read_dir(root.path().join(out).join("records"))?;
        Ok(files.flatten().map(|file| file.path()).collect())
    };
    fs::write(root.path().join("sample.toml"), spec(1, 1))?;
    real("run sample.toml --out sample")?;
    fs::copy(&records("sample")?[0], root.path().join(SAMPLE))?;

    fs::write(root.path().join("spec.toml"), spec(cells / 100, 50))?;
    let dry_run = real("run spec.toml --out out --dry-run")?;
    let run = step(runner, "run spec.toml --out out")?;
    assert_eq!(records("out")?.len(), cells);
    let (status, report) = (real("status out")?, real("report out")?);
    records("out")?.iter().step_by(100).try_for_each(fs::remove_file)?;
    Ok([dry_run, run, status, report, real("run spec.toml --out out")?])
}

fn cost(command: &mut Command) -> Fallible<Cost> {
    let child = command.stdout(Stdio::null()).stderr(Stdio::null()).spawn()?;
    let mut status = -1;
    // SAFETY: `wait4` fills plain data, and nothing else waits for this child.
    let usage = unsafe {
        let mut usage: libc::rusage = std::mem::zeroed();
        libc::wait4(child.id() as libc::pid_t, &mut status, 0, &mut usage);
        usage
    };
    if status != 0 {
        return Err(format!("{command:?} failed").into());
    }
    let seconds = |time: libc::timeval| time.tv_sec as f64 + time.tv_usec as f64 / 1e6;
    Ok(Cost {
        seconds: seconds(usage.ru_utime) + seconds(usage.ru_stime),
        megabytes: usage.ru_maxrss as f64 / 1024.0,
    })
}

fn run(spec: &Path, folder: &Folder) -> Fallible {
    Spec::resolve(&SpecText::read(spec)?)?.freeze(folder)?;
    fs::create_dir_all(folder.path().join("records"))?;
    Ok(run_locally(folder, &std::env::current_exe()?, None, &Interrupt::default())?)
}

fn stand_in(cell: Digest, out: &Path) -> Fallible {
    let mut record: Value = serde_json::from_slice(&fs::read(out.with_file_name(SAMPLE))?)?;
    record["cell"] = cell.to_string().into();
    fs::write(out.join(format!("records/{cell}.json")), record.to_string())?;
    Ok(work(&Folder::new(out), cell, None)?)
}
