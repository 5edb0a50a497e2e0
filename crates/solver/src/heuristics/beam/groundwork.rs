//! What all sweeps of a solve start from. It is made once, when the first is due.

use super::catalogue::{Catalogue, SHELF};
use super::hole::Hole;
use super::map::Map;
use super::smoothing::SmoothPrices;
use super::stock::{Selection, Stock};
use crate::heuristics::Core;
use crate::packed::PackedModel;
use crate::search::Shared;

/// The temperature is this share of the gap for each piece of a plan. Where plans are far above
/// the bound, or there is none yet, having many ways to go on matters more than their cost.
const WARMTH: f64 = 0.16;
/// The least and the most that the gap is taken to be, as multiples of the bound.
const NARROWEST_GAP: f64 = 0.25;
const WIDEST_GAP: f64 = 1.05;
/// The memory for the stock, and for a catalogue's tables by piece and face.
const STOCK_BYTES: usize = 16 << 20;
const PIECES_TIMES_FACES: usize = 150_000;
/// Steps on the prices, and the placements of each piece that they look at.
const STEPS: usize = 120;
const PLACEMENTS_SMOOTHED: usize = 100;
/// Placements further above their region's best layout are left out, in units of the temperature.
const EXCESS: f32 = 18.0;

pub(crate) struct Groundwork {
    /// The unit of the beam search's costs.
    pub(super) temperature: f64,
    pub(super) map: Map,
    pub(super) stock: Stock,
    /// For sweeps of the whole ideal.
    pub(super) catalogue: Catalogue,
    pub(super) work: u64,
}

pub(super) fn selection(packed: &PackedModel<'_>, placements_a_piece: usize) -> Selection {
    Selection { pieces: PIECES_TIMES_FACES / packed.faces, placements_a_piece, excess: EXCESS }
}

impl Groundwork {
    /// Begins at the core's prices. The `bound` on the cost gives the scale.
    pub(crate) fn new(shared: &Shared<'_>, core: &Core, bound: f64) -> Self {
        let packed = shared.packed;
        let scale = bound.max(1e-3 * packed.dearest).max(1e-30);
        let gap = shared.incumbents.best().map_or(WIDEST_GAP, |best| best / scale - 1.0);
        let temperature = WARMTH * gap.clamp(NARROWEST_GAP, WIDEST_GAP) * scale / packed.total;
        let scaled = |price: f64| (price / temperature).clamp(-1e3, 1e3) as f32;
        let hole = Hole::around(packed, Vec::new());
        let mut prices = SmoothPrices {
            faces: core.prices.faces.iter().map(|&price| scaled(price.into())).collect(),
            weight: scaled(core.prices.coverage),
        }
        .within(&hole);
        let count =
            (STOCK_BYTES / (8 * packed.words + 8) / packed.table.pieces().len().max(1)).max(1);
        let stock = Stock::of_table(packed, temperature, &prices.faces, count);
        let mut work = (4 * packed.words * packed.table.placement_count()) as u64;
        let few =
            stock.shortlist(packed, &hole, &prices.faces, selection(packed, PLACEMENTS_SMOOTHED));
        work += prices.improve(shared, &few, &hole, STEPS);
        let map = Map::new(packed);
        let shortlist = stock.shortlist(packed, &hole, &prices.faces, selection(packed, SHELF));
        let catalogue = Catalogue::new(packed, &map, &shortlist, hole, prices);
        Self { temperature, map, stock, catalogue, work }
    }
}
