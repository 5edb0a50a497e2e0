//! Iterated local search on a few designs at once.
//!
//! Descents run in rounds. Each is seeded by its own number and sees only earlier rounds, so the
//! result does not depend on the threads.

use fastrand::Rng;
use rayon::prelude::*;

use super::clock::Clock;
use super::moves::Moves;
use super::settle::{Bar, Minimum, Settler};
use crate::model::Tables;
use crate::{Design, Limits, Search, SearchTuning};

/// Descents in a round, which is as many threads as can be used.
pub(super) const ROUND: u64 = 32;

struct Member {
    minimum: Minimum,
    /// Variations since it last gained much.
    failures: u32,
}

/// One descent.
struct Attempt {
    /// The member of which it is a small change, and which it may replace. A fresh design or an
    /// exchange has none, and may join the members.
    parent: Option<usize>,
    /// `None` if it was given up.
    minimum: Option<Minimum>,
}

pub(super) struct Population<'a> {
    /// The descents made.
    pub starts: u64,
    /// The best first.
    members: Vec<Member>,
    tables: &'a Tables<'a>,
    limits: Limits,
    moves: Moves,
    /// Where the first descent begins, if not afresh.
    pub start: Option<Design>,
    tuning: SearchTuning,
    seed: u64,
    /// The number of the first descent that bends, if any does.
    first_bent: Option<u64>,
}

impl<'a> Population<'a> {
    pub fn new(search: &Search<'_>, tables: &'a Tables<'a>) -> Self {
        let moves = Moves::new(search);
        let start = search.start.and_then(|start| moves.adopted(start));
        let seed = Rng::with_seed(search.options.seed).u64(..);
        let mut tuning = tables.tuning.search;
        tuning.elite = tuning.elite.max(1);
        let limits = search.limits;
        // A rigid bandeau fits so badly that it tells nothing of the rest.

        if search.operation.bandeau.is_some() {
            tuning.bent_price = tuning.advanced_price;
            tuning.rigid_rounds = 0;
        }
        let first_bent = limits.strain().map(|_| tuning.rigid_rounds * ROUND);
        Self {
            first_bent,
            starts: 0,
            members: Vec::new(),
            tables,
            limits,
            moves,
            start,
            tuning,
            seed,
        }
    }

    /// How many starts so many descents count as.
    pub fn price(&self, descents: u64) -> u64 {
        let bent = self.first_bent.map_or(0, |first| descents.saturating_sub(first));
        (descents - bent).saturating_add(bent.saturating_mul(self.tuning.bent_price))
    }

    /// The fewest descents that spend so many starts.
    pub fn descents_for(&self, starts: u64) -> u64 {
        let rigid = self.first_bent.map_or(starts, |first| first.min(starts));
        rigid + (starts - rigid).div_ceil(self.tuning.bent_price.max(1))
    }

    /// The best designs, the best first.
    pub fn elite(&self) -> impl Iterator<Item = &Minimum> {
        self.members.iter().take(self.tuning.elite).map(|member| &member.minimum)
    }

    /// Makes a round of descents, but none from number `until` on, and gives their results in
    /// order. Only the very first is made once the time is nearly over.
    pub fn round(&mut self, until: u64, clock: &Clock<'_>) -> Vec<Option<Minimum>> {
        // The first has a round to itself, so that it is audited early and a given start is varied.
        // So have those that first bend the members, so that no variation is judged against a rigid design.
        let size = match self.starts {
            0 => 1,
            starts if Some(starts) == self.first_bent => self.members.len().max(1) as u64,
            starts => ROUND - starts % ROUND,
        };
        let numbers: Vec<u64> = (self.starts..until.min(self.starts + size)).collect();
        let attempt = |&number: &u64| match number {
            0 => Some(self.attempt(number, &|| clock.is_overdue())),
            _ if clock.is_nearly_over() => None,
            _ => Some(self.attempt(number, &|| clock.is_over())),
        };
        let attempts: Vec<Attempt> =
            numbers.par_iter().with_max_len(1).filter_map(attempt).collect();
        let minima = attempts.iter().map(|attempt| attempt.minimum.clone()).collect();
        self.starts += attempts.len() as u64;
        let mut newcomers = Vec::new();
        for Attempt { parent, minimum } in attempts {
            match parent {
                Some(parent) => self.members[parent].offer(minimum, self.tuning.gain),
                None => newcomers.extend(minimum.map(|minimum| Member { minimum, failures: 0 })),
            }
        }
        self.renew(newcomers);
        minima
    }

    /// Gives up the members that have stalled, and fills their places with the best newcomers.
    fn renew(&mut self, mut newcomers: Vec<Member>) {
        let SearchTuning { members, elite, behind, patience, .. } = self.tuning;
        let by_energy = |a: &Member, b: &Member| a.minimum.energy.total_cmp(&b.minimum.energy);
        self.members.sort_by(by_energy);
        newcomers.sort_by(by_energy);
        let lead = self.members.first().map_or(f64::MAX, |leader| leader.minimum.energy);
        let mut others = self.members.split_off(elite.min(self.members.len()));
        others.retain(|member| {
            f64::from(member.failures) * (1.0 + (member.minimum.energy - lead) / behind) < patience
        });
        self.members.append(&mut others);
        let leads = newcomers.first().is_some_and(|newcomer| newcomer.minimum.energy < lead);
        newcomers.truncate(members.saturating_sub(self.members.len()).max(leads.into()));
        self.members.append(&mut newcomers);
        self.members.sort_by(by_energy);
    }

    fn attempt(&self, number: u64, is_over: &dyn Fn() -> bool) -> Attempt {
        let is_rigid = self.first_bent.is_some_and(|first| number < first);
        let settler = Settler { tables: self.tables, limits: &self.limits, is_rigid, is_over };
        let newly_bent = self
            .first_bent
            .filter(|&first| first == self.starts)
            .map(|first| (number - first) as usize);
        if let Some(index) = newly_bent.filter(|&index| index < self.members.len()) {
            let minimum = settler.resume(&self.members[index].minimum.design);
            return Attempt { parent: Some(index), minimum };
        }
        let random = &mut Rng::with_seed(self.seed.wrapping_add(number)).fork();
        let roll = random.f64();
        let is_first_round = number < ROUND && self.start.is_none();
        if let Some(start) = self.start.as_ref().filter(|_| number == 0) {
            Attempt { parent: None, minimum: settler.resume(start) }
        } else if self.members.is_empty() || is_first_round || roll < self.tuning.fresh {
            let design = self.moves.fresh(random);
            let minimum = match random.f64() < self.tuning.cautious {
                true => settler.resume(&design),
                false => settler.settle(design, Bar::None),
            };
            Attempt { parent: None, minimum }
        } else if roll < self.tuning.fresh + self.tuning.exchanges && self.moves.can_exchange() {
            self.exchange(random, &settler)
        } else {
            self.vary(random, &settler)
        }
    }

    fn exchange(&self, random: &mut Rng, settler: &Settler<'_>) -> Attempt {
        let index = random.usize(..self.members.len().min(self.tuning.elite));
        let parent = &self.members[index].minimum;
        let design = self.moves.exchanged(&parent.design, random);
        let is_new = |child: &Minimum| {
            child.energy < parent.energy
                || (child.travel - parent.travel).abs() > self.tuning.slid_back
        };
        let minimum = settler.settle(design, Bar::Exchange(parent)).filter(is_new);
        Attempt { parent: None, minimum }
    }

    fn vary(&self, random: &mut Rng, settler: &Settler<'_>) -> Attempt {
        let index = random.usize(..self.members.len());
        let parent = &self.members[index].minimum;
        let other = &self.members[random.usize(..self.members.len())].minimum;
        let design = self.moves.varied(&parent.design, &other.design, random);
        let minimum = settler.settle(design, Bar::Variation(parent));
        Attempt { parent: Some(index), minimum }
    }
}

impl Member {
    /// Takes the result of a variation if it is better.
    fn offer(&mut self, child: Option<Minimum>, gain: f64) {
        self.failures += 1;
        if let Some(child) = child.filter(|child| child.energy < self.minimum.energy) {
            if child.energy < self.minimum.energy - gain {
                self.failures = 0;
            }
            self.minimum = child;
        }
    }
}
