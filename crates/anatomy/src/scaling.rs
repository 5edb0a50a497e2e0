//! Matching the size of the ideal to the patient.

use calvaria_words::words;

use crate::vault::volume;
use crate::{NameError, Vault};

words! {
    /// What the isotropically scaled ideal has in common with the patient (thesis §2.3).
    #[derive(Default)]
    #[non_exhaustive]
    Scaling {
        /// The length of the bandeau.
        #[default]
        Bandeau = "bandeau",
        /// The volume above the base plane.
        Volume = "volume",
        /// Nothing: the ideal keeps its size.
        None = "none",
    }
    else NameError = |text, _| NameError(format!("scale by bandeau, volume or none, not `{text}`"))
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
