//! Matching the size of the ideal to the patient.

use std::fmt::{self, Display, Formatter};
use std::str::FromStr;

use serde::{Deserialize, Serialize};

use crate::vault::volume;
use crate::{NameError, Vault};

/// What the isotropically scaled ideal has in common with the patient (thesis §2.3).
#[derive(
    Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Hash, Serialize, Deserialize,
)]
#[serde(rename_all = "lowercase")]
#[non_exhaustive]
pub enum Scaling {
    /// The length of the bandeau.
    #[default]
    Bandeau,
    /// The volume above the base plane.
    Volume,
    /// Nothing: the ideal keeps its size.
    None,
}

impl Scaling {
    /// The factor by which to enlarge `ideal`.
    pub fn factor(self, ideal: &Vault, skull: &Vault) -> f64 {
        match self {
            Self::Bandeau => bandeau_length(skull) / bandeau_length(ideal),
            Self::Volume => (volume(skull.mesh()) / volume(ideal.mesh())).cbrt(),
            Self::None => 1.0,
        }
    }
}

fn bandeau_length(vault: &Vault) -> f64 {
    let curve = vault.bandeau();
    curve.iter().zip(&curve[1..]).map(|(a, b)| (b[0] - a[0]).hypot(b[1] - a[1])).sum()
}

impl Display for Scaling {
    fn fmt(&self, out: &mut Formatter<'_>) -> fmt::Result {
        out.write_str(match self {
            Self::Bandeau => "bandeau",
            Self::Volume => "volume",
            Self::None => "none",
        })
    }
}

impl FromStr for Scaling {
    type Err = NameError;

    fn from_str(text: &str) -> Result<Self, NameError> {
        [Self::Bandeau, Self::Volume, Self::None]
            .into_iter()
            .find(|scaling| scaling.to_string().eq_ignore_ascii_case(text.trim()))
            .ok_or_else(|| NameError(format!("scale by bandeau, volume or none, not `{text}`")))
    }
}
