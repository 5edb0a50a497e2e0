//! Solve, check, refine and audit one cell.

use calvaria_clock::Stopwatch;
use calvaria_ip_model::{Model, PlacementId, Plan, Table, check};
use calvaria_placement::CostRule;
use calvaria_solver::{Method, Monitor, solve};

use crate::assembly::Assembly;
use crate::refine::{best_refined, notices};
use crate::{
    Audit, Audits, Candidate, Limits, PlanError, Prepared, RefineSettings, Seconds, Settings,
    SolverMethod, SolverSettings, Summary,
};

/// A table is checked at this many spots, each of this many placements.
const SPOTS: usize = 20;
const SPOT: usize = 100;

/// Whose costs a table may hold.
#[derive(Clone, Copy, PartialEq)]
enum Costs {
    Ours,
    Any,
}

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
        if !solver.method.needs_table() {
            return self.plan_continuous(limits, solver, refine, monitor.stop, &|_| ());
        }
        let mut summary = self.blank(limits, solver, refine)?;
        if !self.has_built(table, Costs::Ours) {
            return Err(PlanError::Mismatch("placement table"));
        }
        let model = self.model(table, limits);
        let all = (0..table.placement_count() as u32).map(PlacementId);
        summary.placements_built = table.placement_count();
        summary.placements = all.filter(|&placement| model.admits(placement)).count();
        let clock = Stopwatch::start();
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

    /// Checks a plan from any solver, and measures it on the full meshes, unrefined. `table` must
    /// come from [`Self::build_table`], but its costs may be [your own](Table::repriced).
    pub fn audit_plan(
        &self,
        table: &Table,
        limits: &Limits,
        plan: &Plan,
    ) -> Result<Audit, PlanError> {
        if !self.has_built(table, Costs::Any) {
            return Err(PlanError::Mismatch("placement table"));
        }
        let model = self.model(table, limits);
        check(&model, plan)?;
        let assembly = Assembly::new(self, &model, limits.sinus, plan);
        Ok(assembly.full_audit(&assembly.solved).compared_with(&self.audit_unmoved(limits.sinus)))
    }

    /// A table does not say how it was made, so some of its placements are scored again.
    fn has_built(&self, table: &Table, costs: Costs) -> bool {
        let (problem, count) = (&self.problem, table.placement_count());
        if table.pieces().len() != problem.pieces().len() || table.weights() != problem.weights() {
            return false;
        }
        let spots = (0..count).step_by(count.div_ceil(SPOTS).max(SPOT));
        let indices = spots.flat_map(|first| first..(first + SPOT).min(count));
        let sample: Vec<PlacementId> = indices.map(|index| PlacementId(index as u32)).collect();
        let mut by_piece = sample.chunk_by(|a, b| table.piece_of(*a) == table.piece_of(*b));
        by_piece.all(|placements| self.scores_alike(table, placements, costs))
    }

    /// Whether some placements of one piece have the cost and cover that `table` gives them.
    fn scores_alike(&self, table: &Table, placements: &[PlacementId], costs: Costs) -> bool {
        let (problem, piece) = (&self.problem, table.piece_of(placements[0]));
        let poses = problem.placement_limit() / problem.pieces().len() as u64;
        let mut scorer = problem.scorer(piece);
        placements.iter().all(|&placement| {
            let (pose, cost) = (table.pose(placement), table.cost(placement));
            if u64::from(pose.0) >= poses {
                return false;
            }
            let score = scorer.score(&problem.motion(piece, pose));
            let agrees = |again: f64| (again - cost).abs() <= 1e-6 * (1.0 + cost);
            (costs == Costs::Any || score.cost.is_some_and(agrees))
                && table.faces(placement).eq(score.covers)
        })
    }

    /// Validates a cell's settings, and gives its summary before anything is found.
    pub(crate) fn blank(
        &self,
        limits: &Limits,
        solver: &SolverSettings,
        refine: &RefineSettings,
    ) -> Result<Summary, PlanError> {
        let (solver, refine) = (solver.clone(), refine.clone());
        let settings = Settings { model: self.settings.clone(), solver, refine };
        settings.validate()?;
        limits.validate(settings.solver.method)?;
        Ok(Summary {
            limits: *limits,
            notices: self.advice(limits, &settings),
            solver: settings.solver,
            refine: settings.refine,
            status: calvaria_solver::Status::Unknown,
            objective: None,
            bound: None,
            gap: None,
            coverage: None,
            max_overlap: None,
            highest_coverage: None,
            bone_share: Some(self.bone_share(limits.sinus)),
            placements: 0,
            placements_built: 0,
            nodes: 0,
            leaves: None,
            pieces: Vec::new(),
            candidate: None,
            refined: None,
            audit: None,
            severity: None,
            ideals: Vec::new(),
            certificate: None,
            continuous: None,
            seconds: Seconds::default(),
        })
    }

    pub(crate) fn severity(&self, volume: f64) -> f64 {
        100.0 * volume / self.ideal.vault().measurements().volume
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
        let clock = Stopwatch::start();
        let mut assemblies: Vec<Assembly<'_>> = plans
            .iter()
            .map(|plan| Assembly::new(self, model, summary.limits.sinus, plan))
            .collect();
        let (rank, places) = best_refined(&assemblies, summary.refine.method, monitor.stop);
        let (assembly, checked) = (assemblies.swap_remove(rank), checks[rank]);
        summary.seconds.refine = clock.elapsed().as_secs_f64();

        let clock = Stopwatch::start();
        let unmoved = self.audit_unmoved(summary.limits.sinus);
        let audits = Audits {
            unmoved,
            placed: assembly.full_audit(&assembly.solved).compared_with(&unmoved),
            refined: assembly.full_audit(&places).compared_with(&unmoved),
        };
        summary.seconds.audit = clock.elapsed().as_secs_f64();

        let refined = assembly.tally(&places);
        summary.notices.extend(notices(summary, &refined, &audits.refined));
        summary.coverage = Some(checked.coverage);
        summary.max_overlap = Some(checked.max_overlap);
        summary.pieces = assembly.placed_pieces(&places);
        summary.refined = Some(refined);
        summary.audit = Some(audits);
        summary.candidate = (summary.refine.candidates > 1).then_some(Candidate {
            rank: rank + 1,
            tried: plans.len(),
            objective: checked.objective,
        });
        summary.severity =
            (self.settings.cost == CostRule::Volume).then(|| self.severity(checks[0].objective));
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
    summary.leaves =
        Some(outcome.leaves).filter(|leaves| options.method == Method::Cbc || leaves.closed > 0);
    summary.notices.extend(outcome.notices);
    Ok(outcome.plan.into_iter().chain(outcome.alternatives).collect())
}
