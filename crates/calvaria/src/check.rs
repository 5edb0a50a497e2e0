//! `calvaria check`: a given plan in, its verdict and its files out.

use std::path::{Path, PathBuf};

use calvaria_anatomy::intake::{MeshSource, PieceFiles};
use calvaria_formats::FileError;
use calvaria_planner::{
    Limits, ListedPlan, ModelSettings, Outcome, Prepared, Settings, SolverMethod, StoredPlan,
    Thickness, check_folder, check_folder_keeps, prepare, prepare_for,
};

use crate::exit::{Exit, Failure, note};
use crate::flags::{FileFlags, LimitFlags, SettingFlags, use_threads};
use crate::tell;

/// The flags are shared with `plan`, and their help gives its defaults.
const DEFAULTS: &str = "The defaults above are those of `plan`. A stored plan is tested by its own \
    limits. Unless you give others or --solver continuous, --pieces must cover 80%, with gaps to 25 mm \
    and a mean travel to 20 mm, on an ideal that is scaled by the bandeau.";

#[derive(clap::Args)]
#[command(allow_negative_numbers = true, after_help = DEFAULTS)]
pub struct Arguments {
    /// A plan's folder, or its plan.json. Limits and heads that are given replace the plan's own.
    /// Or a file with {"placements": [...]}, which needs the heads and model flags of its table.
    #[arg(value_name = "PLAN", required_unless_present = "pieces")]
    plan: Option<PathBuf>,
    /// In place of PLAN: a folder of meshes named *-before and *-after, from any program.
    #[arg(long, value_name = "DIR", conflicts_with = "plan", requires_all = ["skull", "ideal"])]
    pieces: Option<PathBuf>,
    /// The skull that the pieces are cut from: a mesh file, or synthetic:KIND.
    #[arg(long, value_name = "MESH")]
    skull: Option<MeshSource>,
    /// The shape to reach: a mesh file, a library, or synthetic:KIND.
    #[arg(long, value_name = "MESH")]
    ideal: Option<MeshSource>,
    /// What pictures, pages and plan.json call the skull. Without it, they do not name a scan.
    #[arg(long, value_name = "TEXT")]
    name: Option<String>,
    /// The folder for the measured plan. An earlier plan there is replaced, unless it has been edited.
    #[arg(long, value_name = "DIR")]
    out: PathBuf,
    /// Also write each piece and the fixed bone as a solid of this thickness, for printing. With
    /// --max-strain, it is the thickness that is strained, which is otherwise 2 mm.
    #[arg(long, value_name = "MM")]
    thickness: Option<Thickness>,
    #[command(flatten)]
    limits: LimitFlags,
    #[command(flatten)]
    files: FileFlags,
    #[command(flatten)]
    settings: SettingFlags,
}

struct Checked {
    prepared: Prepared,
    outcome: Outcome,
}

pub fn run(arguments: Arguments) -> Result<Exit, Failure> {
    let settings = arguments.settings.settings(arguments.method());
    settings.solver.validate()?;
    use_threads(&settings)?;
    let Checked { mut prepared, outcome } = match (&arguments.plan, &arguments.pieces) {
        (Some(path), _) => match ListedPlan::read(path)? {
            Some(listed) => arguments.check_listed(path, &listed, &settings)?,
            None => arguments.check_plan(path)?,
        },
        (None, Some(pieces)) => arguments.check_pieces(pieces, settings)?,
        (None, None) => unreachable!("one of the two is required"),
    };
    arguments.name.iter().for_each(|name| prepared.name_skull(name));
    tell::write(&prepared, &outcome, &[], &arguments.out, arguments.thickness)?;
    Ok(if outcome.breaches.is_empty() { Exit::Done } else { Exit::Broken })
}

impl Arguments {
    /// A plan from elsewhere has the continuous solver's defaults only if that solver is named, or its
    /// advancement.
    fn method(&self) -> SolverMethod {
        let advances = self.settings.model.over(ModelSettings::default()).is_advancement();
        self.settings.solver().or(advances.then_some(SolverMethod::Continuous)).unwrap_or_default()
    }

    fn check_plan(&self, path: &Path) -> Result<Checked, Failure> {
        let stored = StoredPlan::read(path)?;
        let settings = stored.settings();
        let heads = self.files.over(&stored, self.skull.as_ref(), self.ideal.as_slice())?.remove(0);
        let given = self.settings.model.over(settings.model.clone());
        if heads.publicly(&given) != heads.publicly(&settings.model) {
            return Err(Failure::bad_input(
                "a plan is rebuilt with its own model settings: leave those flags out, or measure \
                 its meshes otherwise with --pieces",
            ));
        }
        let prepared = prepare_for(&heads, &settings.model, settings.solver.method)?;
        tell::forewarn(&prepared, &[]);
        check_folder(&self.out, &heads)?;
        let outcome =
            prepared.check_plan(&stored, &self.limits.of_bone(stored.limits(), self.thickness))?;
        Ok(Checked { prepared, outcome })
    }

    fn check_listed(
        &self,
        path: &Path,
        listed: &ListedPlan,
        settings: &Settings,
    ) -> Result<Checked, Failure> {
        let (Some(skull), Some(ideal)) = (&self.skull, &self.ideal) else {
            let cause = "a list of placements names no heads; give --skull, --ideal, and the model \
                         flags with which its table was exported";
            return Err(FileError::new(path, cause).into());
        };
        settings.validate()?;
        let heads = self.files.pair(skull, ideal)?;
        let prepared = prepare(&heads, &settings.model)?;
        tell::forewarn(&prepared, &[]);
        check_folder_keeps(&self.out, heads.files().chain([path]))?;
        let limits = self.limits.over(Limits::default());
        let outcome = prepared.check_listed(listed, &limits, &settings.refine)?;
        Ok(Checked { prepared, outcome })
    }

    fn check_pieces(&self, folder: &Path, mut settings: Settings) -> Result<Checked, Failure> {
        let (Some(skull), Some(ideal)) = (&self.skull, &self.ideal) else {
            unreachable!("--pieces requires both");
        };
        let limits =
            self.limits.of_bone(Limits::of_model(self.method(), &settings.model), self.thickness);
        let files = PieceFiles::in_folder(folder).map_err(Failure::bad_input)?;
        let heads = self.files.pair(skull, ideal)?;
        settings.solver.method = SolverMethod::Continuous;
        let prepared = prepare_for(&heads, &settings.model, settings.solver.method)?;
        tell::forewarn(&prepared, &[]);
        if limits.omega != Limits::default().omega {
            note("warning: --omega is ignored, since pieces from elsewhere may not overlap at all");
        }
        let inputs = files.iter().flat_map(|files| [&*files.before, &*files.after]);
        check_folder_keeps(&self.out, heads.files().chain(inputs))?;
        let outcome = prepared.check_pieces(&files, &limits)?;
        numbering(&files).iter().for_each(note);
        Ok(Checked { prepared, outcome })
    }
}

/// Which file each number stands for, unless their names say so. A result does not hold this, since
/// the files may be named after the patient.
fn numbering(files: &[PieceFiles]) -> Option<String> {
    let name = |path: &Path| path.file_name().unwrap_or_default().display().to_string();
    let numbered = || files.iter().map(|files| name(&files.before)).zip(1..);
    let is_plain =
        numbered().all(|(name, number)| name.starts_with(&format!("piece-{number:02}-")));
    let list: Vec<String> =
        numbered().map(|(name, number)| format!("{number} is {name}")).collect();
    (!is_plain).then(|| format!("note: piece {}", list.join(", ")))
}
