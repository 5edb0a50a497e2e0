//! What is left to do when some placements of a plan are kept.

use calvaria_ip_model::{FaceId, PieceId, PlacementId};

use crate::bits;
use crate::packed::PackedModel;

#[derive(Clone)]
pub(super) struct Hole {
    pub(super) kept: Vec<PlacementId>,
    /// The faces that still want a piece.
    pub(super) open: Vec<u64>,
    /// The faces that take no more pieces.
    pub(super) full: Vec<u64>,
    /// The weight still to cover.
    pub(super) missing: f32,
}

/// Whether a sweep may lay a second piece on a face. It never lays a third.
pub(super) fn overlaps(packed: &PackedModel<'_>) -> bool {
    packed.layers > 1
}

impl Hole {
    pub(super) fn around(packed: &PackedModel<'_>, kept: Vec<PlacementId>) -> Self {
        let mut covered = vec![0; packed.words];
        let mut full = vec![0; packed.words];
        for &placement in &kept {
            for face in bits::members(packed.table.cover(placement)) {
                if !overlaps(packed) || bits::contains(&covered, face) {
                    bits::insert(&mut full, face);
                }
                bits::insert(&mut covered, face);
            }
        }
        let mut open = vec![0; packed.words];
        for face in 0..packed.faces {
            if !bits::contains(&covered, face) && !packed.model.forbids(FaceId(face as u32)) {
                bits::insert(&mut open, face);
            }
        }
        let missing = (packed.required - packed.weight_of(&covered)) as f32;
        Self { kept, open, full, missing }
    }

    /// Whether a piece can join the kept ones: it is not among them, nor of another cut.
    pub(super) fn admits(&self, packed: &PackedModel<'_>, piece: PieceId) -> bool {
        let pieces = packed.table.pieces();
        let own = pieces[piece.index()];
        self.kept.iter().map(|&placement| packed.table.piece_of(placement)).all(|kept| {
            let other = pieces[kept.index()];
            kept != piece && (other.region != own.region || other.cut == own.cut)
        })
    }

    /// The weight that may stay bare. It is negative if too little is open.
    pub(super) fn slack(&self, packed: &PackedModel<'_>) -> f32 {
        packed.weight_of(&self.open) as f32 - self.missing
    }
}
