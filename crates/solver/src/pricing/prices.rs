//! Lagrange multipliers, and the part of the Lagrangian bound that does not depend on layouts.

use crate::packed::{Goal, PackedModel};

/// Any such prices give a valid bound; the master problem only finds good ones.
#[derive(Clone, Debug)]
pub(crate) struct Prices {
    /// What a region earns for covering each face, padded to whole words. A negative value is
    /// charged for every piece on the face; a positive one is paid once.
    pub(crate) faces: Vec<f32>,
    /// The multiplier λ ≥ 0 of the coverage constraint.
    pub(crate) coverage: f64,
}

impl Prices {
    /// The same price for each unit of weight everywhere.
    pub(crate) fn uniform(packed: &PackedModel<'_>, price: f64) -> Self {
        let mut faces: Vec<_> =
            packed.weights.iter().map(|weight| (price * weight) as f32).collect();
        faces.resize(64 * packed.words, 0.0);
        Self { faces, coverage: price }
    }

    /// The point this share of the way to `other`.
    pub(crate) fn towards(&self, other: &Self, share: f64) -> Self {
        let mix = |a: f64, b: f64| a + share * (b - a);
        let faces = self.faces.iter().zip(&other.faces);
        Self {
            faces: faces.map(|(&a, &b)| mix(a.into(), b.into()) as f32).collect(),
            coverage: mix(self.coverage, other.coverage),
        }
    }

    /// Every plan's value is at least this plus the reduced costs of its layouts, as single
    /// precision computes them with the given relative error.
    pub(crate) fn constant(&self, packed: &PackedModel<'_>, goal: Goal, error: f64) -> f64 {
        let layers = f64::from(packed.layers);
        let (mut faces, mut size) = (0.0, 0.0);
        for (&price, weight) in self.faces.iter().zip(&packed.weights) {
            let price = f64::from(price);
            faces += (price.min(layers * price) - self.coverage * weight).min(0.0);
            size += layers * price.abs();
        }
        self.coverage * packed.target(goal) + faces - error * size
    }
}
