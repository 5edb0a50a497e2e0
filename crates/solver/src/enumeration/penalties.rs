//! What bare and shared faces cost, rounded down to whole units, which can only let more through.

use super::faces::{Faces, Weights};
use crate::matrix::OverlapPenalty;
use crate::packed::PackedModel;
use crate::pricing::Prices;

pub(super) struct FacePenalties<const WORDS: usize> {
    pub(super) bare: Weights<WORDS>,
    pub(super) overlap: Weights<WORDS>,
    /// Faces on which an overlap costs at least `least_overlap`, which the sieve charges.
    pub(super) sieved: Faces<WORDS>,
    pub(super) least_overlap: OverlapPenalty,
    pub(super) unit: f64,
}

impl<const WORDS: usize> FacePenalties<WORDS> {
    pub(super) fn new(packed: &PackedModel<'_>, prices: &Prices, gap: f64) -> Self {
        let price = |face: usize| f64::from(prices.faces[face]);
        let bare = |face: usize| {
            prices.coverage * packed.weights[face]
                - price(face).min(price(face) * f64::from(packed.layers))
        };
        let overlap = |face: usize| if packed.layers > 1 { price(face) } else { 0.0 };
        let largest =
            (0..packed.faces).map(|face| bare(face).max(overlap(face))).fold(0.0, f64::max);
        let unit = (largest.min(gap) / 255.0).max(gap * 1e-6).max(f64::MIN_POSITIVE);
        // The cast rounds down, and saturates at both ends.
        let units = |charge: f64| (charge / unit) as u8;
        let overlaps: Vec<_> = (0..packed.faces).map(|face| units(overlap(face))).collect();
        let faces_from = |penalty: u8| {
            let charges = overlaps.iter().enumerate();
            charges.filter_map(move |(face, &charge)| (charge >= penalty).then_some(face))
        };
        // The sieve charges one penalty for all faces; this one catches the most.
        let penalty = (0..=255)
            .step_by(5)
            .max_by_key(|&penalty| usize::from(penalty) * faces_from(penalty).count().pow(2))
            .unwrap_or(0);

        Self {
            bare: Weights::new((0..packed.faces).map(|face| units(bare(face)))),
            overlap: Weights::new(overlaps.iter().copied()),
            sieved: if packed.layers == 1 { !Faces::NONE } else { Faces::of(faces_from(penalty)) },
            least_overlap: if packed.layers == 1 {
                OverlapPenalty::Prohibitive
            } else {
                OverlapPenalty::Each(penalty.into())
            },
            unit,
        }
    }
}
