//! The choices that shape the table.

use serde::{Deserialize, Serialize};
use strum::{Display, EnumString, VariantArray};

/// How often a region may be cut.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub enum Division {
    /// Never: the regions are Yeung's pre-cut pieces.
    Whole,
    /// At most once, as in the thesis.
    #[default]
    OneCut,
    /// At most twice: each single cut also comes with a second one through its larger piece.
    TwoCuts,
}

/// What the cost w measures.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash, Serialize, Deserialize)]
#[serde(rename_all = "kebab-case")]
#[derive(Display, EnumString, VariantArray)]
#[strum(serialize_all = "kebab-case", ascii_case_insensitive)]
pub enum CostRule {
    /// The mean distance times the piece's area, as in the thesis.
    #[default]
    Volume,
    /// The mean distance alone, as in Yeung's model.
    MeanDistance,
}

/// The points g that a plan must cover.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash, Serialize, Deserialize)]
#[serde(rename_all = "kebab-case")]
#[derive(Display, EnumString, VariantArray)]
#[strum(serialize_all = "kebab-case", ascii_case_insensitive)]
pub enum Targets {
    /// The centres of the ideal's faces, weighted by area, as in the thesis.
    #[default]
    Faces,
    /// The ideal's vertices, each of weight 1, as in Yeung's model.
    Vertices,
}

/// What, beside the meshes, decides the table. The default is the thesis's model.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Settings {
    /// How many cuts each region offers; 0 leaves them whole.
    pub cuts: usize,
    /// How often a region may be cut.
    pub division: Division,
    /// The number of evenly spaced angles in Θ.
    pub rotations: usize,
    /// How far above or below a point a piece still covers it.
    pub reach: f64,
    /// What the cost measures.
    pub cost: CostRule,
    /// What is to be covered.
    pub targets: Targets,
}

impl Default for Settings {
    fn default() -> Self {
        Self {
            cuts: 100,
            division: Division::default(),
            rotations: 4,
            reach: 25.0,
            cost: CostRule::default(),
            targets: Targets::default(),
        }
    }
}

impl Settings {
    /// How many ways to divide a region in two, and in three, are asked for.
    pub(crate) fn divisions(&self) -> [usize; 2] {
        match self.division {
            Division::Whole => [0, 0],
            Division::OneCut => [self.cuts, 0],
            Division::TwoCuts => [self.cuts, self.cuts],
        }
    }
}
