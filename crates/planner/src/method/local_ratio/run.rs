//! One run of local ratio, at one price and one α.
//!
//! A step on placement Ĩ with profit δ left charges δ to every placement of a rival piece, and
//! αδ/ω to each face of Ĩ. A placement owes what its piece and its faces have been charged, so it
//! costs one pass over its own faces however many others overlap it.
//!
//! A feasible choice holds at most m rivals of Ĩ and ω layers on each of k faces, so the step is
//! worth at most (m + kα)δ to it. A choice that has Ĩ or cannot take it holds a rival or fills one
//! of its faces, and so earns at least min(1, α)δ.

use std::collections::BTreeMap;

use calvaria_ip_model::{Model, Overlap};
use calvaria_local_ratio::engine::{Decomposition, local_ratio};

use super::candidates::{Candidates, for_each_face, sum_over};
use super::packing::{Packing, rivals};
use crate::Certificate;

/// Far more than the relative error of the sums behind a bound.
pub(crate) const ROUNDING: f64 = 1e-10;

struct Charges<'a> {
    model: &'a Model<'a>,
    candidates: &'a Candidates,
    price: f64,
    alpha: f64,
    omega: Overlap,
    on_piece: Vec<f64>,
    on_face: Vec<f64>,
    packing: Packing<'a>,
}

impl Charges<'_> {
    /// ω, where there is a limit.
    fn layers(&self) -> Option<f64> {
        match self.omega {
            Overlap::AtMost(limit) => Some(limit.get().into()),
            Overlap::Unlimited => None,
        }
    }

    /// A choice pays each face's charge at most ω times, and what is left of its profit is at
    /// most that of the best cut of each region with each piece at its best. This holds for any
    /// charges, and for a run's own it is no more than the sum of (m + kα)δ.
    fn upper_bound(&self) -> f64 {
        let pieces = self.model.table().pieces();
        let mut best = vec![0.0f64; pieces.len()];
        let earning = &self.candidates.list[..self.candidates.earning(self.price)];
        for (position, candidate) in earning.iter().enumerate() {
            let (profit, best) = (candidate.profit(self.price), &mut best[candidate.piece.index()]);
            if profit > *best {
                *best = best.max(profit - sum_over(self.candidates.cover(position), &self.on_face));
            }
        }
        let mut by_cut = BTreeMap::new();
        for (piece, best) in pieces.iter().zip(best) {
            *by_cut.entry((piece.region, piece.cut)).or_insert(0.0) += best;
        }
        let mut by_region = vec![0.0f64; self.model.table().region_count()];
        for ((region, _), sum) in by_cut {
            by_region[region.index()] = by_region[region.index()].max(sum);
        }
        let faces = self.layers().unwrap_or(0.0) * self.on_face.iter().sum::<f64>();
        let bound = faces + by_region.iter().sum::<f64>();
        // Profits are differences, so their error goes with the revenue and not with themselves.
        let placed = by_region.len() as f64 * f64::from(self.candidates.most_pieces);
        bound + ROUNDING * (bound + placed * self.price * self.model.allowed_weight())
    }
}

impl Decomposition for Charges<'_> {
    type Share = f64;

    fn take(&mut self, position: usize) -> Option<f64> {
        let (candidate, cover) = (self.candidates.list[position], self.candidates.cover(position));
        let left = candidate.profit(self.price) - self.on_piece[candidate.piece.index()];
        let left = (left > 0.0).then(|| left - sum_over(cover, &self.on_face))?;
        if left <= 0.0 {
            return None;
        }
        let charge = self.layers().map_or(0.0, |layers| self.alpha * left / layers);
        for_each_face(cover, |face| self.on_face[face] += charge);
        for (other, owed) in self.on_piece.iter_mut().enumerate() {
            if rivals(self.model.table().pieces(), candidate.piece, other) {
                *owed += left;
            }
        }
        Some(left)
    }

    fn admit(&mut self, position: usize) -> bool {
        let fits = self.packing.fits(position);
        if fits {
            self.packing.add(position);
        }
        fits
    }
}

pub(crate) fn run<'a>(
    model: &'a Model<'a>,
    candidates: &'a Candidates,
    omega: Overlap,
    price: f64,
    alpha: f64,
) -> (Packing<'a>, Certificate) {
    let mut charges = Charges {
        model,
        candidates,
        price,
        alpha,
        omega,
        on_piece: vec![0.0; model.table().pieces().len()],
        on_face: vec![0.0; model.table().weights().len()],
        packing: Packing::new(model, candidates, omega),
    };
    let chosen = local_ratio(&mut charges, 0..candidates.earning(price)).chosen;
    let pieces = f64::from(candidates.most_pieces);
    let certificate = Certificate {
        price,
        alpha,
        omega,
        profit: chosen.iter().fold(0.0, |sum, &c| sum + candidates.list[c].profit(price)),
        upper_bound: charges.upper_bound(),
        ratio: match charges.layers() {
            Some(_) => alpha.min(1.0) / (pieces + alpha * f64::from(candidates.most_faces)),
            None => 1.0 / pieces,
        },
    };
    (charges.packing.retaining(|_| true), certificate)
}
