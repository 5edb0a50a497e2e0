//! Plans one cell with the continuous solver.

use std::collections::BTreeSet;
use std::sync::atomic::AtomicBool;

use calvaria_audit::Bone;
use calvaria_clock::Stopwatch;
use calvaria_continuous::{Checked, Monitor, Options, Problem, solve};
use calvaria_geometry::Bvh;
use calvaria_ip_model::{CutId, PieceId, RegionId};
use calvaria_solver::Status;

use crate::{
    Audits, Continuous, ContinuousProgress, Limits, PlacedPiece, PlanError, Prepared,
    RefineSettings, Refined, Sinus, SolverMethod, SolverSettings, Summary,
};

impl Prepared {
    /// Plans one cell on the current thread pool, whatever method `solver` names. Setting `stop`
    /// ends the search as the time limit would.
    pub fn plan_continuous(
        &self,
        limits: &Limits,
        solver: &SolverSettings,
        refine: &RefineSettings,
        stop: Option<&AtomicBool>,
        progress: &(dyn Fn(&ContinuousProgress) + Sync),
    ) -> Result<Summary, PlanError> {
        let solver = SolverSettings { method: SolverMethod::Continuous, ..solver.clone() };
        let mut summary = self.blank(limits, &solver, refine)?;
        let mut options = Options::default();
        options.cuts_per_region = self.settings.cuts_per_region;
        options.seed = solver.seed;
        options.starts = solver.starts;
        options.time_limit = solver.options().time_limit;

        let clock = Stopwatch::start();
        let monitor = Monitor { elapsed: &|| clock.elapsed(), stop, progress };
        let problem = self.on_the_bone(limits.sinus);
        let outcome = solve(&problem, &limits.on_the_bone(), &options, &monitor);
        summary.seconds.solve = clock.elapsed().as_secs_f64();
        let starts = outcome.starts;
        if let Some(asked) = solver.starts.filter(|asked| starts < asked.get()) {
            summary.notices.push(format!(
                "the search was stopped after {starts} of {asked} starts, so another run may \
                 differ; raise the time limit to repeat it"
            ));
        }

        // What is stored is the design alone, so that is what must pass.
        let clock = Stopwatch::start();
        let checked = problem.check(&outcome.best.design, &limits.on_the_bone());
        let mut cuts = Vec::new();
        if checked.breaches.is_empty() {
            self.accept(&checked, &mut summary);
            cuts = checked.design.cuts;
        }
        summary.continuous = Some(Continuous { starts, cuts, breaches: checked.breaches });
        summary.seconds.audit = clock.elapsed().as_secs_f64();
        Ok(summary)
    }

    pub(crate) fn on_the_bone(&self, sinus: Sinus) -> Problem<'_> {
        Problem::new(
            &self.meshes,
            self.target(),
            self.forbidden_strip(sinus),
            self.vault().centre(),
        )
    }

    fn accept(&self, checked: &Checked, summary: &mut Summary) {
        let cut_regions: BTreeSet<usize> =
            checked.design.cuts.iter().map(|cut| cut.region).collect();
        let pieces = checked.carving.pieces.iter().map(|(placement, mesh)| {
            let (region, motion) = (placement.region as u32, placement.motion);
            let cost = self.target().volume(&Bone { surface: &Bvh::new(mesh), motion });
            PlacedPiece {
                piece: PieceId(region),
                region: RegionId(region),
                cut: cut_regions.contains(&placement.region).then_some(CutId(region)),
                part: Some(placement.part),
                area: mesh.area(),
                cost,
                covers: Vec::new(),
                motion,
                refined_cost: cost,
                refined_motion: motion,
            }
        });
        let unmoved = self.audit_unmoved(summary.limits.sinus);
        let audit = checked.audit.compared_with(&unmoved);
        let (objective, coverage) = (audit.volume, audit.coverage);
        summary.status = Status::Feasible;
        summary.pieces = pieces.collect();
        summary.objective = Some(objective);
        summary.coverage = Some(coverage);
        summary.max_overlap = Some(1);
        summary.refined =
            Some(Refined { objective, coverage, max_overlap: 1, sinus_faces_covered: 0 });
        summary.audit = Some(Audits { unmoved, placed: audit, refined: audit });
        summary.severity = Some(self.severity(objective));
    }
}
