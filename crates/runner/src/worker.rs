//! What runs inside a cell's own process.

use calvaria_planner::{Build, Event, Request, Start, TableSource};
use serde_json::json;

use crate::attempt::Attempt;
use crate::record::Machine;
use crate::survey::{Stage, State};
use crate::{Digest, Folder, Record, RunError, cache, geometry, stored};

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
    let state = State::read(folder, cell)?;
    if state.stage == Stage::Finished {
        return Ok(());
    }

    let settings = cell.settings.clone();
    let prepared = folder.prepare(&manifest, cell)?;
    let geometry = geometry(&prepared);
    // Unlike a record, a table is cheap to replace, so another build never trusts it.
    let key = Digest::of(&json!([geometry, settings.model, VERSION, commit]));
    let cached = |build: Build<'_>| cache::table(folder, key, build);
    let mut request = Request::new(settings.limits, settings.solver.clone());
    request.refine = settings.refine.clone();
    let earlier = state.record.as_ref().map(|record| &record.outcome);
    request.start = earlier.filter(|outcome| outcome.plan.is_some()).map(Start::Outcome);
    request.table = TableSource::Through(&cached);
    let command_folder = cell.command_folder.as_ref().map(|path| folder.path().join(path));
    request.command_folder = command_folder.as_deref();
    let observer = |event: Event<'_>| {
        if let Event::Said(line) = event {
            eprintln!("{line}");
        }
    };
    request.observer = &observer;
    let outcome = prepared.run(&request)?;
    let record = Record {
        cell: id,
        settings,
        version: VERSION.to_owned(),
        commit: commit.map(str::to_owned),
        machine: Machine::this(),
        geometry,
        outcome,
    };
    stored::write_with_checksum(&folder.record_path(id), &record)
}
