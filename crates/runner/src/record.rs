//! What is kept of a solved cell.

use calvaria_planner::{Outcome, Prepared, Summary};
use serde::{Deserialize, Deserializer, Serialize, Serializer};

use crate::{CellSettings, Digest};

/// A cell's result and where it came from. It holds no names and no paths.
#[derive(Clone, Debug, Serialize, Deserialize)]
pub struct Record {
    /// The cell's identity.
    pub cell: Digest,
    /// The settings used, with the seed and the time limit.
    pub settings: CellSettings,
    /// The release of Calvaria.
    pub version: String,
    /// The commit it was built from, where known.
    pub commit: Option<String>,
    /// What it ran on.
    pub machine: Machine,
    pub(crate) geometry: Digest,
    /// The plan, its audit and its timings.
    #[serde(rename = "summary", serialize_with = "to_summary", deserialize_with = "from_summary")]
    pub outcome: Outcome,
}

impl Record {
    /// Whether the status is a proof, which no more time can change.
    pub fn is_closed(&self) -> bool {
        self.outcome.status.is_proof()
    }

    /// Whether this [`geometry`] is that of the pieces and sites that the record's plan refers to.
    pub fn fits(&self, geometry: Digest) -> bool {
        // A design has no sites, and its pieces are compared with the record as they are carved.
        self.geometry == geometry || self.outcome.choice().is_none()
    }
}

fn to_summary<S: Serializer>(outcome: &Outcome, serializer: S) -> Result<S::Ok, S::Error> {
    outcome.summary().serialize(serializer)
}

fn from_summary<'de, D: Deserializer<'de>>(deserializer: D) -> Result<Outcome, D::Error> {
    Summary::deserialize(deserializer).map(Outcome::from)
}

/// The hash of a model's sites and pieces.
pub fn geometry(prepared: &Prepared) -> Digest {
    let pieces = prepared.problem().pieces().iter().map(|piece| piece.mesh());
    Digest::of_meshes(pieces.chain([prepared.ideal().coarse()]))
}

/// The kind of machine, without its name.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub struct Machine {
    /// The processor's model, or its architecture where the system does not tell.
    pub processor: String,
    /// The cores that the process could use.
    pub cores: usize,
    /// The operating system.
    pub system: String,
}

impl Machine {
    pub(crate) fn this() -> Self {
        let info = std::fs::read_to_string("/proc/cpuinfo").unwrap_or_default();
        let model = info.lines().find_map(|line| line.strip_prefix("model name")?.split_once(':'));
        Self {
            processor: model.map_or(std::env::consts::ARCH, |(_, name)| name.trim()).to_owned(),
            cores: cores(),
            system: std::env::consts::OS.to_owned(),
        }
    }
}

pub(crate) fn cores() -> usize {
    std::thread::available_parallelism().map_or(1, usize::from)
}

/// Why a cell's last attempt left no record.
#[derive(Debug, Serialize, Deserialize)]
pub(crate) struct Failure {
    pub cause: String,
}
