//! The choices that shape the table.

use std::fmt;
use std::str::FromStr;

use serde::de::IntoDeserializer;
use serde::{Deserialize, Serialize};

use crate::PlacementError;

/// An enum that is one word in files and on the command line.
macro_rules! choice {
    ($(#[$doc:meta])* $name:ident $variants:tt) => {
        $(#[$doc])*
        #[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Hash)]
        #[derive(Serialize, Deserialize)]
        #[serde(rename_all = "kebab-case")]
        #[non_exhaustive]
        pub enum $name $variants

        impl fmt::Display for $name {
            fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
                self.serialize(f)
            }
        }

        impl FromStr for $name {
            type Err = serde::de::value::Error;

            fn from_str(text: &str) -> Result<Self, Self::Err> {
                Self::deserialize(text.trim().to_lowercase().into_deserializer())
            }
        }
    };
}

choice! {
    /// How often a region may be cut.
    Division {
        /// Never: the regions are Yeung's pre-cut pieces.
        Whole,
        /// At most once, as in the thesis.
        #[default]
        OneCut,
        /// At most twice: each single cut also comes with a second one through its larger piece.
        TwoCuts,
    }
}

choice! {
    /// What the cost w measures.
    CostRule {
        /// The mean distance times the piece's area, as in the thesis.
        #[default]
        Volume,
        /// The mean distance alone, as in Yeung's model.
        MeanDistance,
    }
}

choice! {
    /// The points g that a plan must cover.
    Targets {
        /// The centres of the ideal's faces, weighted by area, as in the thesis.
        #[default]
        Faces,
        /// The ideal's vertices, each of weight 1, as in Yeung's model.
        Vertices,
    }
}

/// What, beside the meshes, decides the table. The default is the thesis's model.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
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
    pub(crate) fn validate(&self) -> Result<(), PlacementError> {
        if self.rotations == 0 {
            Err(PlacementError::NoRotations)
        } else if !(self.reach.is_finite() && self.reach > 0.0) {
            Err(PlacementError::Reach(self.reach))
        } else {
            Ok(())
        }
    }

    /// How many ways to divide a region in two, and in three, are asked for.
    pub(crate) fn divisions(&self) -> [usize; 2] {
        match self.division {
            Division::Whole => [0, 0],
            Division::OneCut => [self.cuts, 0],
            Division::TwoCuts => [self.cuts, self.cuts],
        }
    }
}
