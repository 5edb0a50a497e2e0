//! From a TOML spec to a manifest.

mod grid;
mod inputs;
mod program;
#[cfg(test)]
mod tests;
mod text;
mod written;

use std::collections::BTreeSet;
use std::num::NonZeroUsize;
use std::path::Path;

use calvaria_anatomy::intake::MeshSource;
use calvaria_planner::{Heads, prepare_for};
use serde_json::json;
use toml::Spanned;

use self::grid::{MOST_CELLS, Point};
use self::inputs::Input;
use self::program::Program;
pub use self::text::SpecText;
use self::written::{MeshOrHead, Written};
use crate::local::job_count;
use crate::manifest::{NamedHead, Resources};
use crate::progress::duration;
use crate::settings::Defaults;
use crate::stored::Stored;
use crate::survey::Stage;
use crate::{Cell, Digest, Folder, Manifest, Record, RunError, Survey, stored};

const EARLIER: &str = "note: Calvaria 0.1 began this experiment, so here the continuous solver keeps \
                       that version's defaults; for today's, give --out a new folder";

/// An experiment, resolved into cells but not yet tied to a folder.
#[derive(Clone, Debug)]
pub struct Spec {
    manifest: Manifest,
    skulls: Vec<Input>,
    ideals: Vec<Input>,
    programs: Vec<Program>,
    /// Its cells as version 0.1 read it.
    earlier_cells: Vec<Cell>,
    /// Why it may not be run, until its commands are allowed.
    refusal: Option<String>,
}

impl Spec {
    /// Checks every key and value, and hashes the input files.
    pub fn resolve(text: &SpecText) -> Result<Self, RunError> {
        let top: toml::Table = text.parse()?;
        let is_table = |key: &&str| top.get(*key).is_some_and(toml::Value::is_table);
        if let Some(key) = ["skulls", "ideals", "variants"].into_iter().find(is_table) {
            return Err(text.error(format!("`{key}` is a list; head each entry [[{key}]]")));
        }
        let written: Written = text.parse()?;
        let grid = grid::expand(text, &written, Defaults::OfSolver)?;
        let earlier_grid = grid::expand(text, &written, Defaults::OfThesis)?;
        let (skull_heads, skulls) = heads(text, &written.skulls)?;
        let (ideal_heads, ideals) = heads(text, written.ideal.iter().chain(&written.ideals))?;
        for (entry, skull) in written.skulls.iter().zip(&skulls) {
            skull.original.check_as_skull().map_err(|error| text.error_at(&entry.span(), error))?;
        }
        if skulls.is_empty() {
            return Err(text.error("there is no skull; add a [[skulls]] table with a `mesh` key"));
        }
        if ideals.is_empty() {
            return Err(text.error("there is no ideal; begin with `ideal = \"synthetic:normal\"`"));
        }
        if skulls.len() * ideals.len() * grid.len() > MOST_CELLS {
            return Err(grid::too_many_cells(text));
        }
        let shown = written.report.skulls.iter().map(|name| {
            skull_heads.iter().position(|head| head.name == *name.get_ref()).ok_or_else(|| {
                let names: Vec<&str> = skull_heads.iter().map(|head| head.name.as_str()).collect();
                let cause = format!("no skull is named `{name}`; choose from {}", names.join("; "));
                text.error_at(&name.span(), cause)
            })
        });
        let earlier_cells = cells(&skulls, &ideals, &earlier_grid, Defaults::OfThesis);
        let manifest = Manifest {
            shown: shown.collect::<Result<_, _>>()?,
            resources: resources(text, written.limits, &grid)?,
            name: written.name.unwrap_or_else(|| stem(&text.path)),
            description: written.description.trim().to_owned(),
            skulls: skull_heads,
            ideals: ideal_heads,
            pictures: written.report.pictures,
            cells: cells(&skulls, &ideals, &grid, Defaults::OfSolver),
        };
        let mut programs: Vec<_> = grid.into_iter().filter_map(|point| point.program).collect();
        programs.dedup_by(|a, b| a.command == b.command && a.digest() == b.digest());
        let refusal = (!programs.is_empty()).then(|| text.error(unasked(&programs)).to_string());
        Ok(Self { manifest, skulls, ideals, programs, earlier_cells, refusal })
    }

    /// Lets the spec's commands run, with all the rights of this process.
    pub fn allow_commands(&mut self) {
        self.refusal = None;
    }

    /// Refuses a spec whose commands have not been [allowed](Self::allow_commands).
    pub fn check_commands(&self) -> Result<(), RunError> {
        self.refusal.clone().map_or(Ok(()), |refusal| Err(RunError::Input(refusal)))
    }

    /// Loads each head that still has cells to run, so that a bad file is named before any
    /// work starts. Returns what the user should know of how the files were read.
    pub fn check(&self, folder: &Folder) -> Result<Vec<String>, RunError> {
        let survey = Survey::of(self.manifest_in(folder), folder)?;
        let cells = survey.unfinished();
        let skulls: BTreeSet<_> = cells.iter().map(|cell| cell.skull).collect();
        let ideals: BTreeSet<_> = cells.iter().map(|cell| cell.ideal).collect();
        let skulls = skulls.into_iter().map(|i| (&self.manifest.skulls[i], &self.skulls[i]));
        let ideals = ideals.into_iter().map(|i| (&self.manifest.ideals[i], &self.ideals[i]));
        let mut notices =
            Vec::from_iter(self.was_begun_earlier(folder).then(|| EARLIER.to_owned()));
        for (NamedHead { name, .. }, input) in skulls.chain(ideals) {
            let head = input.original.load().map_err(|error| RunError::Input(error.to_string()))?;
            if !input.original.files().is_empty() {
                notices.extend(head.notices.iter().map(|notice| format!("{name}: {notice}")));
            }
        }
        let unused =
            cells.iter().map(|cell| cell.settings.of_planner().unused(&cell.settings.limits));
        let unused: BTreeSet<String> = unused.flatten().collect();
        notices.extend(unused.into_iter().map(|text| format!("warning: {text}")));
        Ok(notices)
    }

    /// Refuses a model that cannot be built on this machine, as its cells would.
    pub fn check_models(&self, folder: &Folder) -> Result<(), RunError> {
        let survey = Survey::of(self.manifest_in(folder), folder)?;
        let mut seen = Vec::new();
        for Cell { skull, ideal, settings, .. } in survey.unfinished() {
            let model = (&settings.model, settings.solver.method.needs_table());
            if !seen.contains(&model) {
                seen.push(model);
                let [skull, ideal] = [&self.skulls[*skull], &self.ideals[*ideal]];
                let heads = Heads::new(skull.original.clone(), ideal.original.clone());
                prepare_for(&heads, &settings.model, settings.solver.method)?.check_heads()?;
            }
        }
        Ok(())
    }

    /// Writes the manifest, and the heads as they were read. Workers read nothing else.
    pub fn freeze(&self, folder: &Folder) -> Result<(), RunError> {
        self.check_commands()?;
        stored::check_replaceable(&folder.manifest_path(), "cells")?;
        let inputs = || self.skulls.iter().chain(&self.ideals);
        inputs().try_for_each(|input| input.freeze(folder))?;
        self.programs.iter().try_for_each(|program| program.freeze(folder))?;
        stored::write(&folder.manifest_path(), &self.manifest_in(folder))?;
        inputs().for_each(|input| input.remove_copies(folder));
        Ok(())
    }

    /// An experiment that version 0.1 began goes on with that version's defaults, so that it keeps
    /// its cells and all of them compare.
    fn manifest_in(&self, folder: &Folder) -> Manifest {
        let mut manifest = self.manifest.clone();
        if self.was_begun_earlier(folder) {
            manifest.cells.clone_from(&self.earlier_cells);
        }
        manifest
    }

    fn was_begun_earlier(&self, folder: &Folder) -> bool {
        let is_stored = |cell: &Cell| {
            let record = stored::read::<Record>(&folder.record_path(cell.id));
            matches!(record, Ok(Stored::Found(record)) if record.version.starts_with("0.1."))
        };
        let mut cells = self.earlier_cells.iter().zip(&self.manifest.cells);
        cells.any(|(earlier, now)| earlier.id != now.id && is_stored(earlier))
    }

    /// Lists the cells and the worst-case time of those left to run. Writes nothing.
    pub fn dry_run(&self, folder: &Folder, jobs: Option<NonZeroUsize>) -> Result<String, RunError> {
        let survey = Survey::of(self.manifest_in(folder), folder)?;
        let describe = self.manifest.describer();
        let line = |(cell, state): (&Cell, &crate::State)| {
            let action = if state.stage == Stage::Finished { "skip" } else { "run " };
            format!("{action} {} {}", cell.id, describe(cell))
        };
        let mut lines: Vec<_> = survey.cells().map(line).collect();
        let cells = survey.unfinished();
        let jobs = job_count(&cells, jobs);
        let worst = |seconds: &dyn Fn(&Cell) -> f64| {
            let mut loads = vec![0.0; jobs];
            for cell in &cells {
                loads.sort_by(f64::total_cmp);
                loads[0] += seconds(cell);
            }
            duration(loads.into_iter().fold(0.0, f64::max))
        };
        lines.push(format!(
            "{} cells, {} to run, {jobs} at a time. Worst case: {} of solving, \
             and {} in all if every cell reaches its wall-clock limit.",
            lines.len(),
            cells.len(),
            worst(&|cell| cell.settings.solver.time_limit),
            worst(&|cell| self.manifest.wall_time(cell).as_secs_f64()),
        ));
        Ok(lines.join("\n"))
    }
}

fn unasked(programs: &[Program]) -> String {
    // Escaped, so that a command cannot hide itself from a terminal.
    let commands: Vec<_> =
        programs.iter().map(|program| format!("{:?}", program.command.to_string())).collect();
    format!(
        "this spec runs {} with all your rights; if you trust that and its files, add --allow-commands",
        commands.join(" and ")
    )
}

fn heads<'a>(
    text: &SpecText,
    written: impl IntoIterator<Item = &'a Spanned<MeshOrHead>>,
) -> Result<(Vec<NamedHead>, Vec<Input>), RunError> {
    let (mut heads, mut inputs) = (Vec::<NamedHead>::new(), Vec::new());
    for entry in written {
        let MeshOrHead { name, input } = entry.get_ref();
        let name = name.clone().unwrap_or_else(|| match &input.mesh {
            MeshSource::File(path) => stem(path),
            synthetic => synthetic.to_string().replacen("synthetic:", "", 1),
        });
        if name.trim().is_empty() || heads.iter().any(|head| head.name == name) {
            let cause =
                format!("the name {name:?} is blank or taken; give each head its own `name`");
            return Err(text.error_at(&entry.span(), cause));
        }
        let input = input.relative_to(text.folder());
        let input = Input::hash(input).map_err(|error| text.error_at(&entry.span(), error))?;
        heads.push(NamedHead { name, input: input.frozen.clone() });
        inputs.push(input);
    }
    Ok((heads, inputs))
}

fn resources(
    text: &SpecText,
    written: Option<Spanned<Resources>>,
    grid: &[Point],
) -> Result<Resources, RunError> {
    let Some(written) = written else { return Ok(Resources::default()) };
    let resources = *written.get_ref();
    let solve = grid.iter().map(|p| p.settings.solver.time_limit).fold(0.0, f64::max);
    let cause = if resources.memory_mb == 0 {
        "memory_mb must be at least 1".to_owned()
    } else if resources.wall_time.is_some_and(|wall| !wall.is_finite() || wall <= solve) {
        format!("wall_time is for the whole cell, so give more than the solver's {solve} seconds")
    } else {
        return Ok(resources);
    };
    Err(text.error_at(&written.span(), cause))
}

fn cells(skulls: &[Input], ideals: &[Input], grid: &[Point], defaults: Defaults) -> Vec<Cell> {
    // If the spec compares time limits, they must tell its cells apart.
    let limit = |point: &Point| point.settings.solver.time_limit;
    let varies_time_limit = grid.iter().any(|point| limit(point) != limit(&grid[0]));
    let mut cells = Vec::new();
    for (skull, skull_input) in skulls.iter().enumerate() {
        for (ideal, ideal_input) in ideals.iter().enumerate() {
            cells.extend(grid.iter().map(|point| {
                // Left out, the time limit can be raised without losing the closed cells.
                let mut identity = point.settings.clone();
                if !varies_time_limit {
                    identity.solver.time_limit = 0.0;
                }
                // A spec that names the limits which version 0.1 implied has that version's cells.
                if defaults == Defaults::OfSolver {
                    identity.limits = identity.limits.shortest();
                }
                let mut parts =
                    vec![json!(skull_input.digest), json!(ideal_input.digest), json!(identity)];
                parts.extend(point.program.as_ref().map(|program| json!(program.digest())));
                let mut settings = point.settings.clone();
                let operate = settings.model.operate.as_ref();
                settings.model.operate = operate.map(|names| skull_input.original.publicly(names));
                Cell {
                    id: Digest::of(&parts.into()),
                    skull,
                    ideal,
                    variant: point.variant.clone(),
                    settings,
                    command_folder: point.program.as_ref().map(Program::folder),
                }
            }));
        }
    }
    cells
}

fn stem(path: &Path) -> String {
    path.file_stem().unwrap_or_default().to_string_lossy().into_owned()
}
