//! Solve, check, refine and audit one cell.

use std::time::Instant;

use calvaria_ip_model::{Model, PlacementId, Plan, Table, check};
use calvaria_placement::CostRule;
use calvaria_solver::{Monitor, solve};

use crate::layout::Layout;
use crate::refine::{best_refined, notices};
use crate::{
    Audits, Candidate, Limits, PlanError, Prepared, RefineSettings, Seconds, SolverMethod,
    SolverSettings, Summary,
};

impl Prepared {
    /// Plans one cell. `table` must come from [`Self::build_table`] on the same inputs.
    pub fn plan(
        &self,
        table: &Table,
        limits: &Limits,
        solver: &SolverSettings,
        refine: &RefineSettings,
        monitor: &Monitor<'_>,
    ) -> Result<Summary, PlanError> {
        solver.validate()?;
        refine.validate()?;
        if table.pieces().len() != self.problem.pieces().len()
            || table.weights() != self.problem.weights()
        {
            return Err(PlanError::Mismatch("placement table"));
        }
        let model = self.model(table, limits);
        let mut summary = blank(&model, limits, solver, refine);
        let clock = Instant::now();
        let plans = match solver.method {
            SolverMethod::LocalRatio => crate::heuristic::search(&model, monitor, &mut summary)?,
            _ => search_exactly(&model, monitor, &mut summary)?,
        };
        summary.seconds.solve = clock.elapsed().as_secs_f64();
        if !plans.is_empty() {
            self.finish(&model, &plans, monitor, &mut summary)?;
        }
        Ok(summary)
    }

    /// `plans` are the candidates, cheapest first.
    fn finish(
        &self,
        model: &Model<'_>,
        plans: &[Plan],
        monitor: &Monitor<'_>,
        summary: &mut Summary,
    ) -> Result<(), PlanError> {
        let checks = plans.iter().map(|plan| check(model, plan)).collect::<Result<Vec<_>, _>>()?;
        let clock = Instant::now();
        let mut layouts: Vec<Layout<'_>> =
            plans.iter().map(|plan| Layout::new(self, model, summary.limits.sinus, plan)).collect();
        let (rank, places) = best_refined(&layouts, summary.refine.method, monitor.stop);
        let (layout, checked) = (layouts.swap_remove(rank), checks[rank]);
        summary.seconds.refine = clock.elapsed().as_secs_f64();

        let clock = Instant::now();
        let unmoved = self.audit_unmoved(summary.limits.sinus);
        let audits = Audits {
            unmoved,
            placed: layout.audit(&layout.solved).compared_with(&unmoved),
            refined: layout.audit(&places).compared_with(&unmoved),
        };
        summary.seconds.audit = clock.elapsed().as_secs_f64();

        let refined = layout.tally(&places);
        summary.notices.extend(notices(summary, &refined, &audits.refined));
        summary.coverage = Some(checked.coverage);
        summary.max_overlap = Some(checked.max_overlap);
        summary.pieces = layout.placed_pieces(&places);
        summary.refined = Some(refined);
        summary.audit = Some(audits);
        summary.candidate = (summary.refine.candidates > 1).then_some(Candidate {
            rank: rank + 1,
            tried: plans.len(),
            objective: checked.objective,
        });
        let volume = self.ideal.vault().measurements().volume;
        summary.severity =
            (self.settings.cost == CostRule::Volume).then(|| 100.0 * checks[0].objective / volume);
        Ok(())
    }
}

fn search_exactly(
    model: &Model<'_>,
    monitor: &Monitor<'_>,
    summary: &mut Summary,
) -> Result<Vec<Plan>, PlanError> {
    let mut options = summary.solver.options();
    options.alternatives = summary.refine.candidates - 1;
    let outcome = solve(model, &options, monitor)?;
    summary.status = outcome.status;
    summary.objective = outcome.objective;
    summary.bound = outcome.bound;
    summary.gap = outcome.gap();
    summary.highest_coverage = outcome.highest_coverage;
    summary.nodes = outcome.nodes;
    Ok(outcome.plan.into_iter().chain(outcome.alternatives).collect())
}

fn blank(
    model: &Model<'_>,
    limits: &Limits,
    solver: &SolverSettings,
    refine: &RefineSettings,
) -> Summary {
    let built = model.table().placement_count();
    Summary {
        limits: *limits,
        solver: solver.clone(),
        refine: refine.clone(),
        status: calvaria_solver::Status::Unknown,
        objective: None,
        bound: None,
        gap: None,
        coverage: None,
        max_overlap: None,
        highest_coverage: None,
        placements: (0..built as u32).filter(|&index| model.admits(PlacementId(index))).count(),
        placements_built: built,
        nodes: 0,
        pieces: Vec::new(),
        candidate: None,
        refined: None,
        audit: None,
        severity: None,
        ideals: Vec::new(),
        certificate: None,
        notices: Vec::new(),
        seconds: Seconds::default(),
    }
}
