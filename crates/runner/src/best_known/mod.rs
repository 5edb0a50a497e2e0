//! The best plan and bound that anyone has found for each cell of the thesis's grid.

mod take_in;

use std::sync::LazyLock;

use calvaria_anatomy::intake::{HeadInput, MeshSource};
use calvaria_ip_model::{Coverage, Overlap, PlacementId};
use calvaria_planner::{Heads, Limits, ModelSettings, PlanError, Prepared, Sinus, prepare};
use calvaria_solver::Status;
use serde::{Deserialize, Serialize};

use crate::{Digest, Record};

/// The contents of `data/best-known.json`.
#[derive(Clone, Debug, Serialize, Deserialize)]
pub struct BestKnown {
    ideal: MeshSource,
    model: ModelSettings,
    tables: Vec<KnownTable>,
}

#[derive(Clone, Debug, Serialize, Deserialize)]
struct KnownTable {
    skull: MeshSource,
    /// As `calvaria export` gives it.
    checksum: String,
    /// As a record gives it.
    geometry: Digest,
    cells: Vec<Known>,
}

/// What is known of one cell.
#[derive(Clone, Debug, Serialize, Deserialize)]
pub struct Known {
    sinus: Sinus,
    omega: Overlap,
    coverage: Coverage,
    /// What is proved.
    pub status: Status,
    /// The cost of the best plan.
    pub objective: Option<f64>,
    /// The best lower bound.
    pub bound: Option<f64>,
    placements: Option<Vec<PlacementId>>,
}

impl BestKnown {
    /// As it was when this program was built.
    pub fn built_in() -> &'static Self {
        static BUILT_IN: LazyLock<BestKnown> = LazyLock::new(|| {
            serde_json::from_str(include_str!("../../data/best-known.json"))
                .expect("the tests read this file")
        });
        &BUILT_IN
    }

    /// What is known of a record's cell, whatever its solver and whatever the spec calls its skull.
    pub fn of(&self, record: &Record) -> Option<&Known> {
        let table = &self.tables[self.table_of(record)?];
        table.cells.iter().find(|known| known.limits() == record.settings.limits)
    }

    fn table_of(&self, record: &Record) -> Option<usize> {
        let is_same_model = record.outcome.has_model() && record.settings.model == self.model;
        self.tables.iter().position(|table| is_same_model && table.geometry == record.geometry)
    }

    fn prepare(&self, table: &KnownTable) -> Result<Prepared, PlanError> {
        let skull = HeadInput::new(table.skull.clone());
        prepare(&Heads::new(skull, HeadInput::new(self.ideal.clone())), &self.model)
    }
}

impl Known {
    fn limits(&self) -> Limits {
        Limits::new(self.omega, self.coverage, self.sinus)
    }

    /// Whether a plan of this cost is better, by more than rounding.
    pub fn is_beaten_by(&self, cost: f64) -> bool {
        self.objective.is_none_or(|best| cost < best * (1.0 - 1e-7))
    }
}

#[cfg(test)]
mod tests {
    use calvaria_ip_model::check;
    use calvaria_planner::table_checksum;

    use super::*;
    use crate::geometry;

    #[test]
    fn every_best_known_plan_passes_the_checker_on_a_rebuilt_table() {
        let best = BestKnown::built_in();
        assert_eq!(best.tables.iter().map(|table| table.cells.len()).sum::<usize>(), 140);
        for known_table in &best.tables {
            let prepared = best.prepare(known_table).unwrap();
            let table = prepared.build_table(&|_, _| ()).unwrap();
            assert_eq!(geometry(&prepared), known_table.geometry);
            // Without fused multiplication, costs differ in their last digits.
            #[cfg(target_arch = "x86_64")]
            if is_x86_feature_detected!("avx2") && is_x86_feature_detected!("fma") {
                assert_eq!(table_checksum(&table), known_table.checksum);
            }
            for known in &known_table.cells {
                assert_eq!(known.placements.is_some(), known.objective.is_some());
                let Some(placements) = &known.placements else { continue };
                let model = prepared.model(&table, &known.limits());
                let cost = check(&model, &placements.iter().copied().collect()).unwrap().objective;
                assert!((cost / known.objective.unwrap() - 1.0).abs() < 1e-5, "{known:?}");
                assert!(known.bound.unwrap() <= cost * (1.0 + 1e-5), "{known:?}");
            }
        }
    }
}
