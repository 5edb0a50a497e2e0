//! A cell with its names and its result: what every table and figure starts from.

use std::collections::HashMap;
use std::hash::Hash;

use calvaria_planner::{Audit, CostRule, Limits, Summary};
use calvaria_runner::{Cell, Head, State, Survey};
use calvaria_solver::Status;

pub(crate) struct Row<'a> {
    pub cell: &'a Cell,
    pub state: &'a State,
    pub skull: &'a Head,
    pub ideal: &'a Head,
    /// The side it takes in a comparison; empty where nothing is compared.
    pub arm: String,
    /// The arm, and the seed if there are several: with skull and limits, it names the cell.
    pub run: String,
}

impl<'a> Row<'a> {
    pub fn all(survey: &'a Survey) -> Vec<Self> {
        let manifest = survey.manifest();
        let varies_seed = manifest.varies_seed();
        let row = |(cell, state): (&'a Cell, &'a State)| {
            let arm = manifest.arm(cell);
            let seed = format!("seed {}", cell.settings.solver.seed);
            let run = listed(&[&arm, if varies_seed { &seed } else { "" }]);
            let (skull, ideal) = (&manifest.skulls[cell.skull], &manifest.ideals[cell.ideal]);
            Self { cell, state, skull, ideal, arm, run }
        };
        survey.cells().map(row).collect()
    }

    pub fn limits(&self) -> Limits {
        self.cell.settings.limits
    }

    /// Whether the cell has no integer program, and so no refinement either.
    pub fn is_continuous(&self) -> bool {
        !self.cell.settings.solver.method.needs_table()
    }

    pub fn summary(&self) -> Option<&'a Summary> {
        self.state.record.as_ref().map(|record| &record.summary)
    }

    /// The summary, if it has a plan.
    pub fn plan(&self) -> Option<&'a Summary> {
        self.summary().filter(|summary| summary.audit.is_some())
    }

    pub fn status(&self) -> Option<Status> {
        self.summary().map(|summary| summary.status)
    }

    pub fn refined_objective(&self) -> Option<f64> {
        Some(self.summary()?.refined?.objective)
    }

    /// The audit of the refined plan.
    pub fn audit(&self) -> Option<Audit> {
        Some(self.summary()?.audit?.refined)
    }

    pub fn gap_percent(&self) -> Option<f64> {
        Some(self.summary()?.gap? * 100.0)
    }

    /// The percentage by which refinement lowered the cost of the plan that it was given.
    pub fn improvement(&self) -> Option<f64> {
        let summary = self.summary().filter(|_| !self.is_continuous())?;
        let before = summary.candidate.map(|plan| plan.objective).or(summary.objective)?;
        (before > 0.0).then_some(100.0 * (before - self.refined_objective()?) / before)
    }

    /// The unit of the objective.
    pub fn unit(&self) -> &'static str {
        match self.cell.settings.model.cost {
            CostRule::Volume => "mm³",
            _ if self.is_continuous() => "mm³",
            _ => "mm",
        }
    }

    /// Skull, run and sinus in words.
    pub fn title(&self) -> String {
        listed(&[&self.skull.name, &self.run, &format!("sinus {}", self.limits().sinus)])
    }
}

/// The parts that are not empty, with commas between.
pub(crate) fn listed(parts: &[&str]) -> String {
    parts.iter().filter(|part| !part.is_empty()).copied().collect::<Vec<_>>().join(", ")
}

/// Items with equal keys, in the order of their first appearance. No group is empty.
pub(crate) fn groups<T: Copy, K: Eq + Hash>(items: &[T], key: impl Fn(T) -> K) -> Vec<Vec<T>> {
    let (mut groups, mut places) = (Vec::<Vec<T>>::new(), HashMap::new());
    for &item in items {
        let place = *places.entry(key(item)).or_insert_with(|| {
            groups.push(Vec::new());
            groups.len() - 1
        });
        groups[place].push(item);
    }
    groups
}

pub(crate) fn mean(values: impl IntoIterator<Item = f64>) -> Option<f64> {
    let (sum, count) = values.into_iter().fold((0.0, 0.0), |(sum, n), x| (sum + x, n + 1.0));
    (count > 0.0).then(|| sum / count)
}
