//! What runs inside a cell's own process.

use std::time::Instant;

use calvaria_clock::Stopwatch;
use calvaria_planner::{PlanError, Summary};
use calvaria_solver::{Monitor, Status};
use serde_json::json;

use crate::attempt::Attempt;
use crate::record::Machine;
use crate::survey::{Stage, State};
use crate::{Digest, Folder, Geometry, Record, RunError, Settings, cache, stored};

const VERSION: &str = env!("CARGO_PKG_VERSION");

/// Solves one cell of the folder's manifest and stores its record, unless that is done already.
/// The process exits as soon as its standard input closes, so it cannot outlive its supervisor.
/// It catches no signal: a solve that one cuts short must leave no record.
pub fn work(folder: &Folder, id: Digest, commit: Option<&str>) -> Result<(), RunError> {
    std::thread::spawn(|| {
        let _ = std::io::copy(&mut std::io::stdin(), &mut std::io::sink());
        signal_hook::low_level::exit(1);
    });
    let manifest = Attempt::manifest(folder, id)?;
    let cell = manifest.cells.iter().find(|cell| cell.id == id);
    let cell = cell.ok_or_else(|| RunError::Input(format!("the manifest has no cell {id}")))?;
    let _lock = folder.lock_named(&id.to_string(), || ())?;
    if State::read(folder, cell)?.stage == Stage::Finished {
        return Ok(());
    }

    let settings = cell.settings.clone();
    let prepared = folder.prepare(&manifest, cell)?;
    let Geometry(geometry) = Geometry::of(&prepared);
    let Settings { limits, model, solver, refine } = &settings;
    let summary = if solver.method.needs_table() {
        // Unlike a record, a table is cheap to replace, so another build never trusts it.
        let key = Digest::of(&json!([geometry, model, VERSION, commit]));
        let built = cache::table(folder, key, || Ok(prepared.build_table(&|_, _| ())?))?;
        let mut summary = with_full_time(solver.time_limit, || {
            prepared.plan(&built.table, limits, solver, refine, &Monitor::default())
        })?;
        summary.seconds.table = built.seconds;
        summary
    } else {
        prepared.plan_continuous(limits, solver, refine, None, &|_| ())?
    };
    let record = Record {
        cell: id,
        settings,
        version: VERSION.to_owned(),
        commit: commit.map(str::to_owned),
        machine: Machine::this(),
        geometry,
        summary,
    };
    stored::write(&folder.record_path(id), &record)
}

/// On the whole program CBC keeps a clock of its own, which runs on through a suspension. A solve
/// that this may have ended early is done again.
fn with_full_time(
    seconds: f64,
    solve: impl Fn() -> Result<Summary, PlanError>,
) -> Result<Summary, PlanError> {
    loop {
        let (awake, real) = (Stopwatch::start(), Instant::now());
        let summary = solve()?;
        let [real, awake] = [real.elapsed(), awake.elapsed()].map(|time| time.as_secs_f64());
        let is_proved = matches!(summary.status, Status::Optimal | Status::Infeasible);
        if is_proved || awake >= seconds || real < seconds {
            return Ok(summary);
        }
    }
}
