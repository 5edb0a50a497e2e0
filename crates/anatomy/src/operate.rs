//! Which regions are operated on.

use std::fmt;
use std::str::FromStr;

use serde_with::{DeserializeFromStr, SerializeDisplay};

use crate::regions::Borders;
use crate::{NameError, Region, SINUS_WIDTH, Vault};

const FRONT: &str = "front";
const BACK: &str = "back";
const FRONTO_ORBITAL: &str = "fronto-orbital";

/// Names of regions, such as `frontal,left-front`. Unless a region has that name itself, `front`
/// stands for those in front of the border between the side regions, and `back` for the rest.
/// `fronto-orbital` alone stands for an advancement, which has regions of its own.
#[derive(Clone, Debug, PartialEq, Eq, SerializeDisplay, DeserializeFromStr)]
pub struct Operate(Vec<String>);

impl Operate {
    /// The same choice, where `rename` gives some regions other names.
    pub(crate) fn renamed(&self, rename: impl Fn(&str) -> Option<String>) -> Self {
        let names = self.0.iter().map(|name| rename(name).unwrap_or_else(|| name.clone()));
        Vec::from_iter(names).join(",").parse().unwrap_or_else(|_| self.clone())
    }

    /// Whether it is an advancement of the bandeau and the forehead.
    pub fn is_fronto_orbital(&self) -> bool {
        self.0 == [FRONTO_ORBITAL]
    }

    /// Whether each region is operated on.
    pub fn choose(&self, regions: &[Region], vault: &Vault) -> Result<Vec<bool>, NameError> {
        let parietal = Borders::new(vault, SINUS_WIDTH).map_or(0.0, |borders| borders.parietal);
        let is_front =
            |region: &Region| region.mesh.centroid().is_some_and(|middle| middle.y > parietal);
        let mut chosen = vec![false; regions.len()];
        for name in &self.0 {
            let is_named = |region: &Region| region.name.to_lowercase() == *name;
            let is_meant = |region: &Region| match name.as_str() {
                FRONT if !regions.iter().any(is_named) => is_front(region),
                BACK if !regions.iter().any(is_named) => !is_front(region),
                _ => is_named(region),
            };
            if !regions.iter().any(is_meant) {
                let names: Vec<&str> = regions.iter().map(|region| region.name.as_str()).collect();
                return Err(NameError(format!(
                    "there is no region `{name}` to operate on; give {FRONTO_ORBITAL} alone, or front, back, or some of: {}",
                    names.join(", ")
                )));
            }
            chosen.iter_mut().zip(regions).for_each(|(chosen, region)| *chosen |= is_meant(region));
        }
        Ok(chosen)
    }
}

impl FromStr for Operate {
    type Err = NameError;

    /// Case, order and spaces round the commas do not count, so one choice has one identity.
    fn from_str(text: &str) -> Result<Self, NameError> {
        let mut names: Vec<String> =
            text.split(',').map(|name| name.trim().to_lowercase()).collect();
        names.retain(|name| !name.is_empty());
        names.sort();
        names.dedup();
        if names.is_empty() {
            return Err(NameError(
                "give fronto-orbital, front, back, or names of regions with commas between".into(),
            ));
        }
        Ok(Self(names))
    }
}

impl fmt::Display for Operate {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(&self.0.join(","))
    }
}
