//! Tiles the ideal from one side to the other with a beam search, and then parts of the best tilings
//! again. This finds plans where the bone barely suffices, and a region cannot move alone.

mod branching;
mod catalogue;
mod finds;
mod groundwork;
mod hole;
mod level;
mod map;
mod pool;
mod route;
mod smoothing;
mod stock;
mod sweep;
mod terrain;
#[cfg(test)]
mod tests;

use calvaria_ip_model::{PlacementId, Plan};
use catalogue::Catalogue;
use finds::{Finds, ROUNDING};
pub(crate) use groundwork::Groundwork;
use groundwork::selection;
use hole::Hole;
use pool::{Pool, Tiling};
use route::Route;
use stock::Selection;
use sweep::Sweep;
use terrain::Terrain;

use crate::budgets::SECOND;
use crate::search::Shared;
use crate::{Beam, bits};

/// The states kept on a level, in a sweep of the whole ideal and in one of a hole.
const WIDTH: usize = 500;
const HOLE_WIDTH: usize = 400;
/// The first grows by so many for each second of such sweeps, up to a limit.
const WIDENING: f64 = 200.0;
const WIDEST: usize = 4000;
/// The share of the work that goes to sweeps of the whole ideal.
const FRESH: f64 = 0.35;
/// Steps on the prices in a hole.
const HOLE_STEPS: usize = 8;
/// The placements of each piece that a hole is swept with, and how far above the best they may be.
const HOLE_PLACEMENTS: usize = 96;
const HOLE_EXCESS: f32 = 16.0;
/// The share of the pieces that are lifted, at least and at most.
const LEAST_LIFTED: f32 = 0.4;
const MOST_LIFTED: f32 = 0.8;
/// The share of holes from which whole regions are lifted, so that their cuts can change.
const WHOLE_REGIONS: f32 = 0.4;
/// A near miss pays a multiple of the price of weight for what it lacks: the pressure. That rises
/// while near misses lead the pool, and falls while plans do.
const LEAST_PRESSURE: f32 = 1.0;
const MOST_PRESSURE: f32 = 20.0;
const PRESSURE_RISE: f32 = 0.03;
const PRESSURE_FALL: f32 = 0.05;
/// The share of sweeps that seek plans only, so that near misses cannot crowd them out of the beam.
const STRICT: f32 = 0.4;
/// In the others, a near miss may lack this share of all weight more than the widest tiling so far.
const TOLERANCE: f32 = 0.008;

/// Tells sequences apart, but for rare chance.
#[inline(always)]
fn fingerprint(words: impl Iterator<Item = u64>) -> u64 {
    /// 2⁶⁴ over the golden ratio.
    const SCATTER: u64 = 0x9e37_79b9_7f4a_7c15;
    words.fold(0, |hash, word| (hash.rotate_left(29) ^ word).wrapping_mul(SCATTER))
}

pub(crate) struct BeamSearch<'a> {
    shared: &'a Shared<'a>,
    random: fastrand::Rng,
    pool: Pool,
    pressure: f32,
    /// The work on the groundwork, on sweeps of the whole ideal, and on holes.
    first_work: u64,
    fresh_work: u64,
    hole_work: u64,
}

impl<'a> BeamSearch<'a> {
    pub(crate) fn new(shared: &'a Shared<'a>, seed: u64) -> Self {
        Self {
            shared,
            random: fastrand::Rng::with_seed(seed),
            pool: Pool::default(),
            pressure: LEAST_PRESSURE,
            first_work: 0,
            fresh_work: 0,
            hole_work: 0,
        }
    }

    pub(crate) fn work(&self) -> u64 {
        self.first_work + self.fresh_work + self.hole_work
    }

    /// One sweep.
    pub(crate) fn advance(&mut self, ground: &Groundwork) {
        let shared = self.shared;
        self.first_work = ground.work;
        for scored in shared.incumbents.elite() {
            self.keep(ground, scored.plan);
        }
        let fresh_allowance = FRESH * (self.fresh_work + self.hole_work) as f64;
        let fresh_is_due =
            shared.techniques.beam == Beam::Whole || self.fresh_work as f64 <= fresh_allowance;
        let origin = if fresh_is_due { None } else { self.pool.draw(self.shortfall_price(ground)) };
        match origin {
            Some(origin) => {
                let change = if origin.missing > 0.0 { PRESSURE_RISE } else { -PRESSURE_FALL };
                self.pressure =
                    (self.pressure * (1.0 + change)).clamp(LEAST_PRESSURE, MOST_PRESSURE);
                self.hole_work += self.sweep_hole(ground, &origin);
            }
            None => {
                // Narrow sweeps find a first plan soonest, and wide ones a better plan later.
                let width =
                    (WIDTH + (WIDENING * self.fresh_work as f64 / SECOND) as usize).min(WIDEST);
                self.fresh_work += self.sweep(ground, &ground.catalogue, width, f32::INFINITY);
            }
        }
    }

    fn shortfall_price(&self, ground: &Groundwork) -> f32 {
        self.pressure * ground.catalogue.prices.weight
    }

    fn keep(&mut self, ground: &Groundwork, plan: Plan) {
        let packed = self.shared.packed;
        let tiling = Tiling {
            cost: self.cost(ground, plan.placements()),
            missing: Hole::around(packed, plan.placements().to_vec()).missing.max(0.0),
            plan,
            tries: 0,
        };
        self.pool.offer(tiling, self.shortfall_price(ground));
    }

    fn cost(&self, ground: &Groundwork, placements: &[PlacementId]) -> f32 {
        let costs = placements.iter().map(|&placement| self.shared.packed.table.cost(placement));
        (costs.sum::<f64>() / ground.temperature) as f32
    }

    /// Lifts the pieces round a random face, and sweeps what they leave. Returns the work done.
    fn sweep_hole(&mut self, ground: &Groundwork, origin: &Tiling) -> u64 {
        let packed = self.shared.packed;
        let table = packed.table;
        let distances = ground.map.distances(self.random.usize(..packed.faces));
        let remoteness = |placement: &PlacementId| {
            let cover = table.cover(*placement);
            bits::members(cover).map(|face| distances[face]).sum::<f32>()
                / bits::count(cover) as f32
        };
        let mut kept = origin.plan.placements().to_vec();
        kept.sort_by(|a, b| remoteness(b).total_cmp(&remoteness(a)));
        let share = LEAST_LIFTED + (MOST_LIFTED - LEAST_LIFTED) * self.random.f32();
        let staying = ((1.0 - share) * kept.len() as f32).round() as usize;
        let whole_regions = self.random.f32() < WHOLE_REGIONS;
        let region = |placement| table.pieces()[table.piece_of(placement).index()].region;
        while kept.len() > staying
            && let Some(nearest) = kept.pop()
        {
            kept.retain(|&other| !whole_regions || region(other) != region(nearest));
        }
        let lifted_cost = origin.cost - self.cost(ground, &kept);

        let hole = Hole::around(packed, kept);
        let mut prices = ground.catalogue.prices.within(&hole);
        let selection = Selection { excess: HOLE_EXCESS, ..selection(packed, HOLE_PLACEMENTS) };
        let shortlist = ground.stock.shortlist(packed, &hole, &prices.faces, selection);
        let mut work = (ground.stock.len() * packed.words / 2 + 150 * shortlist.len()) as u64;
        work += prices.improve(self.shared, &shortlist, &hole, HOLE_STEPS);
        let catalogue = Catalogue::new(packed, &ground.map, &shortlist, hole, prices);
        work + self.sweep(ground, &catalogue, HOLE_WIDTH, lifted_cost)
    }

    /// Sweeps from a random point of the rim. Returns the work done.
    fn sweep(
        &mut self,
        ground: &Groundwork,
        catalogue: &Catalogue,
        width: usize,
        lifted_cost: f32,
    ) -> u64 {
        let Shared { packed, incumbents, .. } = self.shared;
        let least_missing = (packed.required - incumbents.widest().weight).max(0.0);
        let lenient = least_missing as f32 + TOLERANCE * packed.total as f32;
        let route = Route::new(packed, catalogue, &ground.map.direction(&mut self.random));
        let tolerance = if self.random.f32() < STRICT { ROUNDING } else { lenient };
        let terrain = Terrain::new(packed, &ground.map, catalogue, &route, tolerance);
        let finds = Finds::new(self.shortfall_price(ground), lifted_cost);
        let swept = Sweep { terrain: &terrain, width, finds }.run(self.shared);
        for placements in swept.tilings {
            let plan: Plan = placements.into_iter().collect();
            incumbents.offer_plan(&plan);
            self.keep(ground, plan);
        }
        swept.work + (100 * packed.faces) as u64
    }
}
