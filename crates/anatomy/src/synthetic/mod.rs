//! Infants' vaults with each kind of craniosynostosis, made from a few numbers.

mod condition;
mod growth;
mod shape;

use std::fmt::{self, Display, Formatter};
use std::str::FromStr;

use calvaria_geometry::Mesh;
use strum::VariantArray;

pub use self::condition::Condition;
pub use self::growth::Sex;
use self::growth::{AGES, Norm};
use crate::{AnatomyError, NameError, Scan, Vault};

const SEVERITIES: [f64; 2] = [0.0, 2.0];

/// A synthetic skull, written as `sagittal`, `sagittal,severity=0.5,seed=3` or
/// `normal,age=6,sex=female`.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Synthetic {
    /// The deformity.
    pub condition: Condition,
    /// From 0 (normal) through 1 (the published figures) to 2.
    pub severity: f64,
    /// Picks the individual. Seed 0 is the average one.
    pub seed: u64,
    /// In months, from 3 to 24.
    pub age: Option<f64>,
    /// With the age, it sets the volume and the cephalic index of the normal skull.
    pub sex: Option<Sex>,
}

impl Synthetic {
    /// The average skull with the published severity.
    pub fn new(condition: Condition) -> Self {
        Self { condition, severity: 1.0, seed: 0, age: None, sex: None }
    }

    /// Checks that the severity and the age are in range.
    pub fn validate(&self) -> Result<(), AnatomyError> {
        AnatomyError::check_range("the severity", self.severity, SEVERITIES)?;
        self.age.map_or(Ok(()), |age| AnatomyError::check_range("the age, in months,", age, AGES))
    }

    /// The outer surface, in RAS millimetres with its rim at z = 0.
    /// A severity or age out of range counts as the nearest one in range.
    pub fn mesh(&self) -> Mesh {
        let severity = if self.severity > 0.0 { self.severity.min(SEVERITIES[1]) } else { 0.0 };
        shape::mesh(self.condition, severity, self.seed, Norm::of(self.age, self.sex))
    }

    /// The vault, found as it would be in a file that holds [`Self::mesh`].
    pub fn vault(&self) -> Vault {
        let found = Scan::new(&self.mesh()).and_then(|scan| scan.vault());
        found.expect("every synthetic skull is a whole, upright vault").0
    }
}

impl Display for Synthetic {
    fn fmt(&self, out: &mut Formatter<'_>) -> fmt::Result {
        write!(out, "{}", self.condition)?;
        if self.severity != 1.0 {
            write!(out, ",severity={}", self.severity)?;
        }
        if self.seed != 0 {
            write!(out, ",seed={}", self.seed)?;
        }
        if let Some(age) = self.age {
            write!(out, ",age={age}")?;
        }
        if let Some(sex) = self.sex {
            write!(out, ",sex={sex}")?;
        }
        Ok(())
    }
}

impl FromStr for Synthetic {
    type Err = NameError;

    fn from_str(text: &str) -> Result<Self, NameError> {
        let mut parts = text.split([',', ':']);
        let kind = parts.next().unwrap_or_default();
        let mut skull = Self::new(kind.trim().parse().map_err(|_| {
            let kinds = Vec::from_iter(Condition::VARIANTS.iter().map(Condition::to_string));
            NameError(format!("`{kind}` is no synthetic skull; the kinds are {}", kinds.join(", ")))
        })?);
        for part in parts {
            let unclear = || {
                NameError(format!(
                    "cannot understand `{part}`; write, for example, {},severity=0.5,seed=3 \
                     or normal,age=6,sex=female, with the age in months",
                    skull.condition
                ))
            };
            let (key, value) = part.split_once('=').ok_or_else(unclear)?;
            match key.trim().to_ascii_lowercase().as_str() {
                "severity" => skull.severity = value.trim().parse().map_err(|_| unclear())?,
                "seed" => skull.seed = value.trim().parse().map_err(|_| unclear())?,
                "age" => skull.age = Some(value.trim().parse().map_err(|_| unclear())?),
                "sex" => skull.sex = Some(value.parse()?),
                _ => return Err(unclear()),
            }
        }
        skull.validate().map_err(|error| NameError(error.to_string()))?;
        Ok(skull)
    }
}
