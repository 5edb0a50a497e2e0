//! What to plan and how. The command line and experiment specs share these types.

mod command;
mod limits;
mod range;
mod unused;
mod words;

use std::num::{NonZeroU64, NonZeroUsize};
use std::path::Path;
use std::time::Duration;

use calvaria_anatomy::intake::HeadInput;
use calvaria_anatomy::{Advance, Operate, SINUS_WIDTH, Scaling};
use calvaria_continuous::MOST_CUTS;
use calvaria_placement::{CostRule, Division, Targets};
use calvaria_solver::{Method, Options, Splitting};
use serde::{Deserialize, Serialize};

pub use command::CommandLine;
pub use limits::Limits;
pub use range::SettingError;
use range::{at_least, within};
pub use words::{Fit, Refinement, Sinus, SolverMethod, StartUse};

/// About thirty years: as good as no limit, and safe to add to a clock.
const LONGEST_SOLVE: f64 = 1e9;
/// The continuous solver's budget, which takes about ten seconds on two cores.
const USUAL_STARTS: NonZeroU64 = NonZeroU64::new(1000).unwrap();

/// The patient's skull and the shape it should have.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Heads {
    /// The skull to remodel, with the user's own regions if there are any.
    pub skull: HeadInput,
    /// The ideal.
    pub ideal: HeadInput,
}

impl Heads {
    /// Pairs a skull with an ideal.
    pub fn new(skull: HeadInput, ideal: HeadInput) -> Self {
        Self { skull, ideal }
    }

    /// The same settings, with the user's own regions by the names that results give them.
    pub fn publicly(&self, settings: &ModelSettings) -> ModelSettings {
        let operate = settings.operate.as_ref().map(|operate| self.skull.publicly(operate));
        ModelSettings { operate, ..settings.clone() }
    }

    /// Every file that is read: the skull's, and then the ideal's.
    pub fn files(&self) -> impl Iterator<Item = &Path> {
        self.skull.files().into_iter().chain(self.ideal.files())
    }
}

/// Everything that, with the two heads, decides the placement table.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(default, deny_unknown_fields)]
pub struct ModelSettings {
    /// Candidate cuts for each region.
    pub cuts: usize,
    /// Evenly spaced rotations Θ at each site.
    pub rotations: usize,
    /// Faces of the coarse ideal: the sites T.
    pub sites: usize,
    /// How far from a face, in mm along its normal, bone still covers it.
    pub reach: f64,
    /// The width in mm of the uncut strip over the sinus.
    pub strip_width: f64,
    /// How the ideal is scaled to the patient.
    pub scale: Scaling,
    /// The most cuts made in one region: 1 in the thesis, 0 for Yeung's pre-cut pieces, or 2.
    /// The continuous solver takes up to 4.
    pub cuts_per_region: usize,
    /// What a placement costs.
    pub cost: CostRule,
    /// What is to be covered.
    pub targets: Targets,
    /// How a piece is laid on its site.
    pub fit: Fit,
    /// The regions that are operated on; all if unset. The rest are fixed bone.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub operate: Option<Operate>,
    /// The percentage by which to aim further than the ideal, away from the skull as it is.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub overcorrect: Option<f64>,
    /// In a fronto-orbital advancement, the height of the bandeau in mm, if it is not the usual one.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub bandeau_height: Option<f64>,
    /// In the same, how much further it is brought than the ideal that just clears the forehead.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub advance: Option<Advance>,
}

impl Default for ModelSettings {
    fn default() -> Self {
        let thesis = calvaria_placement::Settings::default();
        Self {
            cuts: thesis.cuts,
            rotations: thesis.rotations,
            sites: 250,
            reach: thesis.reach,
            strip_width: SINUS_WIDTH,
            scale: Scaling::default(),
            cuts_per_region: 1,
            cost: thesis.cost,
            targets: thesis.targets,
            fit: Fit::default(),
            operate: None,
            overcorrect: None,
            bandeau_height: None,
            advance: None,
        }
    }
}

impl ModelSettings {
    /// Rejects values that make no model for a solver. Whether it fits in memory is checked later.
    pub fn validate_for(&self, method: SolverMethod) -> Result<(), SettingError> {
        if method.needs_table() {
            at_least("rotations", self.rotations, 1)?;
            at_least("sites", self.sites, 4)?;
        }
        within("reach, in mm,", self.reach, 1.0..=1000.0)?;
        within("the strip width, in mm,", self.strip_width, 0.0..=60.0)?;
        within("overcorrection, in percent,", self.overcorrect.unwrap_or_default(), 0.0..=100.0)?;
        if self.is_advancement() && method.needs_table() {
            return Err(SettingError(format!(
                "the solver `{method}` cannot bend a bandeau; choose the solver `continuous` for a fronto-orbital advancement"
            )));
        } else if !self.is_advancement()
            && (self.advance.is_some() || self.bandeau_height.is_some())
        {
            let cause = "`advance` and the bandeau's height belong to an advancement; operate on `fronto-orbital`, or leave them out";
            return Err(SettingError(cause.into()));
        }
        let most = if method.needs_table() { 2 } else { MOST_CUTS };
        within("cuts per region", self.cuts_per_region, 0..=most)
    }

    /// Whether the operation is a fronto-orbital advancement.
    pub fn is_advancement(&self) -> bool {
        self.operate.as_ref().is_some_and(Operate::is_fronto_orbital)
    }

    /// Without a table, the coarse ideal is only drawn.
    pub fn sites_for(&self, method: SolverMethod) -> usize {
        if method.needs_table() { self.sites } else { Self::default().sites }
    }

    /// A solver without a table draws its own cuts, so for it the regions stay whole.
    pub fn placement(&self, method: SolverMethod) -> calvaria_placement::Settings {
        let mut settings = calvaria_placement::Settings::default();
        if !method.needs_table() {
            settings.division = Division::Whole;
            return settings;
        }
        settings.cuts = self.cuts;
        settings.rotations = self.rotations;
        settings.reach = self.reach;
        settings.cost = self.cost;
        settings.targets = self.targets;
        settings.division = match self.cuts_per_region {
            0 => Division::Whole,
            1 => Division::OneCut,
            _ => Division::TwoCuts,
        };
        settings
    }
}

impl SolverMethod {
    /// Whether the solver chooses from a placement table.
    pub fn needs_table(self) -> bool {
        self != Self::Continuous
    }
}

/// How to search for a plan.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(default, deny_unknown_fields)]
pub struct SolverSettings {
    /// The solver.
    pub method: SolverMethod,
    /// Wall-clock seconds for the solve.
    pub time_limit: f64,
    /// Threads for the solve; `None` takes every core.
    pub threads: Option<NonZeroUsize>,
    /// Seeds the search.
    pub seed: u64,
    /// The continuous solver stops after this many descents, on any number of threads.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub starts: Option<NonZeroU64>,
    /// What the solver `external` runs.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub command: Option<CommandLine>,
}

impl Default for SolverSettings {
    fn default() -> Self {
        let method = SolverMethod::default();
        Self { method, time_limit: 60.0, threads: None, seed: 0, starts: None, command: None }
    }
}

impl SolverSettings {
    /// Rejects a time limit that is negative or no number, absurd thread counts, and a command
    /// that does not go with the solver.
    pub fn validate(&self) -> Result<(), SettingError> {
        if (self.method == SolverMethod::External) != self.command.is_some() {
            let cause = "the solver `external` and a `command` go together; give both or neither";
            return Err(SettingError(cause.into()));
        }
        at_least("the time limit, in seconds,", self.time_limit, 0.0)?;
        within("threads", self.threads.map_or(1, NonZeroUsize::get), 1..=1024)
    }

    /// The same settings as the exact solvers take them.
    pub fn options(&self) -> Options {
        let mut options = Options::default();
        if matches!(self.method, SolverMethod::Cbc | SolverMethod::CbcWhole) {
            options.method = Method::Cbc;
        }
        if self.method == SolverMethod::CbcWhole {
            options.techniques.splitting = Splitting::None;
        }
        let seconds = self.time_limit.clamp(0.0, LONGEST_SOLVE);
        options.time_limit = Duration::try_from_secs_f64(seconds).unwrap_or_default();
        let cores = || std::thread::available_parallelism().unwrap_or(NonZeroUsize::MIN);
        options.threads = self.threads.unwrap_or_else(cores);
        options.seed = self.seed;
        options
    }
}

/// What is done to a plan once it is solved.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(default, deny_unknown_fields)]
pub struct RefineSettings {
    /// The refinement.
    pub method: Refinement,
    /// How many distinct good plans to refine, at most. The best result is kept.
    pub candidates: usize,
}

impl Default for RefineSettings {
    fn default() -> Self {
        Self { method: Refinement::default(), candidates: 1 }
    }
}

/// All settings but the limits, grouped as in a spec.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
#[serde(default, deny_unknown_fields)]
pub struct Settings {
    /// What decides the table.
    pub model: ModelSettings,
    /// How to search.
    pub solver: SolverSettings,
    /// What follows the search.
    pub refine: RefineSettings,
}

impl Settings {
    /// The defaults of one solver, as the command line and a spec give them.
    pub fn of(method: SolverMethod) -> Self {
        let mut settings = Self::default();
        settings.solver.method = method;
        if !method.needs_table() {
            settings.model.scale = Scaling::Volume;
            settings.solver.starts = Some(USUAL_STARTS);
        }
        settings
    }

    /// Validates each group.
    pub fn validate(&self) -> Result<(), SettingError> {
        self.model.validate_for(self.solver.method)?;
        self.solver.validate()?;
        within("candidates", self.refine.candidates, 1..=1000)
    }
}
