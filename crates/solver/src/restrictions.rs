//! Branching decisions, and what they imply for each region.

use crate::bits;
use crate::packed::{Layout, PackedModel};

/// The most faces that one region can be required to cover: a signature is one `u32`.
pub(crate) const MAX_REQUIRED: usize = 32;

/// The question that a node branches on: does this region cover this face?
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Question {
    pub(crate) region: u32,
    pub(crate) face: u32,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Answer {
    Avoids,
    Covers,
}

pub(crate) const ANSWERS: [Answer; 2] = [Answer::Avoids, Answer::Covers];

#[derive(Clone, Copy, Debug)]
pub(crate) struct Decision {
    pub(crate) question: Question,
    pub(crate) answer: Answer,
}

/// The limits on one region's layout.
#[derive(Clone)]
pub(crate) struct Restriction {
    /// Faces that one of its pieces must cover.
    pub(crate) required: Vec<usize>,
    /// Faces that none may cover.
    pub(crate) avoided: Vec<u64>,
    /// Faces that at most one may cover.
    pub(crate) exclusive: Vec<u64>,
}

impl Restriction {
    /// One restriction for each region.
    pub(crate) fn all(packed: &PackedModel<'_>, decisions: &[Decision]) -> Vec<Self> {
        let free = Self {
            required: Vec::new(),
            avoided: vec![0; packed.words],
            exclusive: vec![if packed.layers == 1 { u64::MAX } else { 0 }; packed.words],
        };
        let mut all = vec![free; packed.regions.len()];
        let mut taken = vec![0; packed.faces];
        for &Decision { question: Question { region, face }, answer } in decisions {
            let (restriction, face) = (&mut all[region as usize], face as usize);
            match answer {
                Answer::Avoids => bits::insert(&mut restriction.avoided, face),
                Answer::Covers => {
                    restriction.required.push(face);
                    taken[face] += 1;
                }
            }
        }
        for (face, &taken) in taken.iter().enumerate().filter(|(_, taken)| **taken > 0) {
            for restriction in &mut all {
                let others = taken - u32::from(restriction.required.contains(&face));
                match packed.layers.saturating_sub(others) {
                    0 => bits::insert(&mut restriction.avoided, face),
                    1 => bits::insert(&mut restriction.exclusive, face),
                    _ => {}
                }
            }
        }
        all
    }

    /// Whether the search may still ask if this region covers the face.
    pub(crate) fn leaves_open(&self, face: usize) -> bool {
        self.required.len() < MAX_REQUIRED
            && !self.required.contains(&face)
            && !bits::contains(&self.avoided, face)
    }

    /// The required faces in a set, one bit each.
    #[inline(always)]
    pub(crate) fn signature(&self, set: &[u64]) -> u32 {
        self.required
            .iter()
            .fold(0, |signature, &face| signature << 1 | u32::from(bits::contains(set, face)))
    }

    pub(crate) fn full_signature(&self) -> u32 {
        ((1u64 << self.required.len()) - 1) as u32
    }

    /// What it adds to a reduced cost that a piece overlaps the faces `taken` by the region's other
    /// pieces. `None` if it may not, or if that is more than `room`.
    #[inline(always)]
    pub(crate) fn overlap(
        &self,
        prices: &[f32],
        cover: &[u64],
        taken: impl Iterator<Item = u64>,
        room: f64,
    ) -> Option<f64> {
        let mut sum = 0.0;
        for (index, ((word, taken), exclusive)) in
            cover.iter().zip(taken).zip(&self.exclusive).enumerate()
        {
            let shared = word & taken;
            if shared & exclusive != 0 {
                return None;
            }
            // A region is paid for a face once, however many of its pieces lie there.
            for face in bits::word_members(index, shared) {
                sum += f64::from(prices[face].max(0.0));
                if sum > room {
                    return None;
                }
            }
        }
        Some(sum)
    }

    pub(crate) fn admits(&self, packed: &PackedModel<'_>, layout: &Layout) -> bool {
        let covers = || layout.placements().map(|placement| packed.table.cover(placement));
        let clash = |a: &[u64], b: &[u64]| {
            a.iter().zip(b).zip(&self.exclusive).any(|((a, b), only)| a & b & only != 0)
        };
        covers().fold(0, |signature, cover| signature | self.signature(cover))
            == self.full_signature()
            && !covers().any(|cover| bits::meet(cover, &self.avoided))
            && !covers()
                .enumerate()
                .any(|(count, cover)| covers().take(count).any(|other| clash(cover, other)))
    }
}
