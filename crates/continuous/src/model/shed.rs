//! Leaves out whole pieces where there is bone to spare, and idle trims. No descent can do that.

use super::cover::Cover;
use super::penalties::sawing::Outline;
use super::{Objective, State};
use crate::design::Side;
use crate::{Design, Role};

impl<'a> Objective<'a> {
    /// Drops idle trims and the pieces that fit worst, one by one, while that lowers the energy.
    pub fn shed(&self, mut state: State<'a>) -> State<'a> {
        loop {
            let cover = &state.cover;
            let untrimmed =
                self.idle_trims(cover).into_iter().map(|trim| without_trim(cover, trim));
            let spared =
                self.spare_pieces(cover).into_iter().map(|piece| without_piece(cover, piece));
            let mut tries = untrimmed.chain(spared).map(|design| self.evaluate(design));
            match tries.find(|lighter| lighter.energy < state.energy) {
                Some(lighter) => state = lighter,
                None => return state,
            }
        }
    }

    /// The trims that would take off less if they were let.
    fn idle_trims(&self, cover: &Cover<'_>) -> Vec<Side> {
        let cuts = &cover.design.cuts;
        let outlines = (0..cover.shapes.len()).filter_map(|piece| Outline::new(self, cover, piece));
        let flaws = outlines.flat_map(|outline| outline.sides.iter().zip(outline.flaws(cuts)));
        flaws
            .filter(|(side, flaw)| cuts[side.cut].role == Role::Trim && *flaw > 0.0)
            .map(|(side, _)| *side)
            .collect()
    }

    /// The pieces that the coverage can do without, the furthest from the ideal first.
    fn spare_pieces(&self, cover: &Cover<'_>) -> Vec<usize> {
        let spare = (cover.coverage - self.aims.coverage) / 100.0 * self.lattice.wanted;
        let mut pieces: Vec<usize> =
            (0..cover.areas.len()).filter(|&piece| cover.areas[piece] < spare).collect();
        if pieces.is_empty() || cover.areas.len() == 1 || self.tables.bandeau.is_some() {
            return Vec::new();
        }
        let mut distances = vec![0.0; cover.areas.len()];
        for contact in &cover.contacts {
            distances[contact.piece] +=
                (contact.kept * contact.distance).sum() / cover.areas[contact.piece];
        }
        pieces.sort_by(|&a, &b| distances[b].total_cmp(&distances[a]));
        pieces
    }
}

fn without_piece(Cover { tables, design, .. }: &Cover<'_>, piece: usize) -> Design {
    let twin = tables.mirror.as_ref().and_then(|mirror| mirror.piece(design, piece));
    design.with(design.cuts.clone(), without(&design.placements, piece, twin)).tidied()
}

fn without_trim(Cover { tables, design, .. }: &Cover<'_>, trim: Side) -> Design {
    let twin = tables.mirror.as_ref().and_then(|mirror| Some(mirror.side(design, trim)?.cut));
    design.with(without(&design.cuts, trim.cut, twin), design.placements.clone())
}

fn without<T: Copy>(all: &[T], one: usize, twin: Option<usize>) -> Vec<T> {
    (0..all.len())
        .filter(|&index| index != one && Some(index) != twin)
        .map(|index| all[index])
        .collect()
}
