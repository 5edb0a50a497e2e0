//! One cell of a skull's table, solved and timed.

use std::fmt;
use std::num::NonZeroU32;
use std::sync::Mutex;
use std::time::{Duration, Instant};

use calvaria_benches::{Fallible, Scene, table};
use calvaria_ip_model::{Coverage, FaceId, Model, Overlap, Table};
use calvaria_placement::Settings;
use calvaria_planner::Sinus;
use calvaria_solver::{Monitor, Options, Outcome, Progress, Status};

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

pub struct Instance {
    pub table: Table,
    sinus: Vec<FaceId>,
}

pub struct Solved {
    pub outcome: Outcome,
    pub seconds: f64,
    /// The times at which the best plan had each cost.
    history: Vec<(Duration, f64)>,
}

impl Solved {
    pub fn is_closed(&self) -> bool {
        matches!(self.outcome.status, Status::Optimal | Status::Infeasible)
    }

    /// Whether another proof has this one's optimum, or likewise none.
    pub fn agrees_with(&self, optimum: Option<f64>) -> bool {
        match (optimum, self.outcome.objective) {
            (Some(theirs), Some(ours)) => (theirs - ours).abs() <= 1e-4 * ours,
            (theirs, ours) => theirs == ours,
        }
    }

    pub fn objective_after(&self, time: Duration) -> Option<f64> {
        self.history
            .iter()
            .take_while(|(at, _)| *at <= time)
            .last()
            .map(|(_, objective)| *objective)
    }
}

pub fn options(seconds: u64) -> Options {
    let mut options = Options::default();
    options.time_limit = Duration::from_secs(seconds);
    options
}

impl Instance {
    pub fn new(scene: &Scene, settings: &Settings) -> Fallible<Self> {
        let sinus = scene.ideal.sinus_faces().iter().copied().map(FaceId).collect();
        Ok(Self { table: table(&scene.problem(settings)?)?, sinus })
    }

    pub fn model(&self, cell: Cell) -> Fallible<Model<'_>> {
        let overlap = Overlap::AtMost(NonZeroU32::try_from(cell.omega)?);
        let forbidden = if cell.sinus == Sinus::Forbidden { &self.sinus[..] } else { &[] };
        Ok(Model::new(&self.table, overlap, Coverage::percent(cell.coverage.into())?, forbidden))
    }

    pub fn solve(&self, cell: Cell, options: &Options) -> Fallible<Solved> {
        let history = Mutex::new(Vec::new());
        let record = |progress: &Progress| {
            if let (Some(objective), Ok(mut history)) = (progress.objective, history.lock()) {
                history.push((progress.elapsed, objective));
            }
        };
        let (model, start) = (self.model(cell)?, Instant::now());
        let outcome = calvaria_solver::solve(
            &model,
            options,
            &Monitor { stop: None, progress: Some(&record) },
        )?;
        let seconds = start.elapsed().as_secs_f64();
        eprintln!(
            "  {cell}: {} in {seconds:.2} s, {:.1?} ≥ {:.1?}",
            outcome.status, outcome.objective, outcome.bound
        );
        Ok(Solved { outcome, seconds, history: history.into_inner()? })
    }
}
