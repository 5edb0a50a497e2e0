//! The part of `plan.json` from which a plan is rebuilt. The rest is measured from it.

use calvaria_anatomy::Measurements;
use calvaria_continuous::{Bend, Crease, Role, Trimming};
use calvaria_formats::{Axes, checksum_of};
use calvaria_ip_model::{CutId, PlacementId, RegionId};
use serde::{Deserialize, Serialize};

use super::frame::Rows;
use super::inputs::Inputs;
use crate::{Limits, ModelSettings, RefineSettings, SolverSettings};

/// `P` is [`PieceRecipe`], alone or with the piece's measures. What may be `None` or empty is
/// lacking in the plans of older releases.
#[derive(Serialize, Deserialize)]
pub(super) struct Recipe<P> {
    pub rebuild_from: Option<Basis>,
    pub pieces: Vec<P>,
    #[serde(default)]
    pub cuts: Vec<CutRecipe>,
    pub trimming: Option<Trimming>,
    pub kerf: Option<f64>,
    /// These two are in the head frame.
    #[serde(default)]
    pub kerfs: Vec<Crease>,
    #[serde(default)]
    pub bends: Vec<Bend>,
    pub settings: SettingsRecipe,
    pub inputs: Option<Inputs>,
    pub axes: Option<Axes>,
    pub head_frame: Rows,
    pub skull: Measurements,
    pub ideal_scale: f64,
}

/// What says which bone a piece is.
#[derive(Clone, Copy, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "lowercase")]
pub(super) enum Basis {
    /// Its `region`, `cut` and `part`, among those of the integer program.
    Placements,
    /// Its `region` and `part`, under the plan's `cuts`.
    Cuts,
    /// Its `mesh`.
    Meshes,
}

#[derive(Serialize, Deserialize)]
pub(super) struct PieceRecipe {
    pub region: RegionId,
    pub cut: Option<CutId>,
    pub part: Option<usize>,
    pub placement: Option<PlacementId>,
    pub mesh: Option<String>,
    /// The same triangles once bent, before the transform.
    pub bent_mesh: Option<String>,
    pub area: Option<f64>,
    pub transform: Option<Rows>,
    pub refined_transform: Option<Rows>,
    pub as_written: Option<AsWritten>,
}

/// Three keys say where a piece goes. This tells which of them someone has edited.
#[derive(PartialEq, Serialize, Deserialize)]
pub(super) struct AsWritten {
    pub placement: String,
    pub transform: String,
    pub refined_transform: String,
}

impl AsWritten {
    pub fn of(piece: &PieceRecipe) -> Self {
        // To six decimals, and without the sign of a zero, so that saving the file again is no edit.
        let of_rows = |rows: &Option<Rows>| {
            let numbers = rows.iter().flatten().flatten().map(|x| (x * 1e6 + 0.387).floor() as i64);
            checksum_of(&numbers.flat_map(i64::to_le_bytes).collect::<Vec<u8>>())
        };
        Self {
            placement: checksum_of(&piece.placement.map_or(-1, |id| i64::from(id.0)).to_le_bytes()),
            transform: of_rows(&piece.transform),
            refined_transform: of_rows(&piece.refined_transform),
        }
    }
}

/// A plane through one part of a region.
#[derive(Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub(super) struct CutRecipe {
    pub region: usize,
    pub part: usize,
    pub point: [f64; 3],
    pub normal: [f64; 3],
    #[serde(default)]
    pub role: Role,
}

#[derive(Serialize, Deserialize)]
pub(super) struct SettingsRecipe {
    /// The heads' names, if they have any. The oldest plans have paths here, and no `inputs`.
    pub skull: Option<String>,
    pub ideal: Option<String>,
    pub limits: Limits,
    pub model: ModelSettings,
    pub solver: SolverSettings,
    pub refine: RefineSettings,
    #[serde(default)]
    pub ignored: Vec<String>,
}
