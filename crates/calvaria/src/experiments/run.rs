//! `calvaria run`.

use std::num::NonZeroUsize;
use std::path::{Path, PathBuf};

use calvaria_runner::{Folder, Slurm, Spec, SpecText, Survey};

use super::{local_ratio, report, this_program, until_interrupted};
use crate::exit::{Failure, note, print};

#[derive(clap::Args)]
pub struct Arguments {
    /// The experiment, in TOML.
    spec: PathBuf,
    /// The folder for records, tables and figures. Cells finished there are not run again.
    #[arg(long, value_name = "DIR")]
    out: PathBuf,
    /// Cells to run at once [default: enough to fill the cores]
    #[arg(long, short, value_name = "N")]
    jobs: Option<NonZeroUsize>,
    /// List the cells and the worst-case time, and write nothing.
    #[arg(long)]
    dry_run: bool,
    /// Let the spec run the commands that it names, with all your rights.
    #[arg(long)]
    allow_commands: bool,
    /// Submit the unfinished cells as a job array.
    #[arg(long, help_heading = "Slurm")]
    slurm: bool,
    /// The partition to submit to.
    #[arg(long, requires = "slurm", value_name = "NAME", help_heading = "Slurm")]
    partition: Option<String>,
    /// The account to charge.
    #[arg(long, requires = "slurm", value_name = "NAME", help_heading = "Slurm")]
    account: Option<String>,
    /// The most tasks to share the cells among [default: 1000, or what the cluster takes]
    #[arg(long, requires = "slurm", value_name = "N", help_heading = "Slurm")]
    tasks: Option<NonZeroUsize>,
    /// A further argument for sbatch, as in --sbatch=--qos=long. May be repeated.
    #[arg(long, requires = "slurm", value_name = "ARG", allow_hyphen_values = true)]
    #[arg(help_heading = "Slurm")]
    sbatch: Vec<String>,
    /// Wait for the jobs to end, then draw the report.
    #[arg(long, requires = "slurm", help_heading = "Slurm")]
    wait: bool,
}

pub fn run(arguments: &Arguments) -> Result<(), Failure> {
    let (text, folder) = (SpecText::read(&arguments.spec)?, Folder::new(&arguments.out));
    if text.has("kind") {
        return run_local_ratio(arguments, &text);
    }
    let mut spec = Spec::resolve(&text)?;
    if arguments.allow_commands {
        spec.allow_commands();
    }
    match spec.check_commands() {
        Err(refusal) if arguments.dry_run => note(format!("note: {refusal}")),
        checked => checked?,
    }
    spec.check(&folder)?.iter().for_each(note);
    if !arguments.slurm {
        spec.check_models(&folder)?;
    }
    if arguments.dry_run {
        return print(spec.dry_run(&folder, arguments.jobs)?);
    }

    let dir = as_argument(folder.path());
    let _lock = folder.lock(|| note(format!("Waiting for another run in {dir} to end.")))?;
    spec.freeze(&folder)?;
    let before = Survey::read(&folder)?;
    note(format!("Cells to run: {} of {}.", before.unfinished().len(), before.cells().count()));
    if arguments.slurm {
        let slurm = Slurm {
            partition: arguments.partition.clone(),
            account: arguments.account.clone(),
            jobs: arguments.jobs,
            tasks: arguments.tasks,
            extra: arguments.sbatch.clone(),
        };
        let arrays = slurm.submit(&folder, &this_program()?)?;
        if slurm.only_tests() && arrays.is_empty() {
            return print("Nothing was submitted, because of --test-only.");
        } else if arrays.is_empty() {
            print("Nothing to submit: every cell is finished or queued.")?;
        }
        arrays.iter().try_for_each(|array| print(format!("Submitted {array}.")))?;
        if !arguments.wait {
            let next =
                format!("Follow it with `calvaria status {dir}`, then `calvaria report {dir}`.");
            return print(next);
        }
        calvaria_runner::wait_for_slurm(&folder)?;
    } else {
        let program = this_program()?;
        until_interrupted(|interrupt| {
            calvaria_runner::run_locally(&folder, &program, arguments.jobs, interrupt)
        })?;
    }

    let report = report::of(&folder)?;
    report::publish(&report, folder.path())?;
    if report.contradictions > 0 {
        return Err(Failure::failed(format!(
            "proofs in {dir} contradict each other, as the top of the report says; trust none of \
             them, and report this with the folder"
        )));
    }
    match Survey::read(&folder)?.unfinished().len() {
        0 => Ok(()),
        left => Err(Failure::failed(format!(
            "{left} of the cells did not finish; `calvaria status {dir}` says why, and the same \
             command runs them again"
        ))),
    }
}

/// A path as it must be typed in a shell.
fn as_argument(path: &Path) -> String {
    let mut text = path.display().to_string();
    if text.starts_with('-') {
        text.insert_str(0, "./");
    }
    let is_plain = |letter: char| letter.is_alphanumeric() || "/._-+,:@%".contains(letter);
    if text.chars().all(is_plain) { text } else { format!("'{}'", text.replace('\'', r"'\''")) }
}

fn run_local_ratio(arguments: &Arguments, text: &SpecText) -> Result<(), Failure> {
    let folder = Folder::new(&arguments.out);
    let spec = local_ratio::spec(&arguments.spec, text)?;
    if arguments.slurm || folder.has_manifest() {
        return Err(Failure::bad_input(
            "the local-ratio experiment has no cells; run it without --slurm, into a folder of its own",
        ));
    }
    if arguments.dry_run {
        return print(
            "The spec is valid. The local-ratio experiment has no cells, and runs as a whole.",
        );
    }
    local_ratio::run(&spec, folder.path())?;
    report::publish(&report::of(&folder)?, folder.path())
}
