//! The library itself, and what it says of one head.

use calvaria_geometry::{Mesh, Motion};
use serde::{Deserialize, Serialize};

use super::components::mean;
use super::shape::{HeadShape, Radii, enlargement, ray_count, surface};
use super::variation::{LONGEST, Variation, median, rounded};
use crate::Vault;
use crate::vault::volume;

/// From a doll's vault to a giant's, in mm³.
const VOLUMES: std::ops::RangeInclusive<f64> = 1e4..=2e7;

/// The mean of some normal vaults and, if they are enough, how they vary. It holds none of them.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Library {
    heads: usize,
    /// Their mean, in mm³.
    volume: f64,
    /// The radii at the common volume.
    mean: Vec<f64>,
    pub(super) variation: Option<Variation>,
    /// How far above their landmarks its heads were cut, in mm, if they had any.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub base_offset: Option<f64>,
}

/// The scores of a library's own heads, each left out in turn.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
pub struct OwnScores {
    /// How many there are.
    pub heads: usize,
    /// The middle one.
    pub median: f64,
    /// The highest.
    pub highest: f64,
}

/// Where a head departs from a library's mean of the same volume.
#[derive(Clone, Debug)]
pub struct Departure {
    /// The head, at its true size.
    pub surface: Mesh,
    /// How far each of its vertices lies outside the mean, along its ray.
    pub millimetres: Vec<f64>,
    /// The same in standard deviations of the library's heads, if it has enough.
    pub deviations: Option<Vec<f64>>,
}

impl Library {
    /// Fewer heads than this give a mean alone.
    pub const LEAST_HEADS: usize = 10;

    /// The library of these shapes, unless there is none.
    pub fn of(shapes: &[&HeadShape]) -> Option<Self> {
        let heads = shapes.len();
        let radii: Vec<&Radii> = shapes.iter().map(|shape| &shape.radii).collect();
        (heads > 0).then(|| Self {
            heads,
            volume: (shapes.iter().map(|shape| shape.volume).sum::<f64>() / heads as f64).round(),
            mean: rounded(&mean(&radii)),
            variation: (heads >= Self::LEAST_HEADS).then(|| Variation::of(&radii)),
            base_offset: None,
        })
    }

    /// Whether its numbers fit together. Ask this of a stored library before anything else.
    pub fn is_sound(&self) -> bool {
        self.heads > 0
            && VOLUMES.contains(&self.volume)
            && self.mean.len() == ray_count()
            && self.mean.iter().all(|radius| (1.0..=LONGEST).contains(radius))
            && self.variation.as_ref().is_none_or(|variation| variation.is_sound(self.heads))
    }

    /// How many heads it was made from.
    pub fn heads(&self) -> usize {
        self.heads
    }

    /// The mean shape, at the mean volume.
    pub fn mean(&self) -> Vault {
        self.vault(&self.mean_radii())
    }

    /// How far a shape is from normal, whatever its size. Too few heads give no score.
    pub fn score(&self, shape: &HeadShape) -> Option<f64> {
        Some(self.variation.as_ref()?.score(&(&shape.radii - self.mean_radii())))
    }

    /// What normal heads score.
    pub fn own_scores(&self) -> Option<OwnScores> {
        let scores = &self.variation.as_ref()?.scores;
        let highest = *scores.last()?;
        Some(OwnScores { heads: self.heads, median: median(scores.iter().copied()), highest })
    }

    /// How many of its own heads score less than this.
    pub fn heads_below(&self, score: f64) -> usize {
        let scores = self.variation.iter().flat_map(|variation| &variation.scores);
        scores.filter(|&&own| own < score).count()
    }

    /// Where a shape departs from the mean.
    pub fn departure(&self, shape: &HeadShape) -> Departure {
        let size = enlargement(shape.volume);
        let offset = &shape.radii - self.mean_radii();
        let in_deviations = |variation: &Variation| {
            offset.iter().zip(&variation.spread).map(|(offset, spread)| offset / spread).collect()
        };
        Departure {
            surface: surface(&(&shape.radii * size)),
            millimetres: offset.iter().map(|offset| offset * size).collect(),
            deviations: self.variation.as_ref().map(in_deviations),
        }
    }

    pub(super) fn mean_radii(&self) -> Radii {
        Radii::from_column_slice(&self.mean)
    }

    /// The vault of this shape, at the mean volume.
    pub(super) fn vault(&self, radii: &Radii) -> Vault {
        let vault = Vault::new(surface(radii), Motion::identity());
        vault.scaled((self.volume / volume(vault.mesh())).cbrt())
    }
}
