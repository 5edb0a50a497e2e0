//! Whole plans of a small model.

mod files;
mod inputs;
mod refinement;

use std::num::NonZeroUsize;
use std::sync::LazyLock;

use calvaria_anatomy::intake::HeadInput;
use calvaria_ip_model::{Coverage, Overlap, Table};

use crate::*;

struct Case {
    prepared: Prepared,
    table: Table,
}

static SAGITTAL: LazyLock<Case> = LazyLock::new(|| Case::new(head("synthetic:sagittal"), &small()));

fn head(source: &str) -> HeadInput {
    HeadInput::new(source.parse().unwrap())
}

fn small() -> ModelSettings {
    ModelSettings { cuts: 3, rotations: 2, sites: 100, ..ModelSettings::default() }
}

fn limits(coverage: f64, sinus: Sinus) -> Limits {
    Limits::new(Overlap::ONE, Coverage::percent(coverage).unwrap(), sinus)
}

fn one_thread(method: SolverMethod) -> SolverSettings {
    SolverSettings { method, threads: Some(NonZeroUsize::MIN), ..SolverSettings::default() }
}

impl Case {
    fn new(skull: HeadInput, settings: &ModelSettings) -> Self {
        let prepared = prepare(&Heads::new(skull, head("synthetic:normal")), settings).unwrap();
        Self { table: prepared.build_table(&|_, _| {}).unwrap(), prepared }
    }

    fn outcome(&self, limits: Limits, method: Refinement, candidates: usize) -> Outcome {
        let mut request = Request::new(limits, one_thread(SolverMethod::BranchAndPrice));
        request.refine = RefineSettings { method, candidates };
        request.table = TableSource::Given(&self.table);
        self.prepared.run(&request).unwrap()
    }

    fn plan(&self, limits: Limits, method: Refinement, candidates: usize) -> Plan {
        self.outcome(limits, method, candidates).plan.unwrap()
    }
}

impl Prepared {
    fn plan(
        &self,
        table: &Table,
        limits: &Limits,
        solver: &SolverSettings,
        refine: &RefineSettings,
    ) -> Result<Outcome, PlanError> {
        let mut request = Request::new(*limits, solver.clone());
        request.refine = refine.clone();
        request.table = TableSource::Given(table);
        self.run(&request)
    }
}
