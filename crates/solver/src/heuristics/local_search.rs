//! Guided local search: one region at a time takes its best layout given the others, while
//! the prices of overlap and of gaps rise wherever they persist.

use super::Core;
use crate::bits;
use crate::pricing::{Candidates, Offer, Prices};
use crate::problem::{Goal, Layout};
use crate::restrictions::Restriction;
use crate::search::Shared;

/// Turns for each region between restarts.
const SWEEPS: u32 = 400;
/// The least charge for overloading a face, in units of its price.
const LEAST_CHARGE: f64 = 0.5;
/// What is left of a charge or a bonus after a move.
const FADING: f64 = 0.98;
/// The factor by which the price follows the coverage.
const PRICE_STEP: f64 = 1.05;

/// How hard the search presses for a feasible plan. Tight coverages need more than loose ones,
/// so each restart draws its own.
#[derive(Clone, Copy, Default)]
struct Pressure {
    charge_step: f64,
    bonus_step: f64,
    highest_price: f64,
}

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
    /// The most promising state that was not quite a plan, with its penalised cost.
    near_miss: Option<(f64, Vec<Layout>)>,
}

impl<'a> GuidedLocalSearch<'a> {
    pub(crate) fn new(shared: &'a Shared<'a>, seed: u64) -> Self {
        Self {
            shared,
            candidates: Candidates::new(shared.problem),
            random: fastrand::Rng::with_seed(seed),
            pressure: Pressure::default(),
            sweeps: 0,
            layouts: Vec::new(),
            layers: Vec::new(),
            base_price: 0.0,
            price: 0.0,
            charges: Vec::new(),
            bonuses: Vec::new(),
            prices: Prices::uniform(shared.problem, 0.0),
            offers: Vec::new(),
            near_miss: None,
        }
    }

    pub(crate) fn work(&self) -> u64 {
        self.candidates.work
    }

    /// Hands over the best near miss since the last call.
    pub(crate) fn take_near_miss(&mut self) -> Option<Vec<Layout>> {
        self.near_miss.take().map(|(_, layouts)| layouts)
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
        for region in order {
            self.respond(region);
            self.reprice();
        }
    }

    fn restart(&mut self, core: &Core) {
        let problem = self.shared.problem;
        let elite = self.shared.incumbents.elite();
        let tier = match self.random.u8(..8) {
            0 if elite.is_empty() => 2,
            0 | 1 => 1,
            _ => 0,
        };
        let fits = core.tiers[tier].len() <= self.shared.semaphore.allowance;
        self.candidates.load(
            Goal::Cost,
            &Restriction::all(problem, &[]),
            &core.tiers[if fits { tier } else { 0 }],
        );
        self.layouts = match self.random.choice(&elite) {
            Some(known) if self.random.bool() => known.layouts.clone(),
            _ => (0..problem.regions.len()).map(Layout::empty).collect(),
        };
        self.layers = problem.layers_of(&self.layouts);
        self.base_price = core.price();
        self.price = self.base_price;
        let mut between = |low: f64, high: f64| low + (high - low) * self.random.f64().powi(2);
        self.pressure = Pressure {
            charge_step: between(0.15, 0.6),
            bonus_step: between(0.02, 0.05),
            highest_price: self.base_price * between(2.0, 12.0),
        };
        self.charges = vec![LEAST_CHARGE; problem.faces];
        self.bonuses = vec![0.0; problem.faces];
        self.sweeps = SWEEPS;
    }

    fn lay(&mut self, layout: Layout, change: i32) {
        for placement in layout.placements() {
            for face in bits::members(self.shared.problem.table.cover(placement)) {
                self.layers[face] = self.layers[face].wrapping_add_signed(change);
            }
        }
    }

    fn respond(&mut self, region: usize) {
        let problem = self.shared.problem;
        self.lay(self.layouts[region], -1);
        let mut exclusive = vec![0; problem.words];
        for (face, &layers) in self.layers.iter().enumerate() {
            let worth = match layers {
                0 => 1.0 + self.bonuses[face],
                _ if layers >= problem.layers => -self.charges[face],
                _ => 0.0,
            };
            self.prices.faces[face] = (worth * self.price * problem.weights[face]) as f32;
            if layers + 2 > problem.layers {
                bits::insert(&mut exclusive, face);
            }
        }
        self.candidates.set_exclusive(region, &exclusive);
        self.candidates.evaluate(&self.prices, region..region + 1);
        self.offers.clear();
        self.candidates.cheapest(region, &self.prices, f64::INFINITY, 3, &mut self.offers);
        // The best comes last and stays; a runner-up may be the one that completes a plan.
        self.offers.sort_by(|a, b| b.reduced.total_cmp(&a.reduced));
        let others_fit = self.layers.iter().all(|&layers| layers <= problem.layers);
        for offer in &self.offers {
            self.layouts[region] = offer.layout;
            if others_fit {
                self.shared.incumbents.offer(&self.layouts);
            }
        }
        self.lay(self.layouts[region], 1);
    }

    fn reprice(&mut self) {
        let problem = self.shared.problem;
        let (mut covered, mut overloaded) = (0.0, 0.0);
        for (face, &layers) in self.layers.iter().enumerate() {
            let (charge, bonus) = (&mut self.charges[face], &mut self.bonuses[face]);
            (*charge, *bonus) = (LEAST_CHARGE.max(FADING * *charge), FADING * *bonus);
            if layers == 0 {
                *bonus += self.pressure.bonus_step * self.random.f64();
                continue;
            }
            covered += problem.weights[face];
            if layers > problem.layers {
                overloaded += problem.weights[face];
                *charge += self.pressure.charge_step * self.random.f64();
            }
        }
        let missing = 2.0 * (problem.required - covered).max(0.0) + overloaded;
        let merit = self.layouts.iter().map(|layout| layout.cost(problem.table)).sum::<f64>()
            + self.base_price * missing;
        if missing > 0.0 && self.near_miss.as_ref().is_none_or(|(other, _)| merit < *other) {
            self.near_miss = Some((merit, self.layouts.clone()));
        }
        let price = if covered < problem.required {
            self.price * PRICE_STEP
        } else {
            self.price / PRICE_STEP
        };
        self.price = price.clamp(self.base_price / 10.0, self.pressure.highest_price);
    }
}
