//! How a library's heads differ from their mean.

use serde::{Deserialize, Serialize};

use super::components::{Components, Part, mode_count, score};
use super::shape::{Radii, product, ray_count};

/// No length in a library is more than this, in mm.
pub(super) const LONGEST: f64 = 500.0;
const PRECISION: f64 = 1000.0;

/// Lengths are in mm, at the common volume.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub(super) struct Variation {
    /// Each head's score by all the others, ascending.
    pub scores: Vec<f64>,
    /// The standard deviation of each radius.
    pub spread: Vec<f64>,
    /// The deviation of the largest component that is not among the modes.
    rest: f64,
    pub modes: Vec<Mode>,
}

/// One principal component.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub(super) struct Mode {
    pub deviation: f64,
    /// How it moves each radius, with a mean square of 1.
    pattern: Vec<f64>,
}

impl Mode {
    pub fn pattern(&self) -> Radii {
        Radii::from_column_slice(&self.pattern)
    }
}

/// Rounded here and not on writing, so that a library is the same before and after it is stored.
fn round(value: f64) -> f64 {
    (value * PRECISION).round() / PRECISION + 0.0
}

pub(super) fn rounded(values: &Radii) -> Vec<f64> {
    values.iter().copied().map(round).collect()
}

pub(super) fn median(values: impl IntoIterator<Item = f64>) -> f64 {
    let mut values = Vec::from_iter(values);
    values.sort_by(f64::total_cmp);
    values[(values.len() - 1) / 2].midpoint(values[values.len() / 2])
}

impl Variation {
    pub fn of(shapes: &[&Radii]) -> Self {
        let components = Components::of(shapes);
        let count = mode_count(shapes.len());
        let mut scores: Vec<f64> =
            (0..shapes.len()).map(|head| round(components.score_left_out(head, count))).collect();
        // Their order would tell which head is which.
        scores.sort_by(f64::total_cmp);
        let mode = |mode| Mode {
            deviation: round(components.deviation(mode)),
            pattern: rounded(&components.pattern(mode)),
        };
        Self {
            scores,
            spread: rounded(&components.spread()),
            rest: round(components.deviation(count)),
            modes: (0..count).map(mode).collect(),
        }
    }

    /// Of a head that lies `offset` from the mean.
    pub fn score(&self, offset: &Radii) -> f64 {
        let parts = self.modes.iter().map(|mode| Part {
            amount: product(offset, &mode.pattern()),
            deviation: mode.deviation,
        });
        score(parts, product(offset, offset), self.rest)
    }

    /// Whether these numbers could have come from so many heads.
    pub fn is_sound(&self, heads: usize) -> bool {
        let is_length = |value: &f64| (1.0 / PRECISION..=LONGEST).contains(value);
        let is_mode = |mode: &Mode| {
            let is_unit = |square: f64| square == 0.0 || (square - 1.0).abs() < 0.01;
            is_length(&mode.deviation)
                && mode.pattern.len() == ray_count()
                && is_unit(product(&mode.pattern(), &mode.pattern()))
        };
        self.scores.len() == heads
            && self.scores.is_sorted()
            && self.spread.len() == ray_count()
            && self.spread.iter().chain([&self.rest]).all(is_length)
            && (1..heads).contains(&self.modes.len())
            && self.modes.iter().all(is_mode)
    }
}
