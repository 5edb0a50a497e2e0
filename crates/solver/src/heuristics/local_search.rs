//! Guided local search (Voudouris and Tsang 1999): one region at a time takes its best
//! layout given the others, while the prices of overlap and of gaps rise wherever they persist.

use super::Core;
use super::pressure::Pressure;
use crate::bits;
use crate::packed::{Goal, Layout};
use crate::pricing::{Candidates, Offer, Prices};
use crate::restrictions::Restriction;
use crate::search::Shared;

/// Turns for each region between restarts. A longer run gains no more than a fresh one.
const SWEEPS: u32 = 400;
/// What is left of a charge or a bonus after a move, so that it remembers about fifty.
const FADING: f64 = 0.98;
/// The factor by which the price follows the coverage.
const PRICE_STEP: f64 = 1.05;

/// The best layouts of a move that are tried as plans. A runner-up may be what completes one.
const RUNNERS_UP: usize = 3;
/// The least charge for overloading a face, in units of its price.
const LEAST_CHARGE: f64 = 0.5;
/// The price falls no lower than this share of the relaxation's.
const LOWEST_PRICE: f64 = 0.1;

pub(crate) struct GuidedLocalSearch<'a> {
    shared: &'a Shared<'a>,
    candidates: Candidates<'a>,
    random: fastrand::Rng,
    pressure: Pressure,
    /// Sweeps until the next restart.
    sweeps: u32,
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
            random: fastrand::Rng::with_seed(seed),
            pressure: Pressure::default(),
            sweeps: 0,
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
        self.candidates.work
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
    }

    fn restart(&mut self, core: &Core) {
        let packed = self.shared.packed;
        let elite = self.shared.incumbents.elite();
        self.pressure = Pressure::draw(&mut self.random);
        // Mostly the shortest list, and the longest only while there is no plan.
        let tier = match self.random.u8(..8) {
            0 if elite.is_empty() => 2,
            0 | 1 => 1,
            _ => 0,
        };
        let fits = core.tiers[tier].len() <= self.shared.semaphore.allowance;
        let list = &core.tiers[if fits { tier } else { 0 }];
        self.candidates.load(Goal::Cost, &Restriction::all(packed, &[]), list);
        self.layouts = match self.random.choice(&elite) {
            Some(known) if self.random.bool() => known.layouts.clone(),
            _ => (0..packed.regions.len()).map(Layout::empty).collect(),
        };
        self.layers = packed.layers_of(&self.layouts);
        self.base_price = core.price();
        self.price = self.base_price;
        self.charges = vec![LEAST_CHARGE; packed.faces];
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
        let others_fit = self.layers.iter().all(|&layers| layers <= self.shared.packed.layers);
        // Each is offered as a plan. The best is last, and stays.
        for offer in &self.offers {
            self.layouts[region] = offer.layout;
            if others_fit {
                self.shared.incumbents.offer(&self.layouts);
            }
        }
        self.lay(self.layouts[region], 1);
    }

    fn reprice(&mut self) {
        let packed = self.shared.packed;
        debug_assert_eq!(self.layers, packed.layers_of(&self.layouts));
        let mut covered = 0.0;
        for (face, &layers) in self.layers.iter().enumerate() {
            let (charge, bonus) = (&mut self.charges[face], &mut self.bonuses[face]);
            (*charge, *bonus) = (LEAST_CHARGE.max(FADING * *charge), FADING * *bonus);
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
