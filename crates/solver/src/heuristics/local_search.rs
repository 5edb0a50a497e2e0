//! Guided local search (Voudouris and Tsang 1999): one region at a time, or two, take their best
//! layouts given the others, while the prices of overlap and of gaps rise wherever they persist.

use super::Core;
use super::pair_move::{Hole, PairMove};
use super::pressure::{Moves, Pressure};
use crate::packed::{Goal, Layout};
use crate::pricing::{Candidates, Offer, Prices};
use crate::restrictions::Restriction;
use crate::search::Shared;
use crate::{LocalSearch, bits};

/// Turns for each region between restarts. A longer run gains no more than a fresh one.
const SWEEPS: u32 = 400;
/// What is left of a charge or a bonus after a move, so that it remembers about fifty.
const FADING: f64 = 0.98;
/// The factor by which the price follows the coverage.
const PRICE_STEP: f64 = 1.05;

/// The best layouts of a move that are tried as plans. A runner-up may be what completes one.
const RUNNERS_UP: usize = 3;
/// The first runs move single regions, whose sweeps are quicker and suffice for a loose coverage.
const SINGLE_RUNS: u32 = 4;
/// The share of the later runs that move pairs, and the same if those first ones found no plan.
const PAIR_RUNS: f64 = 0.5;
const PAIR_RUNS_WHERE_TIGHT: f64 = 0.9;
/// The price falls no lower than this share of the relaxation's.
const LOWEST_PRICE: f64 = 0.1;

pub(crate) struct GuidedLocalSearch<'a> {
    shared: &'a Shared<'a>,
    candidates: Candidates<'a>,
    pair_move: PairMove<'a>,
    random: fastrand::Rng,
    pressure: Pressure,
    /// Sweeps until the next restart.
    sweeps: u32,
    runs: u32,
    /// The share of runs that move pairs.
    pair_runs: f64,
    layouts: Vec<Layout>,
    layers: Vec<u32>,
    /// The price of a unit of weight in the core's relaxation, and now.
    base_price: f64,
    price: f64,
    /// For each face, in units of its price: the charge for overloading it and the bonus for
    /// covering it.
    charges: Vec<f64>,
    bonuses: Vec<f64>,
    prices: Prices,
    offers: Vec<Offer>,
}

impl<'a> GuidedLocalSearch<'a> {
    pub(crate) fn new(shared: &'a Shared<'a>, seed: u64) -> Self {
        Self {
            shared,
            candidates: Candidates::new(shared.packed),
            pair_move: PairMove::new(shared.packed),
            random: fastrand::Rng::with_seed(seed),
            pressure: Pressure::default(),
            sweeps: 0,
            runs: 0,
            pair_runs: 0.0,
            layouts: Vec::new(),
            layers: Vec::new(),
            base_price: 0.0,
            price: 0.0,
            charges: Vec::new(),
            bonuses: Vec::new(),
            prices: Prices::uniform(shared.packed, 0.0),
            offers: Vec::new(),
        }
    }

    pub(crate) fn work(&self) -> u64 {
        self.candidates.work + self.pair_move.work()
    }

    /// Gives every region a turn.
    pub(crate) fn advance(&mut self, core: &Core) {
        if self.sweeps == 0 || self.base_price != core.price() {
            self.restart(core);
        }
        self.sweeps -= 1;
        let mut order: Vec<_> = (0..self.layouts.len()).collect();
        self.random.shuffle(&mut order);
        self.candidates.work += (4 * self.layers.len() * (order.len() + 1)) as u64;
        for &region in &order {
            self.respond(region);
            self.reprice();
        }
        if let (Moves::Pairs, [first, second, ..]) = (self.pressure.moves, &order[..]) {
            self.respond_in_pair([*first, *second]);
            self.reprice();
        }
    }

    fn restart(&mut self, core: &Core) {
        let packed = self.shared.packed;
        let elite = self.shared.incumbents.elite();
        self.runs += 1;
        if self.runs == SINGLE_RUNS + 1 && self.shared.techniques.local_search == LocalSearch::Pairs
        {
            self.pair_runs = if elite.is_empty() { PAIR_RUNS_WHERE_TIGHT } else { PAIR_RUNS };
        }
        let moves = if self.random.f64() < self.pair_runs { Moves::Pairs } else { Moves::Single };
        self.pressure = Pressure::draw(moves, &mut self.random);
        // Single moves mostly take the shortest list, and the longest only while there is no plan.
        let tier = match (moves, self.random.u8(..8)) {
            (Moves::Single, 0) if elite.is_empty() => 2,
            (Moves::Single, 0 | 1) | (Moves::Pairs, _) => 1,
            (Moves::Single, _) => 0,
        };
        let fits = core.tiers[tier].len() <= self.shared.semaphore.allowance;
        self.candidates.load(
            Goal::Cost,
            &Restriction::all(packed, &[]),
            &core.tiers[if fits { tier } else { 0 }],
        );
        self.layouts = match self.random.choice(&elite) {
            Some(known) if self.random.bool() => known.layouts.clone(),
            _ => (0..packed.regions.len()).map(Layout::empty).collect(),
        };
        self.layers = packed.layers_of(&self.layouts);
        self.base_price = core.price();
        self.price = self.base_price;
        self.charges = vec![self.pressure.least_charge; packed.faces];
        self.bonuses = vec![0.0; packed.faces];
        self.sweeps = SWEEPS;
    }

    fn lay(&mut self, layout: Layout, change: i32) {
        for placement in layout.placements() {
            for face in bits::members(self.shared.packed.table.cover(placement)) {
                self.layers[face] = self.layers[face].wrapping_add_signed(change);
            }
        }
    }

    /// Prices the faces for a lifted region, and returns those where its pieces may not overlap.
    fn price_faces(&mut self) -> Vec<u64> {
        let packed = self.shared.packed;
        let mut exclusive = vec![0; packed.words];
        for (face, &layers) in self.layers.iter().enumerate() {
            let worth = match layers {
                0 => 1.0 + self.bonuses[face],
                _ if layers >= packed.layers => -self.charges[face],
                _ => 0.0,
            };
            self.prices.faces[face] = (worth * self.price * packed.weights[face]) as f32;
            if layers + 2 > packed.layers {
                bits::insert(&mut exclusive, face);
            }
        }
        exclusive
    }

    fn respond(&mut self, region: usize) {
        self.lay(self.layouts[region], -1);
        let exclusive = self.price_faces();
        self.candidates.set_exclusive(region, &exclusive);
        self.candidates.evaluate(&self.prices, region..region + 1);
        self.offers.clear();
        self.candidates.cheapest(region, &self.prices, f64::INFINITY, RUNNERS_UP, &mut self.offers);
        self.offers.sort_by(|a, b| b.reduced.total_cmp(&a.reduced));
        let offers = std::mem::take(&mut self.offers);
        self.try_in_turn(offers.iter().map(|offer| [offer.layout]));
        self.offers = offers;
        self.lay(self.layouts[region], 1);
    }

    /// Both regions move even if that is worse, which is what takes the search elsewhere.
    fn respond_in_pair(&mut self, regions: [usize; 2]) {
        let packed = self.shared.packed;
        let old = regions.map(|region| self.layouts[region]);
        old.into_iter().for_each(|layout| self.lay(layout, -1));
        let exclusive = self.price_faces();
        // A face is paid for once, and its last free layer takes only one of the two.
        let sharing = |face: usize| {
            let is_last = self.layers[face] + 1 == packed.layers;
            let overload =
                if is_last { self.charges[face] * self.price * packed.weights[face] } else { 0.0 };
            f64::from(self.prices.faces[face].max(0.0)) + overload
        };
        let hole = Hole {
            prices: &self.prices,
            exclusive: &exclusive,
            sharing: &(0..packed.faces).map(sharing).collect::<Vec<_>>(),
            unit: self.price * packed.total / packed.faces as f64,
        };
        let pairs = self.pair_move.best(&mut self.candidates, old, &hole, RUNNERS_UP);
        self.try_in_turn(pairs.into_iter().rev());
        regions.into_iter().for_each(|region| self.lay(self.layouts[region], 1));
    }

    /// Offers each choice for the lifted regions as a plan. The last one stays.
    fn try_in_turn<const N: usize>(&mut self, choices: impl Iterator<Item = [Layout; N]>) {
        let others_fit = self.layers.iter().all(|&layers| layers <= self.shared.packed.layers);
        for choice in choices {
            choice.into_iter().for_each(|layout| self.layouts[layout.region()] = layout);
            if others_fit {
                self.shared.incumbents.offer(&self.layouts);
            }
        }
    }

    fn reprice(&mut self) {
        let packed = self.shared.packed;
        debug_assert_eq!(self.layers, packed.layers_of(&self.layouts));
        let mut covered = 0.0;
        for (face, &layers) in self.layers.iter().enumerate() {
            let (charge, bonus) = (&mut self.charges[face], &mut self.bonuses[face]);
            (*charge, *bonus) = (self.pressure.least_charge.max(FADING * *charge), FADING * *bonus);
            if layers == 0 {
                *bonus += self.pressure.bonus_step * self.random.f64();
                continue;
            }
            covered += packed.weights[face];
            if layers > packed.layers {
                *charge += self.pressure.charge_step * self.random.f64();
            }
        }
        let price = if covered < packed.required {
            self.price * PRICE_STEP
        } else {
            self.price / PRICE_STEP
        };
        self.price = price
            .clamp(self.base_price * LOWEST_PRICE, self.base_price * self.pressure.highest_price);
    }
}
