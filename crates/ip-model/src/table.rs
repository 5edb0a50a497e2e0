//! The placement table: the parameters w, d and a of §2.1.1.

use crate::{CutId, FaceId, PieceId, PlacementId, RegionId};

/// Where a piece comes from.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Piece {
    /// The region whose bone it is.
    pub region: RegionId,
    /// The cut that frees it; `None` for the whole region.
    pub cut: Option<CutId>,
}

/// The site and rotation of a placement, numbered by whoever built the table.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Pose(pub u32);

/// The flat arrays of a [`Table`].
#[derive(Clone, Debug, Default, PartialEq)]
pub struct TableParts {
    /// The weight a of each face.
    pub weights: Vec<f64>,
    /// All pieces. A cut lies in one region, and a region has at most one whole piece.
    pub pieces: Vec<Piece>,
    /// The placements of piece `p` are `starts[p]..starts[p + 1]`.
    pub starts: Vec<u32>,
    /// The cost w of each placement.
    pub costs: Vec<f32>,
    /// The cover d: for each placement, one bit a face, padded to whole words.
    pub covers: Vec<u64>,
    /// The pose of each placement.
    pub poses: Vec<Pose>,
}

/// Why some arrays do not make a table.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
pub enum TableError {
    /// The lengths or the piece boundaries do not fit together.
    #[error("the arrays of the placement table do not fit together")]
    Shape,
    /// There is no face, or a weight is not positive and finite.
    #[error("the placement table needs at least one face, and a positive weight for each")]
    Weight,
    /// A cost is negative or not finite.
    #[error("placement {0} has a cost that is negative or not finite")]
    Cost(PlacementId),
    /// A cover has a bit beyond the last face.
    #[error("placement {0} covers a face that does not exist")]
    Cover(PlacementId),
    /// A cut spans two regions, or a region has two whole pieces.
    #[error("piece {0} repeats a whole region or shares its cut with another region")]
    Piece(PieceId),
}

/// A cost and a set of faces for each placement. Built once for a skull and shared by its cells.
#[derive(Clone, Debug, PartialEq)]
pub struct Table {
    parts: TableParts,
    words: usize,
}

impl Table {
    /// Validates the arrays.
    pub fn new(parts: TableParts) -> Result<Self, TableError> {
        let TableParts { weights, pieces, starts, costs, covers, poses } = &parts;
        if weights.is_empty() || !weights.iter().all(|a| a.is_finite() && *a > 0.0) {
            return Err(TableError::Weight);
        }
        let words = weights.len().div_ceil(64);
        let fits = starts.len() == pieces.len() + 1
            && starts[0] == 0
            && starts.is_sorted()
            && starts[pieces.len()] as usize == costs.len()
            && poses.len() == costs.len()
            && covers.len() == costs.len() * words;
        if !fits {
            return Err(TableError::Shape);
        }
        if let Some(bad) = costs.iter().position(|w| !w.is_finite() || *w < 0.0) {
            return Err(TableError::Cost(PlacementId(bad as u32)));
        }
        let padding = !(u64::MAX >> (words * 64 - weights.len()));
        if let Some(bad) = covers.chunks_exact(words).position(|c| c[words - 1] & padding != 0) {
            return Err(TableError::Cover(PlacementId(bad as u32)));
        }
        let mut cut_regions = std::collections::HashMap::new();
        let mut whole_regions = std::collections::HashSet::new();
        let bad = pieces.iter().position(|piece| match piece.cut {
            Some(cut) => *cut_regions.entry(cut).or_insert(piece.region) != piece.region,
            None => !whole_regions.insert(piece.region),
        });
        match bad {
            Some(piece) => Err(TableError::Piece(PieceId(piece as u32))),
            None => Ok(Self { parts, words }),
        }
    }

    /// The same placements at other costs. Fails if a cost is negative or not finite.
    pub fn repriced(&self, cost: impl Fn(PlacementId) -> f64) -> Result<Self, TableError> {
        let placements = (0..self.placement_count() as u32).map(PlacementId);
        let costs = placements.map(|placement| cost(placement) as f32).collect();
        Self::new(TableParts { costs, ..self.parts.clone() })
    }

    /// The flat arrays.
    pub fn parts(&self) -> &TableParts {
        &self.parts
    }

    /// The weight of each face.
    pub fn weights(&self) -> &[f64] {
        &self.parts.weights
    }

    /// All pieces, by [`PieceId`].
    pub fn pieces(&self) -> &[Piece] {
        &self.parts.pieces
    }

    /// The number of regions: one more than the highest that has a piece.
    pub fn region_count(&self) -> usize {
        self.pieces().iter().map(|p| p.region.index() + 1).max().unwrap_or(0)
    }

    /// The number of placements.
    pub fn placement_count(&self) -> usize {
        self.parts.costs.len()
    }

    /// The placements of one piece.
    pub fn placements(&self, piece: PieceId) -> impl Iterator<Item = PlacementId> + use<> {
        (self.parts.starts[piece.index()]..self.parts.starts[piece.index() + 1]).map(PlacementId)
    }

    /// The piece that a placement places.
    pub fn piece_of(&self, placement: PlacementId) -> PieceId {
        PieceId(self.parts.starts.partition_point(|&start| start <= placement.0) as u32 - 1)
    }

    /// The cost w of a placement.
    #[inline]
    pub fn cost(&self, placement: PlacementId) -> f64 {
        f64::from(self.parts.costs[placement.index()])
    }

    /// The site and rotation of a placement.
    pub fn pose(&self, placement: PlacementId) -> Pose {
        self.parts.poses[placement.index()]
    }

    /// The cover of a placement: face `g` is bit `g % 64` of word `g / 64`.
    #[inline]
    pub fn cover(&self, placement: PlacementId) -> &[u64] {
        &self.parts.covers[placement.index() * self.words..][..self.words]
    }

    /// The faces that a placement covers, ascending.
    pub fn faces(&self, placement: PlacementId) -> impl Iterator<Item = FaceId> {
        self.cover(placement).iter().enumerate().flat_map(|(index, &word)| {
            let rests = std::iter::successors(Some(word), |rest| Some(rest & rest.wrapping_sub(1)));
            rests
                .take_while(|&rest| rest != 0)
                .map(move |rest| FaceId(index as u32 * 64 + rest.trailing_zeros()))
        })
    }
}
