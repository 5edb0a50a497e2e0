//! A choice of placements that keeps every limit but the coverage.

use calvaria_ip_model::{Model, Overlap, Piece, PieceId, Plan};

use super::candidates::{Candidates, for_each_face};

/// Whether one plan cannot hold both pieces: they are the same piece, or come from one region by
/// different cuts.
pub(crate) fn rivals(pieces: &[Piece], a: PieceId, b: usize) -> bool {
    let (own, other) = (pieces[a.index()], pieces[b]);
    a.index() == b || (own.region == other.region && own.cut != other.cut)
}

pub(crate) struct Packing<'a> {
    model: &'a Model<'a>,
    candidates: &'a Candidates,
    /// The model's limit, or a stricter one.
    overlap: Overlap,
    chosen: Vec<usize>,
    layers: Vec<u32>,
    /// The faces that can take no further layer.
    full: Vec<u64>,
    barred: Vec<bool>,
}

impl<'a> Packing<'a> {
    pub(crate) fn new(model: &'a Model<'a>, candidates: &'a Candidates, overlap: Overlap) -> Self {
        let faces = model.table().weights().len();
        Self {
            model,
            candidates,
            overlap,
            chosen: Vec::new(),
            layers: vec![0; faces],
            full: vec![0; faces.div_ceil(64)],
            barred: vec![false; model.table().pieces().len()],
        }
    }

    /// Some of the same placements, under the model's own overlap limit.
    pub(crate) fn retaining(&self, keep: impl Fn(usize) -> bool) -> Self {
        let mut rest = Self::new(self.model, self.candidates, self.model.overlap());
        self.chosen.iter().filter(|&&chosen| keep(chosen)).for_each(|&chosen| rest.add(chosen));
        rest
    }

    pub(crate) fn fits(&self, candidate: usize) -> bool {
        !self.barred[self.candidates.list[candidate].piece.index()]
            && self.candidates.cover(candidate).iter().zip(&self.full).all(|(a, b)| a & b == 0)
    }

    pub(crate) fn add(&mut self, candidate: usize) {
        self.chosen.push(candidate);
        for_each_face(self.candidates.cover(candidate), |face| {
            self.layers[face] += 1;
            let full = !self.overlap.allows(self.layers[face] + 1);
            self.full[face / 64] |= u64::from(full) << (face % 64);
        });
        let (pieces, piece) = (self.model.table().pieces(), self.candidates.list[candidate].piece);
        for (other, barred) in self.barred.iter_mut().enumerate() {
            *barred |= rivals(pieces, piece, other);
        }
    }

    /// Summed as the checker sums it, so that the two agree on a plan that just reaches.
    pub(crate) fn covered(&self) -> f64 {
        let faces = self.layers.iter().zip(self.model.table().weights());
        faces.filter(|(layers, _)| **layers > 0).fold(0.0, |sum, (_, weight)| sum + weight)
    }

    pub(crate) fn reaches(&self) -> bool {
        self.covered() >= self.model.required_weight()
    }

    pub(crate) fn cost(&self) -> f64 {
        self.chosen.iter().map(|&candidate| self.candidates.list[candidate].cost).sum()
    }

    pub(crate) fn plan(&self) -> Plan {
        self.chosen.iter().map(|&candidate| self.candidates.list[candidate].placement).collect()
    }

    /// While the coverage is short, adds the placement that earns most on the faces still bare.
    pub(crate) fn fill(&mut self, price: f64) {
        let weights = self.model.table().weights();
        let mut open: Vec<_> = (0..self.candidates.list.len()).filter(|&c| self.fits(c)).collect();
        while !self.reaches() {
            let gain = |&candidate: &usize| {
                let mut bare = 0.0;
                for_each_face(self.candidates.cover(candidate), |face| {
                    bare += if self.layers[face] == 0 { weights[face] } else { 0.0 };
                });
                (bare > 0.0)
                    .then(|| (price * bare - self.candidates.list[candidate].cost, candidate))
            };
            let Some((_, best)) = open.iter().filter_map(gain).max_by(|a, b| a.0.total_cmp(&b.0))
            else {
                return;
            };
            self.add(best);
            open.retain(|&candidate| self.fits(candidate));
        }
    }

    /// Drops the placements that the coverage does not need, dearest first.
    pub(crate) fn trim(&mut self) {
        let mut by_cost = self.chosen.clone();
        let list = &self.candidates.list;
        by_cost.sort_by(|&a, &b| list[b].cost.total_cmp(&list[a].cost));
        for spare in by_cost {
            let rest = self.retaining(|other| other != spare);
            if rest.reaches() {
                *self = rest;
            }
        }
    }
}
