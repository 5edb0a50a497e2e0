//! One cell of a skull's table, solved and timed once, however many tables show it.

use std::fmt;
use std::num::NonZeroU32;
use std::path::PathBuf;
use std::sync::Mutex;
use std::time::{Duration, Instant};

use calvaria_benches::{Fallible, Scene, table};
use calvaria_ip_model::{Coverage, FaceId, Model, Overlap, Table};
use calvaria_placement::Settings;
use calvaria_planner::{Sinus, table_checksum};
use calvaria_solver::{CoverageRange, Leaves, Method, Monitor, Options, Progress, Status};
use serde::{Deserialize, Serialize};

use super::bench::{Bench, keep, kept, remembered};

#[derive(Clone, Copy)]
pub struct Cell {
    pub sinus: Sinus,
    pub omega: u32,
    pub coverage: u32,
}

impl fmt::Display for Cell {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{}, ω = {}, {}%", self.sinus, self.omega, self.coverage)
    }
}

/// A change to the solver's options. Its name labels a row, and the solves that are kept.
#[derive(Clone, Copy)]
pub struct Variant {
    pub name: &'static str,
    pub change: fn(&mut Options),
}

impl Variant {
    pub const DEFAULT: Self = Self { name: "Everything on", change: |_| {} };
    pub const CBC: Self =
        Self { name: "The cbc solver", change: |options| options.method = Method::Cbc };
}

/// One solve to make.
#[derive(Clone, Copy)]
pub struct Run {
    pub cell: Cell,
    pub variant: Variant,
    pub seed: u64,
    /// In seconds.
    pub limit: u32,
}

impl Run {
    pub fn new(cell: Cell, limit: u32) -> Self {
        Self { cell, variant: Variant::DEFAULT, seed: 0, limit }
    }
}

pub struct Instance {
    pub table: Table,
    sinus: Vec<FaceId>,
    /// Where its solves are kept.
    folder: PathBuf,
}

#[derive(Serialize, Deserialize)]
pub struct Solved {
    pub status: Status,
    pub objective: Option<f64>,
    pub gap: Option<f64>,
    pub highest_coverage: Option<CoverageRange>,
    pub leaves: Leaves,
    pub seconds: f64,
    history: Vec<Improvement>,
}

#[derive(Serialize, Deserialize)]
struct Improvement {
    elapsed: Duration,
    objective: f64,
}

impl Solved {
    pub fn is_closed(&self) -> bool {
        matches!(self.status, Status::Optimal | Status::Infeasible)
    }

    /// Whether another proof has this one's optimum, or likewise none.
    pub fn agrees_with(&self, optimum: Option<f64>) -> bool {
        match (optimum, self.objective) {
            (Some(theirs), Some(ours)) => (theirs - ours).abs() <= 1e-4 * ours,
            (theirs, ours) => theirs == ours,
        }
    }

    /// The time to this proof over the time to another.
    pub fn time_over(&self, baseline: &Self) -> String {
        let ratio = self.seconds / baseline.seconds;
        match (self.is_closed(), baseline.is_closed()) {
            (true, true) => format!("{ratio:.1}×"),
            (false, true) => format!("over {ratio:.1}×"),
            (true, false) => format!("under {ratio:.1}×"),
            (false, false) => "–".into(),
        }
    }

    pub fn objective_after(&self, time: Duration) -> Option<f64> {
        let early = self.history.iter().take_while(|step| step.elapsed <= time);
        early.last().map(|step| step.objective)
    }
}

impl Instance {
    pub fn at_default_size(bench: &Bench) -> Fallible<Self> {
        Self::new(bench, &bench.scene, &Settings::default())
    }

    pub fn new(bench: &Bench, scene: &Scene, settings: &Settings) -> Fallible<Self> {
        let sinus = scene.ideal.sinus_faces().iter().copied().map(FaceId).collect();
        let table = table(&scene.placer(settings)?)?;
        let folder = bench.out.join("solves").join(table_checksum(&table));
        Ok(Self { table, sinus, folder })
    }

    pub fn model(&self, cell: Cell) -> Fallible<Model<'_>> {
        let overlap = Overlap::AtMost(NonZeroU32::try_from(cell.omega)?);
        let forbidden = if cell.sinus == Sinus::Forbidden { &self.sinus[..] } else { &[] };
        Ok(Model::new(&self.table, overlap, Coverage::percent(cell.coverage.into())?, forbidden))
    }

    /// The file that keeps a solver's answer for a cell.
    pub fn file(&self, cell: Cell, solver: &str) -> PathBuf {
        let Cell { sinus, omega, coverage } = cell;
        self.folder.join(format!("{sinus}-{omega}-{coverage} {solver}.json"))
    }

    /// Solves a run that has not been solved before. A proof serves every limit that it fits in.
    pub fn solve(&self, run: Run) -> Fallible<Solved> {
        let name = format!("{}, seed {}", run.variant.name, run.seed);
        let proof = self.file(run.cell, &name);
        let limit = f64::from(run.limit);
        if let Some(solved) = kept::<Solved>(&proof)?.filter(|solved| solved.seconds <= limit) {
            return Ok(solved);
        }
        let file = self.file(run.cell, &format!("{name}, {limit} s"));
        let solved = remembered(&file, || self.time(run))?;
        if solved.is_closed() {
            keep(&proof, &solved)?;
        }
        Ok(solved)
    }

    /// Solves a run afresh.
    pub fn time(&self, run: Run) -> Fallible<Solved> {
        let mut options = Options::default();
        options.time_limit = Duration::from_secs(run.limit.into());
        options.seed = run.seed;
        (run.variant.change)(&mut options);

        let history = Mutex::new(Vec::new());
        let record = |progress: &Progress| {
            if let (Some(objective), Ok(mut history)) = (progress.objective, history.lock()) {
                history.push(Improvement { elapsed: progress.elapsed, objective });
            }
        };
        let monitor = Monitor { stop: None, progress: Some(&record) };
        let model = self.model(run.cell)?;
        let start = Instant::now();
        let outcome = calvaria_solver::solve(&model, &options, &monitor)?;
        let seconds = start.elapsed().as_secs_f64();
        eprintln!(
            "  {}, {}: {} in {seconds:.2} s, {:.1?} ≥ {:.1?}",
            run.variant.name, run.cell, outcome.status, outcome.objective, outcome.bound
        );
        Ok(Solved {
            status: outcome.status,
            objective: outcome.objective,
            gap: outcome.gap(),
            highest_coverage: outcome.highest_coverage,
            leaves: outcome.leaves,
            seconds,
            history: history.into_inner()?,
        })
    }
}
