//! `calvaria export`: two meshes in, their table or integer program out.

use std::num::NonZeroUsize;
use std::path::{Path, PathBuf};

use calvaria_anatomy::intake::MeshSource;
use calvaria_formats::{FileError, check_output};
use calvaria_planner::{Event, Heads, Limits, Settings, prepare, write_model};

use crate::exit::{Exit, Failure, note, print};
use crate::flags::{FileFlags, LimitFlags, ModelFlags, use_threads};
use crate::progress::Display;
use crate::tell;

#[derive(clap::Args)]
#[command(allow_negative_numbers = true)]
pub struct Arguments {
    /// The shape to reach: a mesh file, a library, or synthetic:KIND.
    #[arg(long, value_name = "MESH")]
    ideal: MeshSource,
    /// The skull to remodel: a mesh file, or synthetic:KIND.
    #[arg(long, value_name = "MESH")]
    skull: MeshSource,
    /// The table, as .npz. Or the integer program under the limits, as .mps or .mps.gz.
    #[arg(long, value_name = "FILE")]
    out: PathBuf,
    /// Threads for building the table [default: all cores]
    #[arg(long, value_name = "N")]
    threads: Option<NonZeroUsize>,
    #[command(flatten)]
    limits: LimitFlags,
    #[command(flatten)]
    files: FileFlags,
    #[command(flatten)]
    model: ModelFlags,
}

/// Refuses a file that is not free to be replaced, or whose name has none of these endings.
pub fn check_name(path: &Path, endings: &[&str], flag: &str, heads: &Heads) -> Result<(), Failure> {
    let refuse = |cause: &str| {
        let remedy = format!("give {flag} the name of a new {} file", endings.join(" or "));
        Err(FileError::new(path, format!("{cause}; {remedy}")).into())
    };
    let is_taken = path.canonicalize().is_ok_and(|target| {
        let is_target = |input: &Path| input.canonicalize().is_ok_and(|input| input == target);
        target.is_dir() || heads.files().any(is_target)
    });
    if is_taken {
        return refuse("is a folder or an input");
    }
    if !endings.iter().any(|ending| ends_with(path, ending)) {
        return refuse("that format is not written");
    }
    Ok(check_output(path)?)
}

fn ends_with(path: &Path, ending: &str) -> bool {
    path.to_string_lossy().to_lowercase().ends_with(ending)
}

pub fn run(arguments: Arguments) -> Result<Exit, Failure> {
    let mut settings = Settings::default();
    settings.model = arguments.model.over(settings.model);
    settings.solver.threads = arguments.threads;
    settings.validate()?;
    let limits = arguments.limits.over(Limits::default());
    limits.validate(settings.solver.method)?;
    use_threads(&settings)?;
    let heads = arguments.files.pair(&arguments.skull, &arguments.ideal)?;
    let out = &arguments.out;
    check_name(out, &[".npz", ".mps", ".mps.gz"], "--out", &heads)?;
    let is_table = ends_with(out, ".npz");
    if is_table && limits != Limits::default() {
        note("warning: the limits are ignored, since one table serves them all");
    }
    let prepared = prepare(&heads, &settings.model)?;
    prepared.check_heads()?;
    tell::forewarn(&prepared, &[]);

    let display = Display::default();
    let table =
        prepared.build_table(&|done, total| display.show(Event::Building { done, total }))?;
    drop(display);
    if is_table {
        prepared.write_table(&table, out)?;
    } else {
        write_model(&prepared.model(&table, &limits), out)?;
    }
    print(format!(
        "Wrote {}: {} placements of {} pieces on {} faces.",
        out.display(),
        table.placement_count(),
        table.pieces().len(),
        table.weights().len()
    ))?;
    Ok(Exit::Done)
}
