//! Matching the size of the ideal to the patient.

use serde::{Deserialize, Serialize};
use strum::{Display, EnumString, VariantArray};

use crate::Vault;
use crate::vault::volume;

/// What the isotropically scaled ideal has in common with the patient (thesis §2.3).
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash, Serialize, Deserialize)]
#[serde(rename_all = "kebab-case")]
#[derive(Display, EnumString, VariantArray)]
#[strum(serialize_all = "kebab-case", ascii_case_insensitive)]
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
