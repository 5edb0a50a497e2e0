//! `run-experiments`, `figures` and `best-known`.

use std::ffi::OsString;
use std::path::PathBuf;
use std::process::{Command, ExitCode};

use crate::workspace::{self, build, path};

#[derive(clap::Args)]
pub struct Run {
    /// The spec [default: experiments/default.toml]
    spec: Option<PathBuf>,
    /// The folder for its results [default: out/ and the spec's name, which git ignores]
    #[arg(long, value_name = "DIR")]
    out: Option<PathBuf>,
    /// Cells to run at once [default: enough to fill the cores]
    #[arg(long, short, value_name = "N")]
    jobs: Option<String>,
    /// List the cells and the worst-case time, and write nothing.
    #[arg(long)]
    dry_run: bool,
    /// Let the spec run the commands that it names, with all your rights.
    #[arg(long)]
    allow_commands: bool,
    /// Further arguments for `calvaria run`, such as --slurm.
    #[arg(last = true)]
    rest: Vec<OsString>,
}

impl Run {
    pub fn run(self) -> Result<ExitCode, String> {
        let spec = self.spec.unwrap_or_else(|| path("experiments/default.toml"));
        let out =
            self.out.unwrap_or_else(|| path("out").join(spec.file_stem().unwrap_or_default()));
        let mut calvaria = Command::new(build("calvaria")?);
        calvaria.arg("run").arg(spec).arg("--out").arg(out);
        calvaria.args(self.jobs.map(|jobs| format!("--jobs={jobs}")));
        calvaria.args(self.allow_commands.then_some("--allow-commands"));
        workspace::run(calvaria.args(self.dry_run.then_some("--dry-run")).args(self.rest))
    }
}

#[derive(clap::Args)]
pub struct Figures {
    /// Write nothing, and fail if a table or figure is not current.
    #[arg(long)]
    check: bool,
}

impl Figures {
    pub fn run(self) -> Result<ExitCode, String> {
        let mut calvaria = Command::new(build("calvaria")?);
        calvaria.arg("report").arg(path("results")).arg("--published");
        workspace::run(calvaria.args(self.check.then_some("--check")))
    }
}

#[derive(clap::Args)]
pub struct BestKnown {
    /// The folder of an experiment or of a plan, on cells of the thesis's grid.
    #[arg(required = true, value_name = "DIR")]
    folders: Vec<PathBuf>,
}

impl BestKnown {
    pub fn run(self) -> Result<ExitCode, String> {
        let mut calvaria = Command::new(build("calvaria")?);
        calvaria.arg("best-known").arg("--file").arg(path("crates/runner/data/best-known.json"));
        workspace::run(calvaria.arg("--").args(self.folders))
    }
}
