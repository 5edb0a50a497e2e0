//! The flags of `calvaria plan`.

use std::path::PathBuf;

use calvaria_anatomy::intake::MeshSource;
use calvaria_planner::{Heads, Limits, Settings, SolverMethod, StoredPlan, Thickness};

use crate::exit::Failure;
use crate::flags::{FileFlags, LimitFlags, SettingFlags};

#[derive(clap::Args)]
#[command(allow_negative_numbers = true, mut_args = super::help::shortened)]
pub struct Arguments {
    /// The shape to reach: a mesh file, a library, or synthetic:KIND. Repeat it to keep the best of several.
    #[arg(long, value_name = "MESH", required_unless_present = "start")]
    ideal: Vec<MeshSource>,
    /// The skull to remodel: a mesh file, or synthetic:KIND.
    #[arg(long, value_name = "MESH", required_unless_present = "start")]
    skull: Option<MeshSource>,
    /// What pictures, pages and plan.json call the skull. Without it, they do not name a scan.
    #[arg(long, value_name = "TEXT")]
    pub(super) name: Option<String>,
    /// The folder for the plan. An earlier plan there is replaced, unless it has been edited or the
    /// search fails.
    #[arg(long, value_name = "DIR")]
    pub(super) out: PathBuf,
    /// Also write each piece and the fixed bone as a solid of this thickness, for printing. With
    /// --max-strain, it is the thickness that is strained, which is otherwise 2 mm.
    #[arg(long, value_name = "MM")]
    pub(super) thickness: Option<Thickness>,
    /// An earlier plan to start from. If it keeps the limits, the result is no worse. Its heads are
    /// used unless others are given.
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
    /// The thesis's method is run only if something asks for it.
    fn method(&self) -> SolverMethod {
        let needs_table =
            self.settings.need_table() || self.limits.need_table() || self.write_model.is_some();
        let usual =
            if needs_table { SolverMethod::BranchAndPrice } else { SolverMethod::Continuous };
        self.settings.solver().unwrap_or(usual)
    }

    pub(super) fn limits(&self) -> Limits {
        self.limits.of_bone(Limits::of_model(self.method(), &self.settings().model), self.thickness)
    }

    pub(super) fn settings(&self) -> Settings {
        self.settings.settings(self.method())
    }

    /// The skull with each ideal.
    pub(super) fn pairs(&self, start: Option<&StoredPlan>) -> Result<Vec<Heads>, Failure> {
        let pairs = match (start, &self.skull) {
            (Some(start), skull) => self.files.over(start, skull.as_ref(), &self.ideal)?,
            (None, Some(skull)) => self.files.pairs(skull, &self.ideal)?,
            (None, None) => unreachable!("one of the two is required"),
        };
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
