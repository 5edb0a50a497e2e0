//! The spec of the experiment.

use strum::VariantArray;

use super::family::Family;
use crate::Error;

const KIND: &str = "local-ratio";

/// What to run.
#[derive(Clone, Debug, PartialEq, serde::Serialize, serde::Deserialize)]
#[serde(default, deny_unknown_fields)]
pub struct TrialSpec {
    format: u64,
    kind: String,
    name: String,
    pub(super) seed: u64,
    /// Random inputs for each family.
    pub trials: usize,
    /// Activities in each input.
    pub activities: usize,
    /// Instances in each activity.
    pub instances: usize,
    pub(super) families: Vec<Family>,
}

impl Default for TrialSpec {
    fn default() -> Self {
        Self {
            format: 1,
            kind: KIND.into(),
            name: KIND.into(),
            seed: 0,
            trials: 40,
            activities: 12,
            instances: 3,
            families: Family::VARIANTS.into(),
        }
    }
}

/// Read first and alone, so that a later format is not reported as a misspelt key.
#[derive(serde::Deserialize)]
pub(super) struct Version {
    format: Option<u64>,
}

impl Version {
    pub(super) fn check(&self) -> Result<(), Error> {
        self.format.filter(|&format| format != 1).map_or(Ok(()), |other| Err(Error::Format(other)))
    }
}

pub(super) fn malformed(error: impl ToString) -> Error {
    Error::Malformed(error.to_string())
}

impl TrialSpec {
    /// Reads a spec. Every key is optional.
    pub fn from_toml(text: &str) -> Result<Self, Error> {
        toml::from_str::<Version>(text).map_err(malformed)?.check()?;
        let spec: Self = toml::from_str(text).map_err(malformed)?;
        spec.check()?;
        Ok(spec)
    }

    pub(super) fn check(&self) -> Result<(), Error> {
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
