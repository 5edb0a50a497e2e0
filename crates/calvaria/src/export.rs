//! `calvaria export`: two meshes in, their table or integer program out.

use std::num::NonZeroUsize;
use std::path::{Path, PathBuf};

use calvaria_anatomy::intake::MeshSource;
use calvaria_formats::check_output;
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

/// What is written.
#[derive(Clone, Copy, PartialEq)]
pub enum Content {
    Table,
    Program,
}

impl Content {
    fn endings(self) -> &'static [&'static str] {
        match self {
            Self::Table => &[".npz"],
            Self::Program => &[".mps", ".mps.gz"],
        }
    }

    /// The one of `allowed` that a file's name asks for. The file must be free to be replaced.
    pub fn of(path: &Path, allowed: &[Self], flag: &str, heads: &Heads) -> Result<Self, Failure> {
        let refuse = |cause: &str| {
            let endings: Vec<_> = allowed.iter().flat_map(|kind| kind.endings()).copied().collect();
            Failure::bad_input(format!(
                "{}: {cause}; give {flag} the name of a new {} file",
                path.display(),
                endings.join(" or ")
            ))
        };
        let is_taken = path.canonicalize().is_ok_and(|target| {
            let is_target = |input: &Path| input.canonicalize().is_ok_and(|input| input == target);
            target.is_dir() || heads.files().any(is_target)
        });
        if is_taken {
            return Err(refuse("is a folder or an input"));
        }
        let name = path.to_string_lossy().to_lowercase();
        let is_named = |kind: &Self| kind.endings().iter().any(|ending| name.ends_with(ending));
        let content = allowed.iter().copied().find(is_named);
        let content = content.ok_or_else(|| refuse("that format is not written"))?;
        check_output(path)?;
        Ok(content)
    }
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
    let content = Content::of(out, &[Content::Table, Content::Program], "--out", &heads)?;
    if content == Content::Table && limits != Limits::default() {
        note("warning: the limits are ignored, since one table serves them all");
    }
    let prepared = prepare(&heads, &settings.model)?;
    prepared.check_heads()?;
    tell::forewarn(&prepared, &[]);

    let display = Display::default();
    let table =
        prepared.build_table(&|done, total| display.show(Event::Building { done, total }))?;
    drop(display);
    match content {
        Content::Table => prepared.write_table(&table, out)?,
        Content::Program => write_model(&prepared.model(&table, &limits), out)?,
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
