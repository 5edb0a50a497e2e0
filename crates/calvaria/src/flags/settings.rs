//! The flags of the model, the search and the refinement. Their defaults depend on the solver.

use std::num::{NonZeroU64, NonZeroUsize};

use calvaria_planner::{
    Advance, CommandLine, CostRule, Fit, ModelSettings, Operate, Refinement, Scale, Settings,
    SolverMethod, Targets,
};

use super::{or_none, word};
use crate::exit::Failure;

/// The time limit of a search that has a budget of starts, in seconds. Even one slow core spends
/// the usual budget first, so the plan repeats.
const PATIENCE: f64 = 600.0;

/// A number of descents, or no limit on them.
type Starts = Option<NonZeroU64>;

#[derive(clap::Args)]
pub struct SettingFlags {
    #[command(flatten)]
    pub model: ModelFlags,
    #[command(flatten)]
    search: SearchFlags,
}

#[derive(clap::Args)]
#[command(next_help_heading = "Model")]
pub struct ModelFlags {
    /// What the ideal is scaled to match [default: volume, or bandeau in the integer program]
    #[arg(long, value_name = "bandeau|volume|none", value_parser = word::<Scale>)]
    scale: Option<Scale>,
    /// How far from the ideal bone may lie and still cover it [default: 25]
    #[arg(long, value_name = "MM")]
    reach: Option<f64>,
    /// The width of the uncut strip over the sinus [default: 12]
    #[arg(long, value_name = "MM")]
    strip_width: Option<f64>,
    /// The most cuts made in one region: 0 to 4, or to 2 in the integer program. 0 takes the
    /// regions as pre-cut pieces, as Yeung does [default: 1]
    #[arg(long, value_name = "N")]
    cuts_per_region: Option<usize>,
    /// The regions to operate on: front, back, or names with commas between; or fronto-orbital, to
    /// advance the bandeau and the forehead. All else stays [default: all]
    #[arg(long, value_name = "REGIONS")]
    operate: Option<Operate>,
    /// Aim this much further than the ideal, away from the skull as it is.
    #[arg(long, value_name = "PERCENT")]
    overcorrect: Option<f64>,
    /// With fronto-orbital: the height of the bandeau [default: 20]
    #[arg(long, value_name = "MM")]
    bandeau_height: Option<f64>,
    /// With fronto-orbital: how much further to bring it than the ideal that just clears the forehead.
    #[arg(long, value_name = "MM|LEFT,RIGHT")]
    advance: Option<Advance>,
    /// In the integer program: candidate cuts for each region [default: 100]
    #[arg(long, value_name = "N")]
    cuts: Option<usize>,
    /// In the integer program: rotations of a piece at each site [default: 4]
    #[arg(long, value_name = "N")]
    rotations: Option<usize>,
    /// In the integer program: faces of the coarse ideal, at whose centres pieces are placed
    /// [default: 250]
    #[arg(long, value_name = "N")]
    sites: Option<usize>,
    /// In the integer program: what a placement costs. Yeung's model takes the mean distance
    /// [default: volume]
    #[arg(long, value_name = "volume|mean-distance", value_parser = word::<CostRule>)]
    cost: Option<CostRule>,
    /// In the integer program: what is to be covered. Yeung's model takes vertices, each of weight 1
    /// [default: faces]
    #[arg(long, value_name = "faces|vertices", value_parser = word::<Targets>)]
    targets: Option<Targets>,
    /// In the integer program: with kabsch, every placement is fitted to the ideal before it is
    /// priced [default: normal]
    #[arg(long, value_name = "normal|kabsch", value_parser = word::<Fit>)]
    fit: Option<Fit>,
}

#[derive(clap::Args)]
#[command(next_help_heading = "Solving and refining")]
struct SearchFlags {
    /// continuous (limits that hold on the bone), or for the thesis's integer program
    /// branch-and-price, cbc, cbc-whole (the reference, for small sizes), local-ratio (a heuristic) or
    /// external (your own) [default: continuous, or branch-and-price with any flag that only the
    /// integer program has]
    #[arg(long, value_name = "SOLVER", value_parser = word::<SolverMethod>)]
    solver: Option<SolverMethod>,
    /// With --solver external: your program and its arguments. No shell reads them.
    #[arg(long, value_name = "WORDS")]
    command: Option<CommandLine>,
    /// Wall-clock limit for the solve. The best plan so far is then written, as on Ctrl-C
    /// [default: 60, or 600 where a number of starts ends the search]
    #[arg(long, value_name = "SECONDS")]
    time_limit: Option<f64>,
    /// Threads for every step [default: all cores]
    #[arg(long, value_name = "N")]
    threads: Option<NonZeroUsize>,
    /// Seeds the search.
    #[arg(long, value_name = "N", default_value_t)]
    seed: u64,
    /// The continuous solver stops after this many descents, with the same plan on any threads; or
    /// none [default: 1000]
    #[arg(long, value_name = "N", value_parser = or_none::<NonZeroU64>)]
    starts: Option<Starts>,
    /// In the integer program: none, rotation, kabsch, within-limits, joint, or separate (pieces that
    /// hardly overlap) [default: kabsch]
    #[arg(long, value_name = "METHOD", value_parser = word::<Refinement>)]
    refine: Option<Refinement>,
    /// In the integer program: refine up to this many distinct good plans and keep the best
    /// [default: 1]
    #[arg(long, value_name = "N")]
    candidates: Option<usize>,
}

impl SettingFlags {
    /// The solver, if one is named.
    pub fn solver(&self) -> Option<SolverMethod> {
        self.search.solver
    }

    /// Whether one is given that only the integer program has.
    pub fn need_table(&self) -> bool {
        let ModelFlags { cuts, rotations, sites, cost, targets, fit, .. } = self.model;
        let SearchFlags { command, refine, candidates, .. } = &self.search;
        cuts.or(rotations).or(sites).or(*candidates).is_some()
            || cost.is_some()
            || targets.is_some()
            || fit.is_some()
            || refine.is_some()
            || command.is_some()
    }

    /// The defaults of a solver, with each that is given replaced.
    pub fn settings(&self, method: SolverMethod) -> Settings {
        let search = &self.search;
        let mut settings = Settings::of(method);
        settings.model = self.model.over(settings.model);
        let solver = &mut settings.solver;
        solver.command.clone_from(&search.command);
        solver.threads = search.threads;
        solver.seed = search.seed;
        solver.starts = search.starts.unwrap_or(solver.starts);
        let has_budget = solver.starts.is_some() && !method.needs_table();
        let usual_limit = if has_budget { PATIENCE } else { solver.time_limit };
        solver.time_limit = search.time_limit.unwrap_or(usual_limit);
        settings.refine.method = search.refine.unwrap_or(settings.refine.method);
        settings.refine.candidates = search.candidates.unwrap_or(settings.refine.candidates);
        settings
    }
}

impl ModelFlags {
    /// `model`, with each that is given replaced.
    pub fn over(&self, mut model: ModelSettings) -> ModelSettings {
        model.cuts = self.cuts.unwrap_or(model.cuts);
        model.rotations = self.rotations.unwrap_or(model.rotations);
        model.sites = self.sites.unwrap_or(model.sites);
        model.scale = self.scale.unwrap_or(model.scale);
        model.reach = self.reach.unwrap_or(model.reach);
        model.strip_width = self.strip_width.unwrap_or(model.strip_width);
        model.cuts_per_region = self.cuts_per_region.unwrap_or(model.cuts_per_region);
        model.cost = self.cost.unwrap_or(model.cost);
        model.targets = self.targets.unwrap_or(model.targets);
        model.fit = self.fit.unwrap_or(model.fit);
        model.operate = self.operate.clone().or(model.operate);
        model.overcorrect = self.overcorrect.or(model.overcorrect);
        model.bandeau_height = self.bandeau_height.or(model.bandeau_height);
        model.advance = self.advance.or(model.advance);
        model
    }
}

pub fn use_threads(settings: &Settings) -> Result<(), Failure> {
    let threads = settings.solver.options().threads.get();
    rayon::ThreadPoolBuilder::new().num_threads(threads).build_global().map_err(Failure::failed)
}
