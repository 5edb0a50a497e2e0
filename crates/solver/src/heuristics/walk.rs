//! Guided local search: one region at a time takes its best layout given the others, while
//! the prices of overlap and of gaps rise wherever they persist.

use super::Core;
use crate::pricing::{Candidates, Offer, Prices};
use crate::problem::{Goal, Layout};
use crate::restrictions::Restriction;
use crate::search::Shared;
use crate::{bits, knob};

pub(crate) struct Walk<'a> {
    shared: &'a Shared<'a>,
    candidates: Candidates<'a>,
    random: fastrand::Rng,
    layouts: Vec<Layout>,
    layers: Vec<u32>,
    /// The price of a unit of weight, and the least and most that it may be.
    price: f64,
    floor: f64,
    /// For each face, in units of its price: the charge for overloading it and the bonus for
    /// covering it.
    charges: Vec<f64>,
    bonuses: Vec<f64>,
    prices: Prices,
    offers: Vec<Offer>,
    moves: u64,
    /// Until the next restart.
    sweeps: u32,
}

impl<'a> Walk<'a> {
    pub(crate) fn new(shared: &'a Shared<'a>, seed: u64) -> Self {
        let problem = shared.problem;
        Self {
            shared,
            candidates: Candidates::new(problem),
            random: fastrand::Rng::with_seed(seed),
            layouts: Vec::new(),
            layers: Vec::new(),
            price: 0.0,
            floor: 0.0,
            charges: Vec::new(),
            bonuses: Vec::new(),
            prices: Prices::uniform(problem, 0.0),
            offers: Vec::new(),
            moves: 0,
            sweeps: 0,
        }
    }

    pub(crate) fn work(&self) -> u64 {
        self.candidates.work + 1000 * self.moves
    }

    /// Starts again, with a random part of the core to move in.
    fn restart(&mut self, core: &Core) {
        let problem = self.shared.problem;
        let elite = self.shared.incumbents.elite();
        let tier = &core.tiers[self.random.usize(knob!("wlo", 1.0) as usize..=knob!("whi", 2.0) as usize)];
        let keep = knob!("keep", 40000.0) / tier.len().max(1) as f64;
        let list: Vec<_> = tier.iter().copied().filter(|_| self.random.f64() < keep).collect();
        self.candidates.load(Goal::Cost, &Restriction::all(problem, &[]), &list);
        self.layouts = match self.random.choice(&elite) {
            Some(known) if self.random.f64() < knob!("fromelite", 0.3) => known.layouts.clone(),
            _ => (0..problem.regions.len()).map(Layout::empty).collect(),
        };
        self.layers = problem.layers_of(&self.layouts);
        self.floor = core.prices.coverage.max(1e-9);
        self.price = self.floor;
        self.charges = vec![knob!("charge", 0.2); problem.faces];
        self.bonuses = vec![0.0; problem.faces];
        self.sweeps = knob!("sweeps", 200.0) as u32;
    }

    /// Gives every region a turn.
    pub(crate) fn advance(&mut self, core: &Core) {
        if self.sweeps == 0 || self.floor != core.prices.coverage.max(1e-9) {
            self.restart(core);
        }
        self.sweeps -= 1;
        self.moves += 1;
        let mut order: Vec<_> = (0..self.layouts.len()).collect();
        self.random.shuffle(&mut order);
        for region in order {
            self.respond(region);
            self.reprice();
        }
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
        self.candidates.cheapest(region, &self.prices, f64::INFINITY, knob!("offers", 3.0) as usize, &mut self.offers);
        self.offers.sort_by(|a, b| b.reduced.total_cmp(&a.reduced));
        let others_fit = self.layers.iter().all(|&layers| layers <= problem.layers);
        for offer in &self.offers {
            self.layouts[region] = offer.layout;
            if others_fit {
                self.shared.incumbents.offer(&self.layouts);
            }
        }
        self.lay(self.layouts[region], 1);
        self.moves += 1;
    }

    fn reprice(&mut self) {
        let problem = self.shared.problem;
        let mut covered = 0.0;
        for (face, &layers) in self.layers.iter().enumerate() {
            let (charge, bonus) = (&mut self.charges[face], &mut self.bonuses[face]);
            *charge *= 1.0 - knob!("decay", 0.02);
            *bonus *= 1.0 - knob!("bdecay", 0.02);
            if layers > problem.layers {
                *charge += knob!("step", 0.3) * 2.0 * self.random.f64();
            } else if layers == 0 {
                *bonus += knob!("bstep", 0.02) * 2.0 * self.random.f64();
            }
            *charge = charge.max(knob!("charge", 0.2));
            if layers > 0 {
                covered += problem.weights[face];
            }
        }
        let rate = 1.0 + knob!("rate", 0.02);
        self.price = if covered < problem.required { self.price * rate } else { self.price / rate };
        self.price = self.price.clamp(self.floor / 10.0, self.floor * knob!("top", 10.0));
    }
}
