//! The stored results of the experiment.

use super::family::Family;
use super::spec::{ExperimentError, Spec, Version, malformed};

/// The spec and what each of its trials gave.
#[derive(Clone, Debug, PartialEq, serde::Serialize, serde::Deserialize)]
pub struct Record {
    pub(super) format: u64,
    pub(super) spec: Spec,
    pub(crate) families: Vec<Results>,
}

#[derive(Clone, Debug, PartialEq, serde::Serialize, serde::Deserialize)]
pub(crate) struct Results {
    pub(super) family: Family,
    pub(super) worst_case: Trial,
    pub(crate) trials: Vec<Trial>,
}

#[derive(Clone, Copy, Debug, PartialEq, serde::Serialize, serde::Deserialize)]
pub(crate) struct Trial {
    pub(super) profit: f64,
    pub(super) optimum: f64,
    pub(super) upper_bound: f64,
    pub(crate) ratio: f64,
}

impl Trial {
    pub(crate) fn achieved(&self) -> f64 {
        self.profit / self.optimum
    }

    /// What the run proves of itself, with no optimum at hand.
    pub(crate) fn certified(&self) -> f64 {
        self.profit / self.upper_bound
    }
}

impl Record {
    /// The stored form.
    pub fn to_json(&self) -> String {
        serde_json::to_string_pretty(self).expect("a record holds only numbers and text") + "\n"
    }

    /// Reads the stored form.
    pub fn from_json(text: &str) -> Result<Self, ExperimentError> {
        serde_json::from_str::<Version>(text).map_err(malformed)?.check()?;
        serde_json::from_str(text).map_err(malformed)
    }

    /// A table with a row for each family.
    pub fn to_markdown(&self) -> String {
        let mut table = "| Family | Trials | Least guarantee | Least achieved | Mean achieved | \
                         Mean certified | Worst case: achieved | Worst case: guarantee |\n\
                         |---|--:|--:|--:|--:|--:|--:|--:|\n"
            .to_owned();
        for Results { family, worst_case, trials } in &self.families {
            let least = |of: fn(&Trial) -> f64| trials.iter().map(of).fold(1.0, f64::min);
            let mean =
                |of: fn(&Trial) -> f64| trials.iter().map(of).sum::<f64>() / trials.len() as f64;
            let figures = [
                least(|trial| trial.ratio),
                least(Trial::achieved),
                mean(Trial::achieved),
                mean(Trial::certified),
                worst_case.achieved(),
                worst_case.ratio,
            ];
            let figures = figures.map(|figure| format!("{figure:.3}")).join(" | ");
            table += &format!("| {family} | {} | {figures} |\n", trials.len());
        }
        table
    }
}
