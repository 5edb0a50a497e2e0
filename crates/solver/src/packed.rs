//! The model as branch and price sees it: each region takes one layout.

use std::collections::BTreeMap;

use calvaria_ip_model::{FaceId, Model, Overlap, PieceId, PlacementId, Plan, Table};

use crate::simd::Simd;
use crate::{SolveError, bits};

/// The most pieces that one cut may give.
pub(crate) const MAX_PIECES: usize = 4;
const UNUSED: PlacementId = PlacementId(u32::MAX);

/// What one region does in a plan: placements of different pieces of one cut, or of the whole
/// region, or none. These are the columns of the master problem.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(crate) struct Layout {
    pub(crate) region: u32,
    placements: [PlacementId; MAX_PIECES],
}

impl Layout {
    pub(crate) fn empty(region: usize) -> Self {
        Self { region: region as u32, placements: [UNUSED; MAX_PIECES] }
    }

    pub(crate) fn new(region: usize, placements: impl Iterator<Item = PlacementId>) -> Self {
        let mut layout = Self::empty(region);
        for (slot, placement) in layout.placements.iter_mut().zip(placements) {
            *slot = placement;
        }
        layout.placements.sort_unstable();
        layout
    }

    pub(crate) fn region(&self) -> usize {
        self.region as usize
    }

    #[inline(always)]
    pub(crate) fn placements(&self) -> impl Iterator<Item = PlacementId> + use<> {
        self.placements.into_iter().take_while(|&placement| placement != UNUSED)
    }

    pub(crate) fn cost(&self, table: &Table) -> f64 {
        self.placements().map(|placement| table.cost(placement)).sum()
    }

    /// Adds the faces that it covers to a set.
    #[inline(always)]
    pub(crate) fn cover_into(&self, table: &Table, set: &mut [u64]) {
        self.placements().for_each(|placement| bits::unite(set, table.cover(placement)));
    }
}

pub(crate) fn plan_of(layouts: &[Layout]) -> Plan {
    layouts.iter().flat_map(Layout::placements).collect()
}

/// What a search minimises.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Goal {
    /// The model's objective.
    Cost,
    /// The weight left uncovered, to find a first plan or prove that there is none.
    Shortfall,
}

impl Goal {
    /// The highest price of weight that gives a valid bound.
    pub(crate) fn highest_price(self) -> f64 {
        match self {
            Self::Cost => f64::INFINITY,
            Self::Shortfall => 1.0,
        }
    }
}

pub(crate) struct PackedModel<'a> {
    pub(crate) model: &'a Model<'a>,
    pub(crate) table: &'a Table,
    pub(crate) faces: usize,
    pub(crate) words: usize,
    /// For each face, 0 where it is forbidden. Scaled to sum to `total`.
    pub(crate) weights: Vec<f64>,
    pub(crate) total: f64,
    pub(crate) required: f64,
    /// ω, or the most pieces that a plan can have if that is fewer.
    pub(crate) layers: u32,
    /// For each region, its cuts, and the whole region as one more; for each, its pieces.
    pub(crate) regions: Vec<Vec<Vec<PieceId>>>,
    /// No plan costs more.
    pub(crate) dearest: f64,
    pub(crate) simd: Simd,
}

impl<'a> PackedModel<'a> {
    pub(crate) fn new(model: &'a Model<'a>, simd: Simd) -> Result<Self, SolveError> {
        let table = model.table();
        let mut grouped = vec![BTreeMap::<_, Vec<_>>::new(); table.region_count()];
        for (id, piece) in (0..).map(PieceId).zip(table.pieces()) {
            grouped[piece.region.index()].entry(piece.cut).or_default().push(id);
        }
        let regions: Vec<Vec<Vec<_>>> =
            grouped.into_iter().map(|cuts| cuts.into_values().collect()).collect();
        if regions.iter().flatten().any(|pieces| pieces.len() > MAX_PIECES) {
            return Err(SolveError::TooLarge(format!(
                "branch and price takes at most {MAX_PIECES} pieces from one region: use the cbc solver"
            )));
        }
        let most = |of: &dyn Fn(PieceId) -> f64| -> f64 {
            let of_cut = |pieces: &Vec<PieceId>| pieces.iter().map(|&piece| of(piece)).sum();
            regions.iter().map(|cuts| cuts.iter().map(of_cut).fold(0.0, f64::max)).sum()
        };
        let dearest = most(&|piece| {
            let admitted = table.placements(piece).filter(|&p| model.admits(p));
            admitted.map(|p| table.cost(p)).fold(0.0, f64::max)
        });
        let pieces = (most(&|_| 1.0) as u32).max(1);
        let layers = match model.overlap() {
            Overlap::AtMost(limit) => limit.get().min(pieces),
            Overlap::Unlimited => pieces,
        };

        // About 1 for a piece, like the other coefficients of the master problem.
        let total = f64::from(pieces);
        let scale = total / model.allowed_weight().max(f64::MIN_POSITIVE.sqrt());
        let weight =
            |(face, weight): (FaceId, &f64)| if model.forbids(face) { 0.0 } else { weight * scale };
        let weights: Vec<_> = (0..).map(FaceId).zip(table.weights()).map(weight).collect();
        let (faces, required) = (weights.len(), model.required_weight() * scale);
        Ok(Self {
            model,
            table,
            faces,
            words: faces.div_ceil(64),
            weights,
            total,
            required,
            layers,
            regions,
            dearest,
            simd,
        })
    }

    /// The placements that stay off the sinus and cover something, by region, cut and piece.
    /// Every list of placements in the search keeps that order.
    pub(crate) fn placements(&self) -> Vec<PlacementId> {
        let pieces = self.regions.iter().flatten().flatten();
        pieces.flat_map(|&piece| self.placements_of(piece)).collect()
    }

    /// Those of one piece.
    pub(crate) fn placements_of(&self, piece: PieceId) -> impl Iterator<Item = PlacementId> {
        let useful = |&p: &PlacementId| {
            self.model.admits(p) && self.table.cover(p).iter().any(|&word| word != 0)
        };
        self.table.placements(piece).filter(useful)
    }

    #[inline(always)]
    pub(crate) fn weight_of(&self, set: &[u64]) -> f64 {
        bits::members(set).map(|face| self.weights[face]).sum()
    }

    /// Roughly how many faces a piece covers.
    pub(crate) fn faces_a_piece(&self) -> f32 {
        (self.faces as f32 / self.total as f32).max(4.0)
    }

    /// The weight that a goal's coverage row asks for.
    pub(crate) fn target(&self, goal: Goal) -> f64 {
        match goal {
            Goal::Cost => self.required,
            Goal::Shortfall => self.total,
        }
    }

    /// The number of pieces on each face.
    pub(crate) fn layers_of(&self, layouts: &[Layout]) -> Vec<u32> {
        let mut layers = vec![0; self.faces];
        for placement in layouts.iter().flat_map(Layout::placements) {
            bits::members(self.table.cover(placement)).for_each(|face| layers[face] += 1);
        }
        layers
    }
}
