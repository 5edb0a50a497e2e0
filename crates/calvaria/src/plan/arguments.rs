//! The flags of `calvaria plan`.

use std::path::PathBuf;

use calvaria_intake::MeshSource;
use calvaria_planner::{Heads, Limits, Settings, Thickness};

use crate::exit::Failure;
use crate::flags::{FileFlags, LimitFlags, SettingFlags};

#[derive(clap::Args)]
#[command(allow_negative_numbers = true, mut_args = super::help::shortened)]
pub struct Arguments {
    /// The shape to reach: a mesh file, a library, or synthetic:KIND. Repeat it to keep the best of several.
    #[arg(long, value_name = "MESH", required = true)]
    ideal: Vec<MeshSource>,
    /// The skull to remodel: a mesh file, or synthetic:KIND.
    #[arg(long, value_name = "MESH")]
    skull: MeshSource,
    /// The folder for the plan. An earlier plan there is replaced.
    #[arg(long, value_name = "DIR")]
    pub(super) out: PathBuf,
    /// Also write each piece and the fixed bone as a solid of this thickness, for printing.
    #[arg(long, value_name = "MM")]
    pub(super) thickness: Option<Thickness>,
    /// An earlier plan to start from. If it keeps the limits, the result is no worse.
    #[arg(long, value_name = "PLAN")]
    pub(super) start: Option<PathBuf>,
    /// Also write the whole integer program, as .mps or .mps.gz.
    #[arg(long, value_name = "FILE")]
    pub(super) write_model: Option<PathBuf>,
    #[command(flatten)]
    limits: LimitFlags,
    #[command(flatten)]
    files: FileFlags,
    #[command(flatten)]
    settings: SettingFlags,
}

impl Arguments {
    pub(super) fn limits(&self) -> Limits {
        self.limits.over(Limits::default())
    }

    pub(super) fn settings(&self) -> Settings {
        self.settings.settings()
    }

    /// The skull with each ideal.
    pub(super) fn pairs(&self) -> Result<Vec<Heads>, Failure> {
        let pairs = self.files.pairs(&self.skull, &self.ideal)?;
        if pairs.len() > 1 && self.write_model.is_some() {
            return Err(Failure::bad_input("--write-model writes one model: give one --ideal"));
        }
        if self.write_model.is_some() && !self.settings().solver.method.needs_table() {
            return Err(Failure::bad_input(
                "--solver continuous has no integer program to write: leave out --write-model",
            ));
        }
        Ok(pairs)
    }
}
