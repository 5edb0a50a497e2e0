//! What stays the same through one sweep, and the measures that both of its looks take.

use super::catalogue::{Catalogue, OUTLOOK_TEMPERATURE};
use super::hole::overlaps;
use super::level::{Account, Board};
use super::map::{Map, SIDES};
use super::route::{Prospect, Route, without};
use crate::packed::PackedModel;
use crate::{bits, soft};

/// The penalty for a side of the frontier, times the faces of a piece.
const RAGGEDNESS: f32 = 17.0;
/// The share of a face's price that a waiting piece is expected to lose by overlapping there.
const OVERLAP_LOSS: f32 = 0.7;

pub(super) struct Terrain<'t> {
    pub(super) catalogue: &'t Catalogue,
    pub(super) route: &'t Route,
    pub(super) faces: Vec<Face>,
    pub(super) overlaps: bool,
    /// The most weight that may be given up.
    pub(super) most_bare: f32,
    /// The penalty for each side of the frontier, since a ragged one leaves gaps later.
    pub(super) raggedness: f32,
    /// The mean of the overlap penalties.
    pub(super) overlap_penalty: f32,
    /// What is left of a placement's odds for each face on which it would lie over another.
    pub(super) fading: Vec<f32>,
}

#[derive(Clone, Copy, Default)]
pub(super) struct Face {
    /// The face itself stands in for a neighbour that it lacks.
    pub(super) neighbours: [u32; SIDES],
    pub(super) weight: f32,
    pub(super) bare_penalty: f32,
    pub(super) overlap_penalty: f32,
}

impl<'t> Terrain<'t> {
    /// A near miss may lack the `tolerance` of weight.
    pub(super) fn new(
        packed: &PackedModel<'_>,
        map: &Map,
        catalogue: &'t Catalogue,
        route: &'t Route,
        tolerance: f32,
    ) -> Self {
        let Catalogue { hole, prices, .. } = catalogue;
        let face = |face: usize| Face {
            neighbours: std::array::from_fn(|side| {
                *map.neighbours(face).get(side).unwrap_or(&face) as u32
            }),
            weight: packed.weights[face] as f32,
            bare_penalty: prices.bare_penalty(packed, face),
            overlap_penalty: prices.faces[face].max(0.0),
        };
        let faces: Vec<_> = (0..packed.faces).map(face).collect();
        let penalties: f32 = route.faces.iter().map(|&face| faces[face].overlap_penalty).sum();
        let overlap_penalty = penalties / route.faces.len().max(1) as f32;
        let loss = OVERLAP_LOSS * overlap_penalty / OUTLOOK_TEMPERATURE;
        Self {
            catalogue,
            route,
            faces,
            overlaps: overlaps(packed),
            most_bare: hole.slack(packed) + tolerance,
            raggedness: RAGGEDNESS / packed.faces_a_piece(),
            overlap_penalty,
            fading: (0..=packed.faces).map(|shared| soft::exp(-loss * shared as f32)).collect(),
        }
    }

    /// The first position from this one on whose face is open, or the end of the route.
    #[inline(always)]
    pub(super) fn next_open(&self, board: &Board, mut position: usize) -> usize {
        let faces = &self.route.faces;
        while position < faces.len() && !bits::contains(&board.open, faces[position]) {
            position += 1;
        }
        position
    }

    /// The neighbours of a face that are in a set.
    #[inline(always)]
    pub(super) fn beside(&self, face: usize, set: &[u64]) -> i32 {
        let is_in = |&next: &u32| (next as usize != face) & bits::contains(set, next as usize);
        self.faces[face].neighbours.iter().map(|next| i32::from(is_in(next))).sum()
    }

    #[inline(always)]
    pub(super) fn leave_bare(&self, board: &mut Board, account: &mut Account, face: usize) {
        account.frontier += 2 * self.beside(face, &board.open) - SIDES as i32;
        account.bare += self.faces[face].weight;
        account.paid += self.faces[face].bare_penalty;
        bits::remove(&mut board.open, face);
        bits::insert(&mut board.full, face);
    }

    /// The change in the frontier from a candidate, if it lies on open faces only.
    #[inline(always)]
    pub(super) fn frontier_change(&self, board: &Board, candidate: usize, words: usize) -> i32 {
        let footprint = self.catalogue.footprint(candidate, words);
        let open = &board.open[..words];
        let beside = bits::common(footprint.touched, open) + bits::common(footprint.wedged, open);
        self.catalogue.candidates[candidate].closing + 2 * beside as i32
    }

    /// The number of faces on which a candidate would lie over a piece of this sweep.
    #[inline(always)]
    pub(super) fn overlap(&self, board: &Board, candidate: usize, words: usize) -> u32 {
        let cover = self.catalogue.footprint(candidate, words).cover;
        let first_open = &self.catalogue.hole.open[..words];
        let open = &board.open[..words];
        (0..words).map(|word| (cover[word] & first_open[word] & !open[word]).count_ones()).sum()
    }

    /// The account with a candidate laid on the board.
    #[inline(always)]
    pub(super) fn charged(
        &self,
        board: &Board,
        mut account: Account,
        candidate: usize,
        words: usize,
    ) -> Account {
        let own = &self.catalogue.candidates[candidate];
        account.paid += own.reduced;
        account.cost += own.cost;
        account.missing -= own.weight;
        account.frontier += self.frontier_change(board, candidate, words);
        if self.overlaps {
            let cover = self.catalogue.footprint(candidate, words).cover;
            let first_open = &self.catalogue.hole.open[..words];
            for (index, open) in board.open[..words].iter().enumerate() {
                for face in bits::word_members(index, cover[index] & first_open[index] & !open) {
                    account.paid += self.faces[face].overlap_penalty;
                    account.missing += self.faces[face].weight;
                    // It was counted as closed, like the candidate's other faces.
                    account.frontier += SIDES as i32 - 2 * self.beside(face, &board.open);
                    let shared = |&next: &u32| {
                        let next = next as usize;
                        (next != face)
                            & bits::contains(cover, next)
                            & bits::contains(first_open, next)
                            & !bits::contains(&board.open, next)
                    };
                    let sides = self.faces[face].neighbours.iter();
                    account.frontier -= sides.map(|next| i32::from(shared(next))).sum::<i32>();
                }
            }
        }
        account
    }

    /// The placements of a waiting piece that still fit, and its outlook with those alone.
    #[inline(always)]
    pub(super) fn room(
        &self,
        board: &Board,
        index: usize,
        position: usize,
        words: usize,
    ) -> Prospect {
        let shelf = &self.catalogue.shelves[index];
        let mut choice = self.route.prospect(index, position).choice;
        let later = self.route.later(position, words);
        let first_full = &self.catalogue.hole.full[..words];
        for (word, full) in board.full[..words].iter().enumerate() {
            // Without overlaps, the prospect already avoids the earlier faces.
            let doubtful = if self.overlaps { !first_full[word] } else { later[word] };
            for face in bits::word_members(word, full & doubtful) {
                choice = without(&choice, &shelf.on_face[face]);
            }
        }
        let mut odds = 0.0;
        for (word, &members) in choice.iter().enumerate() {
            for member in bits::word_members(word, members) {
                let mut own = shelf.odds[member];
                if self.overlaps {
                    let shared = self.overlap(board, shelf.candidates.start + member, words);
                    own *= self.fading[shared as usize];
                }
                odds += own;
            }
        }
        Prospect { choice, outlook: shelf.outlook(odds) }
    }
}
