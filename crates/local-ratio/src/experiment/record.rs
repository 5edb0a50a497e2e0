//! The stored results of the experiment.

use super::family::Family;
use super::spec::{TrialSpec, Version, malformed};
use crate::Error;

/// The spec and what each of its trials gave.
#[derive(Clone, Debug, PartialEq, serde::Serialize, serde::Deserialize)]
pub struct Trials {
    pub(super) format: u64,
    /// What was asked.
    pub spec: TrialSpec,
    /// One for each of its families.
    pub families: Vec<FamilyTrials>,
}

/// The trials of one family of shapes.
#[derive(Clone, Debug, PartialEq, serde::Serialize, serde::Deserialize)]
pub struct FamilyTrials {
    /// The family.
    pub family: Family,
    /// The input that is built to defeat local ratio.
    pub worst_case: Trial,
    /// The random inputs.
    pub trials: Vec<Trial>,
}

/// Local ratio and CBC on one input.
#[derive(Clone, Copy, Debug, PartialEq, serde::Serialize, serde::Deserialize)]
pub struct Trial {
    pub(super) profit: f64,
    pub(super) optimum: f64,
    pub(super) upper_bound: f64,
    /// The share of the optimum that is guaranteed.
    pub ratio: f64,
}

impl Trial {
    /// The share that is earned.
    pub fn achieved(&self) -> f64 {
        self.profit / self.optimum
    }

    /// What the run proves of itself, with no optimum at hand.
    pub fn certified(&self) -> f64 {
        self.profit / self.upper_bound
    }
}

impl Trials {
    /// The stored form.
    pub fn to_json(&self) -> String {
        serde_json::to_string_pretty(self).expect("a record holds only numbers and text") + "\n"
    }

    /// Reads the stored form.
    pub fn from_json(text: &str) -> Result<Self, Error> {
        serde_json::from_str::<Version>(text).map_err(malformed)?.check()?;
        serde_json::from_str(text).map_err(malformed)
    }

    /// A table with a row for each family.
    pub fn to_markdown(&self) -> String {
        let mut table = "| Family | Trials | Least guarantee | Least achieved | Mean achieved | \
                         Mean certified | Worst case: achieved | Worst case: guarantee |\n\
                         |---|--:|--:|--:|--:|--:|--:|--:|\n"
            .to_owned();
        for FamilyTrials { family, worst_case, trials } in &self.families {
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
