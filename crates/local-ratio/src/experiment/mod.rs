//! Achieved against guaranteed ratio: seeded inputs of each family, each also solved exactly.

pub(crate) mod family;
mod figures;
mod record;

use std::time::Duration;

use family::Family;
pub use figures::{Figure, figures};
pub use record::Record;
use record::{Results, Trial};

use crate::gallery::Activities;
use crate::{Error, Problem, optimum, schedule};

const KIND: &str = "local-ratio";
const TIME_FOR_A_TRIAL: Duration = Duration::from_secs(600);

/// Why an experiment could not be read or run.
#[derive(Debug, thiserror::Error)]
#[non_exhaustive]
pub enum ExperimentError {
    /// The spec or the record is wrong. The message says where.
    #[error("{0}")]
    Malformed(String),
    /// A trial failed, or the text is of a later format.
    #[error(transparent)]
    Scheduling(#[from] Error),
}

/// What to run.
#[derive(Clone, Debug, PartialEq, serde::Serialize, serde::Deserialize)]
#[serde(default, deny_unknown_fields)]
pub struct Spec {
    format: u64,
    kind: String,
    name: String,
    seed: u64,
    /// Random inputs for each family.
    trials: usize,
    activities: usize,
    /// Instances in each activity.
    instances: usize,
    families: Vec<Family>,
}

impl Default for Spec {
    fn default() -> Self {
        Self {
            format: 1,
            kind: KIND.into(),
            name: KIND.into(),
            seed: 0,
            trials: 40,
            activities: 12,
            instances: 3,
            families: Family::ALL.into(),
        }
    }
}

/// Read first and alone, so that a later format is not reported as a misspelt key.
#[derive(serde::Deserialize)]
struct Version {
    format: Option<u64>,
}

impl Version {
    fn check(&self) -> Result<(), Error> {
        self.format.filter(|&format| format != 1).map_or(Ok(()), |other| Err(Error::Format(other)))
    }
}

fn malformed(error: impl ToString) -> ExperimentError {
    ExperimentError::Malformed(error.to_string())
}

impl Spec {
    /// Reads a spec. Every key is optional.
    pub fn from_toml(text: &str) -> Result<Self, ExperimentError> {
        toml::from_str::<Version>(text).map_err(malformed)?.check()?;
        let spec: Self = toml::from_str(text).map_err(malformed)?;
        spec.check()?;
        Ok(spec)
    }

    fn check(&self) -> Result<(), ExperimentError> {
        if self.kind != KIND {
            Err(malformed(format!("kind is `{}`: this experiment's is `{KIND}`", self.kind)))
        } else if !(1..=100_000).contains(&self.trials) {
            Err(malformed(format!("trials is {}: give 1 to 100000", self.trials)))
        } else if !(1..=2000).contains(&self.activities.saturating_mul(self.instances)) {
            Err(malformed("activities × instances must be 1 to 2000, for the exact optimum"))
        } else if self.families.is_empty() {
            Err(malformed("families is empty: name one, or leave the key out to run them all"))
        } else {
            Ok(())
        }
    }
}

fn trial(family: Family, activities: Activities) -> Result<Trial, Error> {
    let problem = Problem::new(activities)?;
    let answer = schedule(&problem, &family.settings())?;
    Ok(Trial {
        profit: answer.profit,
        optimum: optimum(&problem, TIME_FOR_A_TRIAL)?.profit,
        upper_bound: answer.upper_bound,
        ratio: answer.ratio,
    })
}

/// Runs every trial. Each family's inputs depend on the seed and the sizes alone.
pub fn run(spec: &Spec) -> Result<Record, ExperimentError> {
    spec.check()?;
    let results = |&family: &Family| {
        let mut rng = fastrand::Rng::with_seed(spec.seed);
        let mut activity =
            || (0..spec.instances).map(|_| family.random(spec.activities, &mut rng)).collect();
        let trials = (0..spec.trials)
            .map(|_| trial(family, (0..spec.activities).map(|_| activity()).collect()));
        let trials = trials.collect::<Result<_, _>>()?;
        Ok(Results { family, worst_case: trial(family, family.worst_case())?, trials })
    };
    let families = spec.families.iter().map(results).collect::<Result<_, Error>>()?;
    Ok(Record { format: 1, spec: spec.clone(), families })
}
