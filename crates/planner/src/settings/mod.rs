//! What to plan and how. The command line and experiment specs share these types.

mod unused;
mod words;

use std::fmt::Display;
use std::num::{NonZeroU64, NonZeroUsize};
use std::ops::RangeInclusive;
use std::time::Duration;

use calvaria_anatomy::{SINUS_WIDTH, Scaling};
use calvaria_continuous::MOST_CUTS;
use calvaria_intake::HeadInput;
use calvaria_ip_model::{Coverage, Overlap};
use calvaria_placement::{CostRule, Division, Targets};
use calvaria_solver::{Method, Options, Splitting};
use serde::{Deserialize, Serialize};

pub use words::{Fit, Refinement, Sinus, SolverMethod};

use crate::PlanError;

/// About thirty years: as good as no limit, and safe to add to a clock.
const LONGEST_SOLVE: f64 = 1e9;

/// The patient's skull and the shape it should have.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[non_exhaustive]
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
}

/// Everything that, with the two heads, decides the placement table.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(default, deny_unknown_fields)]
#[non_exhaustive]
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
        }
    }
}

impl ModelSettings {
    /// Rejects values that make no model. Whether it fits in memory is checked later.
    pub fn validate(&self) -> Result<(), PlanError> {
        self.validate_for(SolverMethod::default())
    }

    pub(crate) fn validate_for(&self, method: SolverMethod) -> Result<(), PlanError> {
        at_least("rotations", self.rotations, 1)?;
        at_least("sites", self.sites, 4)?;
        within("reach, in mm,", self.reach, 1.0..=1000.0)?;
        within("the strip width, in mm,", self.strip_width, 0.0..=60.0)?;
        let most = if method.needs_table() { 2 } else { MOST_CUTS };
        within("cuts per region", self.cuts_per_region, 0..=most)
    }

    /// A solver without a table draws its own cuts, so for it the regions stay whole.
    pub(crate) fn placement(&self, method: SolverMethod) -> calvaria_placement::Settings {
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

/// The limits of one cell. Cells that differ only in these share a table.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
#[serde(default, deny_unknown_fields)]
#[non_exhaustive]
pub struct Limits {
    /// How many pieces may cover one face.
    pub omega: Overlap,
    /// How much must be covered.
    pub coverage: Coverage,
    /// Whether the sinus may be covered.
    pub sinus: Sinus,
    // Unset, a newer setting is not written, so that stored cells keep their identity.
    /// The greatest diameter of a bare disc, in mm, for the continuous solver; 25 if unset.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub max_gap: Option<f64>,
    /// The greatest mean distance that bone moves, in mm, for the same; 20 if unset.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub max_travel: Option<f64>,
}

impl Default for Limits {
    fn default() -> Self {
        let coverage = Coverage::percent(80.0).expect("80 is a percentage");
        Self::new(Overlap::ONE, coverage, Sinus::default())
    }
}

impl Limits {
    /// Each part is valid by its type.
    pub fn new(omega: Overlap, coverage: Coverage, sinus: Sinus) -> Self {
        Self { omega, coverage, sinus, max_gap: None, max_travel: None }
    }

    /// Rejects a limit that is out of range, or that this solver would not keep.
    pub fn validate(&self, method: SolverMethod) -> Result<(), PlanError> {
        for (name, limit) in [("gap", self.max_gap), ("travel", self.max_travel)] {
            let Some(limit) = limit else { continue };
            within(&format!("the limit on the {name}, in mm,"), limit, 0.0..=1000.0)?;
            if method.needs_table() {
                return Err(PlanError::Setting(format!(
                    "the solver `{method}` cannot limit the {name}; \
                     choose the solver `continuous`, or leave that limit out"
                )));
            }
        }
        Ok(())
    }

    pub(crate) fn on_the_bone(&self) -> calvaria_continuous::Limits {
        let mut limits = calvaria_continuous::Limits::new(self.coverage.get());
        limits.max_gap = self.max_gap.unwrap_or(limits.max_gap);
        limits.max_travel = self.max_travel.unwrap_or(limits.max_travel);
        limits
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
#[non_exhaustive]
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
}

impl Default for SolverSettings {
    fn default() -> Self {
        let method = SolverMethod::default();
        Self { method, time_limit: 60.0, threads: None, seed: 0, starts: None }
    }
}

impl SolverSettings {
    /// Rejects a time limit that is negative or no number, and absurd thread counts.
    pub fn validate(&self) -> Result<(), PlanError> {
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
#[non_exhaustive]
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

impl RefineSettings {
    /// Rejects a number of candidates out of range.
    pub fn validate(&self) -> Result<(), PlanError> {
        within("candidates", self.candidates, 1..=1000)
    }
}

/// All settings but the limits, grouped as in a spec.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
#[serde(default, deny_unknown_fields)]
#[non_exhaustive]
pub struct Settings {
    /// What decides the table.
    pub model: ModelSettings,
    /// How to search.
    pub solver: SolverSettings,
    /// What follows the search.
    pub refine: RefineSettings,
}

impl Settings {
    /// Validates each group.
    pub fn validate(&self) -> Result<(), PlanError> {
        self.model.validate_for(self.solver.method)?;
        self.solver.validate()?;
        self.refine.validate()
    }
}

fn at_least<T: PartialOrd + Display>(name: &str, value: T, least: T) -> Result<(), PlanError> {
    if value >= least {
        return Ok(());
    }
    Err(PlanError::Setting(format!("{name} must be at least {least}, not {value}")))
}

fn within<T: PartialOrd + Display>(
    name: &str,
    value: T,
    range: RangeInclusive<T>,
) -> Result<(), PlanError> {
    if range.contains(&value) {
        return Ok(());
    }
    let (least, most) = range.into_inner();
    Err(PlanError::Setting(format!("{name} must be from {least} to {most}, not {value}")))
}
