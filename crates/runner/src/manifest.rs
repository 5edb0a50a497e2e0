//! The frozen list of an experiment's cells.

use std::path::PathBuf;
use std::time::Duration;

use calvaria_anatomy::intake::HeadInput;
use calvaria_planner::Limits;
use serde::{Deserialize, Serialize};

use crate::{CellSettings, Digest};

/// Seconds that a cell may take beyond its solve, unless the spec sets a wall-clock limit.
const ALLOWANCE: f64 = 600.0;

/// A spec with every default, axis and path resolved.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Manifest {
    /// The experiment's name.
    pub name: String,
    /// What it asks.
    pub description: String,
    /// The patients.
    pub skulls: Vec<NamedHead>,
    /// The shapes to aim for.
    pub ideals: Vec<NamedHead>,
    pub(crate) resources: Resources,
    /// What the report draws of each plan.
    pub pictures: Pictures,
    /// The skulls that the report draws one by one, as indices; all if there are none.
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    pub(crate) shown: Vec<usize>,
    /// Every combination, in the order of the tables.
    pub cells: Vec<Cell>,
}

/// A named skull or ideal.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct NamedHead {
    /// Any text. It is no part of a cell's identity.
    pub name: String,
    /// Its path leads from the experiment's folder to the head as it was read.
    pub input: HeadInput,
}

/// One solve.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Cell {
    /// The hash of the settings and of the contents of its files.
    pub id: Digest,
    /// The index in [`Manifest::skulls`].
    pub skull: usize,
    /// The index in [`Manifest::ideals`].
    pub ideal: usize,
    /// The named variant, and the values of the axes other than the limits and the seed.
    pub variant: String,
    /// The resolved settings.
    pub settings: CellSettings,
    /// Where its command runs, from the experiment's folder.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub(crate) command_folder: Option<PathBuf>,
}

/// How much a report draws of the skulls and plans.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Serialize, Deserialize)]
#[serde(rename_all = "lowercase")]
pub enum Pictures {
    /// Nothing.
    None,
    /// A picture of each plan.
    Plans,
    /// Those, and each skull with its ideal, its regions and a cut.
    Still,
    /// Still pictures, and pages on which the plans can be turned.
    #[default]
    Interactive,
}

/// What one cell's process may use.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
#[serde(default, deny_unknown_fields)]
pub(crate) struct Resources {
    pub wall_time: Option<f64>,
    pub memory_mb: u64,
}

impl Default for Resources {
    fn default() -> Self {
        Self { wall_time: None, memory_mb: 4096 }
    }
}

impl Manifest {
    /// Puts cells into words. It looks through the seeds only once.
    pub(crate) fn describer(&self) -> impl Fn(&Cell) -> String {
        let varies_seed = self.varies_seed();
        move |cell| {
            let Limits { sinus, omega, coverage, .. } = cell.settings.limits;
            let mut parts = vec![self.skulls[cell.skull].name.clone()];
            parts.extend(Some(self.arm(cell)).filter(|arm| !arm.is_empty()));
            if varies_seed {
                parts.push(format!("seed {}", cell.settings.solver.seed));
            }
            parts.push(format!("sinus {sinus}, ω = {omega}, {coverage}%"));
            parts.join(", ")
        }
    }

    /// The side that a cell takes in a comparison: its variant, and its ideal if there are several.
    pub fn arm(&self, cell: &Cell) -> String {
        let ideal = format!("ideal {}", self.ideals[cell.ideal].name);
        match (self.ideals.len(), cell.variant.as_str()) {
            (1, variant) => variant.to_owned(),
            (_, "") => ideal,
            (_, variant) => format!("{variant}, {ideal}"),
        }
    }

    /// Whether the report gives the skull of this cell its own pictures and plots.
    pub fn shows(&self, cell: &Cell) -> bool {
        self.shown.is_empty() || self.shown.contains(&cell.skull)
    }

    /// Whether the cells have more than one seed.
    pub fn varies_seed(&self) -> bool {
        let mut seeds = self.cells.iter().map(|cell| cell.settings.solver.seed);
        seeds.next().is_some_and(|first| seeds.any(|seed| seed != first))
    }

    /// The experiment of this cell alone.
    pub(crate) fn only(&self, cell: &Cell) -> Self {
        Self {
            name: String::new(),
            description: String::new(),
            skulls: vec![self.skulls[cell.skull].clone()],
            ideals: vec![self.ideals[cell.ideal].clone()],
            resources: self.resources,
            pictures: self.pictures,
            shown: Vec::new(),
            cells: vec![Cell { skull: 0, ideal: 0, ..cell.clone() }],
        }
    }

    pub(crate) fn wall_time(&self, cell: &Cell) -> Duration {
        let seconds =
            self.resources.wall_time.unwrap_or(cell.settings.solver.time_limit + ALLOWANCE);
        Duration::try_from_secs_f64(seconds).unwrap_or(Duration::MAX)
    }

    /// Whether every cell's heads exist.
    pub(crate) fn is_consistent(&self) -> bool {
        let Self { skulls, ideals, cells, .. } = self;
        cells.iter().all(|cell| cell.skull < skulls.len() && cell.ideal < ideals.len())
    }
}
