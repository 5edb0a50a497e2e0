//! The flags of the model, the search and the refinement.

use std::num::{NonZeroU64, NonZeroUsize};

use calvaria_planner::{
    CommandLine, CostRule, Fit, ModelSettings, Operate, RefineSettings, Refinement, Scale,
    Settings, SolverMethod, SolverSettings, Targets,
};

use crate::exit::Failure;

#[derive(clap::Args)]
pub struct SettingFlags {
    #[command(flatten)]
    model: ModelFlags,
    #[command(flatten)]
    search: SearchFlags,
}

#[derive(clap::Args)]
#[command(next_help_heading = "Model")]
pub struct ModelFlags {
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
    /// The regions to operate on: front, back, or names with commas between. All else stays
    /// [default: all]
    #[arg(long, value_name = "REGIONS")]
    operate: Option<Operate>,
    /// Aim this much further than the ideal, away from the skull as it is.
    #[arg(long, value_name = "PERCENT")]
    overcorrect: Option<f64>,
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
    /// cbc-whole (the reference, for small sizes), local-ratio (a heuristic) or external (your own).
    #[arg(long, value_name = "SOLVER", default_value_t)]
    solver: SolverMethod,
    /// With --solver external: your program and its arguments. No shell reads them.
    #[arg(long, value_name = "WORDS")]
    command: Option<CommandLine>,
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

impl SettingFlags {
    pub fn settings(&self) -> Settings {
        let mut settings = Settings::default();
        settings.model = self.model.settings();
        settings.solver.method = self.search.solver;
        settings.solver.command.clone_from(&self.search.command);
        settings.solver.time_limit = self.search.time_limit;
        settings.solver.threads = self.search.threads;
        settings.solver.seed = self.search.seed;
        settings.solver.starts = self.search.starts;
        settings.refine.method = self.search.refine;
        settings.refine.candidates = self.search.candidates;
        settings
    }
}

impl ModelFlags {
    pub fn settings(&self) -> ModelSettings {
        let mut model = ModelSettings::default();
        model.cuts = self.cuts;
        model.rotations = self.rotations;
        model.sites = self.sites;
        model.scale = self.scale;
        model.reach = self.reach;
        model.strip_width = self.strip_width;
        model.cuts_per_region = self.cuts_per_region;
        model.cost = self.cost;
        model.targets = self.targets;
        model.fit = self.fit;
        model.operate.clone_from(&self.operate);
        model.overcorrect = self.overcorrect;
        model
    }
}

pub fn use_threads(settings: &Settings) -> Result<(), Failure> {
    let threads = settings.solver.options().threads.get();
    rayon::ThreadPoolBuilder::new().num_threads(threads).build_global().map_err(Failure::failed)
}
