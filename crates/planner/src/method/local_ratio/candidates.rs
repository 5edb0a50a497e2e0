//! The placements worth considering, in the order in which every run takes them.

use std::collections::HashMap;

use calvaria_ip_model::{Model, PieceId, PlacementId};

#[derive(Clone, Copy)]
pub(crate) struct Candidate {
    pub(crate) placement: PlacementId,
    pub(crate) piece: PieceId,
    pub(crate) cost: f64,
    /// The weight of its faces.
    pub(crate) weight: f64,
}

impl Candidate {
    pub(crate) fn profit(&self, price: f64) -> f64 {
        price * self.weight - self.cost
    }

    /// The price above which it earns something.
    pub(crate) fn break_even(&self) -> f64 {
        self.cost / self.weight
    }
}

/// Sorted by break-even price, so that those of positive profit come first at every price.
pub(crate) struct Candidates {
    pub(crate) list: Vec<Candidate>,
    /// Their covers, copied so that a run reads memory in order.
    covers: Vec<u64>,
    words: usize,
    /// The most faces under one placement: k.
    pub(crate) most_faces: u32,
    /// The most pieces that one cut frees: m.
    pub(crate) most_pieces: u32,
}

/// The positions of the bits that are set.
pub(crate) fn for_each_face(cover: &[u64], mut visit: impl FnMut(usize)) {
    for (index, mut word) in cover.iter().copied().enumerate() {
        while word != 0 {
            visit(64 * index + word.trailing_zeros() as usize);
            word &= word - 1;
        }
    }
}

pub(crate) fn sum_over(cover: &[u64], values: &[f64]) -> f64 {
    let mut sum = 0.0;
    for_each_face(cover, |face| sum += values[face]);
    sum
}

impl Candidates {
    pub(crate) fn new(model: &Model<'_>) -> Self {
        let table = model.table();
        let mut list = Vec::new();
        let mut freed = HashMap::new();
        for (piece, source) in (0..).map(PieceId).zip(table.pieces()) {
            *freed.entry((source.region, source.cut)).or_insert(0) += 1;
            let admitted = table.placements(piece).filter(|&placement| model.admits(placement));
            let all = admitted.map(|placement| Candidate {
                placement,
                piece,
                cost: table.cost(placement),
                weight: sum_over(table.cover(placement), table.weights()),
            });
            list.extend(all.filter(|candidate| candidate.weight > 0.0));
        }
        list.sort_by_cached_key(|candidate| candidate.break_even().abs().to_bits());
        let words = table.weights().len().div_ceil(64);
        let mut covers: Vec<u64> = Vec::with_capacity(words * list.len());
        list.iter().for_each(|candidate| covers.extend(table.cover(candidate.placement)));
        let faces = covers.chunks(words).map(|cover| cover.iter().map(|w| w.count_ones()).sum());
        let most_faces = faces.max().unwrap_or(0);
        let most_pieces = freed.into_values().max().unwrap_or(1);
        Self { list, covers, words, most_faces, most_pieces }
    }

    pub(crate) fn cover(&self, candidate: usize) -> &[u64] {
        &self.covers[candidate * self.words..][..self.words]
    }

    /// How many earn something at this price.
    pub(crate) fn earning(&self, price: f64) -> usize {
        self.list.partition_point(|candidate| candidate.break_even() < price)
    }
}
