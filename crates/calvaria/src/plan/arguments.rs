//! The flags of `calvaria plan`.

use std::num::{NonZeroU64, NonZeroUsize};
use std::path::PathBuf;

use calvaria_intake::{Axes, HeadInput, MeshSource, Units};
use calvaria_ip_model::{Coverage, Overlap};
use calvaria_planner::{
    CostRule, Fit, Heads, Limits, ModelSettings, RefineSettings, Refinement, Scale, Settings,
    Sinus, SolverMethod, SolverSettings, Targets,
};

use crate::exit::Failure;

#[derive(clap::Args)]
#[command(allow_negative_numbers = true)]
pub struct Arguments {
    /// The shape to reach: a mesh file, or synthetic:KIND. Repeat it to keep the best of several.
    #[arg(long, value_name = "MESH", required = true)]
    ideal: Vec<MeshSource>,
    /// The skull to remodel: a mesh file, or synthetic:KIND.
    #[arg(long, value_name = "MESH")]
    skull: MeshSource,
    /// The folder for the plan. An earlier plan there is replaced.
    #[arg(long, value_name = "DIR")]
    pub(super) out: PathBuf,
    /// Also write the whole integer program, for another solver.
    #[arg(long, value_name = "FILE.mps")]
    pub(super) write_model: Option<PathBuf>,
    #[command(flatten)]
    limits: LimitFlags,
    #[command(flatten)]
    files: FileFlags,
    #[command(flatten)]
    model: ModelFlags,
    #[command(flatten)]
    search: SearchFlags,
}

#[derive(clap::Args)]
#[command(next_help_heading = "Limits")]
struct LimitFlags {
    /// How much of the ideal's area to cover; with the sinus forbidden, of the rest.
    #[arg(long, value_name = "PERCENT", default_value_t = Limits::default().coverage)]
    coverage: Coverage,
    /// How many pieces may cover one face: a number from 1, or unlimited.
    #[arg(long, value_name = "N", default_value_t = Limits::default().omega)]
    omega: Overlap,
    /// Whether bone may be placed over the sagittal sinus.
    #[arg(long, value_name = "allowed|forbidden", default_value_t)]
    sinus: Sinus,
    /// With --solver continuous: the diameter of the widest bare disc [default: 25]
    #[arg(long, value_name = "MM")]
    max_gap: Option<f64>,
    /// With --solver continuous: the mean distance that bone may move [default: 20]
    #[arg(long, value_name = "MM")]
    max_travel: Option<f64>,
}

#[derive(clap::Args)]
#[command(next_help_heading = "Input files")]
struct FileFlags {
    /// Nasion and both tragi of the skull: CSV, .fcsv, JSON or .pp.
    #[arg(long, value_name = "FILE")]
    skull_landmarks: Option<PathBuf>,
    /// The same for the ideal; with several ideals, one for each, in order.
    #[arg(long, value_name = "FILE")]
    ideal_landmarks: Vec<PathBuf>,
    /// A region of your own, in the skull file's frame. Repeat it for each region.
    #[arg(long, value_name = "FILE")]
    region: Vec<PathBuf>,
    /// The units of the skull's file: mm, cm, m, in, um, or a length such as 0.5mm. They replace
    /// any unit or scale that the file states.
    #[arg(long, alias = "skull-units", value_name = "UNITS")]
    units: Option<Units>,
    /// The units of the ideal's file.
    #[arg(long, value_name = "UNITS")]
    ideal_units: Option<Units>,
    /// The units of the skull's landmarks.
    #[arg(long, value_name = "UNITS")]
    skull_landmark_units: Option<Units>,
    /// The units of the ideal's landmarks.
    #[arg(long, value_name = "UNITS")]
    ideal_landmark_units: Option<Units>,
    /// Where +x, +y and +z of the skull's file point, such as RAS or LPS.
    #[arg(long, value_name = "AXES")]
    skull_axes: Option<Axes>,
    /// The axes of the ideal's file.
    #[arg(long, value_name = "AXES")]
    ideal_axes: Option<Axes>,
    /// The axes of the skull's landmarks.
    #[arg(long, value_name = "AXES")]
    skull_landmark_axes: Option<Axes>,
    /// The axes of the ideal's landmarks.
    #[arg(long, value_name = "AXES")]
    ideal_landmark_axes: Option<Axes>,
    /// How far the base plane lies above the landmarks, in each head that has them.
    #[arg(long, value_name = "MM")]
    base_offset: Option<f64>,
}

#[derive(clap::Args)]
#[command(next_help_heading = "Model")]
struct ModelFlags {
    /// Candidate cuts for each region.
    #[arg(long, value_name = "N", default_value_t = ModelSettings::default().cuts)]
    cuts: usize,
    /// Rotations of a piece at each site.
    #[arg(long, value_name = "N", default_value_t = ModelSettings::default().rotations)]
    rotations: usize,
    /// Faces of the coarse ideal, at whose centres pieces are placed.
    #[arg(long, value_name = "N", default_value_t = ModelSettings::default().sites)]
    sites: usize,
    /// What the ideal is scaled to match.
    #[arg(long, value_name = "bandeau|volume|none", default_value_t = ModelSettings::default().scale)]
    scale: Scale,
    /// How far from a face bone may lie and still cover it.
    #[arg(long, value_name = "MM", default_value_t = ModelSettings::default().reach)]
    reach: f64,
    /// The width of the uncut strip over the sinus.
    #[arg(long, value_name = "MM", default_value_t = ModelSettings::default().strip_width)]
    strip_width: f64,
    /// The most cuts made in one region: 0 to 2, or to 4 with --solver continuous.
    /// 0 takes the regions as pre-cut pieces, as Yeung does.
    #[arg(long, value_name = "N", default_value_t = ModelSettings::default().cuts_per_region)]
    cuts_per_region: usize,
    /// What a placement costs. Yeung's model takes the mean distance.
    #[arg(long, value_name = "volume|mean-distance", default_value_t)]
    cost: CostRule,
    /// What is to be covered. Yeung's model takes vertices, each of weight 1.
    #[arg(long, value_name = "faces|vertices", default_value_t)]
    targets: Targets,
    /// With kabsch, every placement is fitted to the ideal before it is priced.
    #[arg(long, value_name = "normal|kabsch", default_value_t)]
    fit: Fit,
}

#[derive(clap::Args)]
#[command(next_help_heading = "Solving and refining")]
struct SearchFlags {
    /// continuous (limits that hold on the bone), or for the thesis's model branch-and-price, cbc,
    /// cbc-whole (the reference, for small sizes) or local-ratio (a heuristic).
    #[arg(long, value_name = "SOLVER", default_value_t)]
    solver: SolverMethod,
    /// Wall-clock limit for the solve. The best plan so far is then written, as on Ctrl-C.
    #[arg(long, value_name = "SECONDS", default_value_t = SolverSettings::default().time_limit)]
    time_limit: f64,
    /// Threads for every step [default: all cores]
    #[arg(long, value_name = "N")]
    threads: Option<NonZeroUsize>,
    /// Seeds the search.
    #[arg(long, value_name = "N", default_value_t = SolverSettings::default().seed)]
    seed: u64,
    /// With --solver continuous: stop after this many descents, with the same plan on any threads.
    #[arg(long, value_name = "N")]
    starts: Option<NonZeroU64>,
    /// none, rotation, kabsch, within-limits, joint, or separate (pieces that truly do not overlap).
    #[arg(long, value_name = "METHOD", default_value_t)]
    refine: Refinement,
    /// Refine up to this many distinct good plans and keep the best.
    #[arg(long, value_name = "N", default_value_t = RefineSettings::default().candidates)]
    candidates: usize,
}

impl Arguments {
    pub(super) fn limits(&self) -> Limits {
        let mut limits = Limits::new(self.limits.omega, self.limits.coverage, self.limits.sinus);
        limits.max_gap = self.limits.max_gap;
        limits.max_travel = self.limits.max_travel;
        limits
    }

    pub(super) fn settings(&self) -> Settings {
        let mut settings = Settings::default();
        let (model, flags) = (&mut settings.model, &self.model);
        model.cuts = flags.cuts;
        model.rotations = flags.rotations;
        model.sites = flags.sites;
        model.scale = flags.scale;
        model.reach = flags.reach;
        model.strip_width = flags.strip_width;
        model.cuts_per_region = flags.cuts_per_region;
        model.cost = flags.cost;
        model.targets = flags.targets;
        model.fit = flags.fit;
        settings.solver.method = self.search.solver;
        settings.solver.time_limit = self.search.time_limit;
        settings.solver.threads = self.search.threads;
        settings.solver.seed = self.search.seed;
        settings.solver.starts = self.search.starts;
        settings.refine.method = self.search.refine;
        settings.refine.candidates = self.search.candidates;
        settings
    }

    /// The skull with each ideal.
    pub(super) fn pairs(&self) -> Result<Vec<Heads>, Failure> {
        let files = &self.files;
        let (ideals, landmarks) = (self.ideal.len(), files.ideal_landmarks.len());
        if landmarks != 0 && landmarks != ideals {
            return Err(Failure::bad_input(format!(
                "{ideals} --ideal but {landmarks} --ideal-landmarks: give one for each ideal, or none"
            )));
        }
        if ideals > 1 && self.write_model.is_some() {
            return Err(Failure::bad_input("--write-model writes one model: give one --ideal"));
        }
        if self.write_model.is_some() && !self.search.solver.needs_table() {
            return Err(Failure::bad_input(
                "--solver continuous has no integer program to write: leave out --write-model",
            ));
        }
        let mut skull = HeadInput::new(self.skull.clone());
        skull.axes = files.skull_axes;
        skull.units = files.units;
        skull.landmarks = files.skull_landmarks.clone();
        skull.landmark_axes = files.skull_landmark_axes;
        skull.landmark_units = files.skull_landmark_units;
        skull.regions = files.region.clone();
        // The offset is for heads with landmarks. If none has any, the skull's loader says so.
        skull.base_offset =
            files.base_offset.filter(|_| skull.landmarks.is_some() || landmarks == 0);
        let pairs = self.ideal.iter().enumerate().map(|(index, mesh)| {
            let mut ideal = HeadInput::new(mesh.clone());
            ideal.axes = files.ideal_axes;
            ideal.units = files.ideal_units;
            ideal.landmarks = files.ideal_landmarks.get(index).cloned();
            ideal.landmark_axes = files.ideal_landmark_axes;
            ideal.landmark_units = files.ideal_landmark_units;
            ideal.base_offset = files.base_offset.filter(|_| landmarks > 0);
            Heads::new(skull.clone(), ideal)
        });
        Ok(pairs.collect())
    }
}
