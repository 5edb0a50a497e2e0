//! Improves the file of best-known plans. Every plan is checked on a table that is built anew.

use std::path::Path;

use calvaria_formats::{FileError, write_atomically};
use calvaria_ip_model::{Plan, Table, check};
use calvaria_planner::{Limits, Outcome, Prepared, Start, StoredPlan};
use calvaria_solver::Status;

use super::{BestKnown, Known};
use crate::stored::{self, Stored};
use crate::{Folder, RunError, Survey};

/// The relative gap at which a plan counts as optimal, as for the solvers.
const OPTIMAL_GAP: f64 = 1e-4;

/// A result for one table.
struct Offer<'a> {
    start: Start<'a>,
    limits: Limits,
    /// Only a record's bound is believed. A plan's folder is there to be edited.
    proof: Option<&'a Outcome>,
}

impl BestKnown {
    /// Takes what is better from an experiment's or a plan's folder into `file`. Returns a line for
    /// each cell that has changed.
    pub fn take_in(file: &Path, folder: &Path) -> Result<Vec<String>, RunError> {
        let Stored::Found(mut best) = stored::read::<Self>(file)? else {
            let cause = "it is missing or damaged; restore it from git";
            return Err(FileError::new(file, cause).into());
        };
        let experiment = Folder::new(folder);
        let survey = experiment.has_manifest().then(|| Survey::read(&experiment)).transpose()?;
        let plan = survey.is_none().then(|| StoredPlan::read(folder)).transpose()?;
        let records = survey.iter().flat_map(Survey::cells).flat_map(|(_, state)| &state.record);

        let mut offers: Vec<Vec<Offer<'_>>> = best.tables.iter().map(|_| Vec::new()).collect();
        for record in records {
            if let Some(table) = best.table_of(record) {
                let outcome = &record.outcome;
                let start = Start::Outcome(outcome);
                offers[table].push(Offer { start, limits: outcome.limits, proof: Some(outcome) });
            }
        }
        if let Some(plan) = &plan {
            let skull = plan.skull()?.mesh;
            let is_same_model =
                plan.ideal()?.mesh == best.ideal && plan.settings().model == best.model;
            let table = best.tables.iter().position(|table| table.skull == skull);
            if let Some(table) = table.filter(|_| is_same_model) {
                let start = Start::Plan(plan);
                offers[table].push(Offer { start, limits: plan.limits(), proof: None });
            }
        }
        if offers.iter().all(Vec::is_empty) {
            let cause = "it holds no result on the thesis's grid; use the heads and the model of \
                         experiments/thesis.toml";
            return Err(FileError::new(folder, cause).into());
        }

        let mut changes = Vec::new();
        for (index, offers) in offers.iter().enumerate().filter(|(_, offers)| !offers.is_empty()) {
            let prepared = best.prepare(&best.tables[index])?;
            let known = &mut best.tables[index];
            let improved = improve(&mut known.cells, offers, &prepared)
                .map_err(|cause| FileError::new(folder, format!("{}: {cause}", known.skull)))?;
            changes.extend(improved.iter().map(|change| format!("{}, {change}", known.skull)));
        }
        // A line for each cell keeps a change easy to review.
        let text = stored::encode(&best)?
            .replace("{\"skull", "\n{\"skull")
            .replace("{\"sinus", "\n{\"sinus");
        write_atomically(file, text).map_err(RunError::failed)?;
        Ok(changes)
    }
}

fn improve(
    cells: &mut [Known],
    offers: &[Offer<'_>],
    prepared: &Prepared,
) -> Result<Vec<String>, String> {
    let table = prepared.build_table(&|_, _| ()).map_err(|error| error.to_string())?;
    let has_plan = |offer: &&Offer<'_>| offer.proof.is_none_or(|outcome| outcome.plan.is_some());
    let plans = offers.iter().filter(has_plan).map(|offer| {
        let plan = prepared.placements_of(offer.start, &prepared.model(&table, &offer.limits));
        plan.map_err(|error| format!("a plan is refused: {error}"))
    });
    let plans = plans.collect::<Result<Vec<_>, _>>()?;
    let mut changes = Vec::new();
    for known in cells {
        let before = known.to_string();
        // A plan may also serve a cell with looser limits.
        plans.iter().for_each(|plan| known.take_plan(plan, &table, prepared));
        let limits = known.limits();
        let proofs = offers.iter().filter(|offer| offer.limits == limits);
        proofs.filter_map(|offer| offer.proof).for_each(|outcome| known.take_proof(outcome));
        let cell = format!("sinus {}, ω = {}, {}%", known.sinus, known.omega, known.coverage);
        known.settle().map_err(|cause| format!("{cell}: {cause}"))?;
        if known.to_string() != before {
            changes.push(format!("{cell}: {known}; it was {before}"));
        }
    }
    Ok(changes)
}

impl Known {
    fn take_plan(&mut self, plan: &Plan, table: &Table, prepared: &Prepared) {
        if let Ok(checked) = check(&prepared.model(table, &self.limits()), plan)
            && self.is_beaten_by(checked.objective)
        {
            self.objective = Some(checked.objective);
            self.placements = Some(plan.placements().to_vec());
        }
    }

    fn take_proof(&mut self, outcome: &Outcome) {
        self.bound = outcome.bound().into_iter().chain(self.bound).reduce(f64::max);
        if outcome.status == Status::Infeasible {
            self.status = Status::Infeasible;
        }
    }

    /// Brings the status up to date.
    fn settle(&mut self) -> Result<(), &'static str> {
        let Some(cost) = self.objective else { return Ok(()) };
        let gap = 1.0 - self.bound.unwrap_or(0.0) / cost;
        if self.status == Status::Infeasible || gap < -OPTIMAL_GAP {
            return Err(
                "a plan beats a proof, which is a bug in Calvaria; report it with this folder",
            );
        }
        self.status = if gap <= OPTIMAL_GAP { Status::Optimal } else { Status::Feasible };
        Ok(())
    }
}

impl std::fmt::Display for Known {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        let figure =
            |value: Option<f64>| value.map_or("none".into(), |value| format!("{value:.1}"));
        write!(f, "{}, plan {}, bound {}", self.status, figure(self.objective), figure(self.bound))
    }
}
