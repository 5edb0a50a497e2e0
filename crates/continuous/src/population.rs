//! Iterated local search on a few designs at once.
//!
//! Descents run in rounds. Each is seeded by its own number and sees only earlier rounds, so the
//! result does not depend on the threads.

use fastrand::Rng;
use rayon::prelude::*;

use crate::descent::{Schedule, descend};
use crate::model::{Grain, Model, Objective};
use crate::moves::Moves;
use crate::{Design, Limits};

/// Descents in a round, which is as many threads as can be used.
pub(crate) const ROUND: u64 = 32;
/// The designs that are improved at one time, and how many of the best are never given up.
const SIZE: usize = 4;
pub(crate) const ELITE: usize = 2;
/// The shares of the descents that start afresh, and from an exchange of two pieces. Variations
/// exhaust one arrangement in about a hundred descents, so much of the work goes into new ones.
const FRESH: f64 = 0.03;
const EXCHANGES: f64 = 0.25;
/// A member is given up after this many variations that gained less than [`GAIN`], and after
/// half as many if it is [`BEHIND`] the leader.
const PATIENCE: f64 = 20.0;
const GAIN: f64 = 0.01;
const BEHIND: f64 = 0.15;
/// An exchange that changes the mean travel by less than this, in mm, has slid back.
const SLID_BACK: f64 = 1.0;
/// What a point of coverage adds to the energy if trims part it from its piece: it must be made
/// up, and leaves a gap as well.
const STRANDED: f64 = 0.3;

/// A stretch of a descent, after which it is given up if its energy is too far above its parent's.
struct Leg {
    grain: Grain,
    steps: usize,
    /// How far above a variation may be, and an exchange, whose cuts have yet to adapt.
    slack: [f64; 2],
}

const LEGS: [Leg; 4] = [
    Leg { grain: Grain::Coarse, steps: 8, slack: [0.15, 0.45] },
    Leg { grain: Grain::Coarse, steps: 14, slack: [0.02, 0.2] },
    Leg { grain: Grain::Medium, steps: 8, slack: [0.03, 0.3] },
    Leg { grain: Grain::Medium, steps: 20, slack: [0.0, 0.25] },
];

/// A design at a local minimum.
#[derive(Clone)]
pub(crate) struct Member {
    pub design: Design,
    /// Its energy on the medium lattice, and on the coarse one before that.
    pub energy: f64,
    coarse_energy: f64,
    travel: f64,
    /// Variations since it last gained much.
    failures: u32,
}

/// What a descent starts from.
#[derive(Clone, Copy)]
enum Start {
    /// A fresh design or an exchange, which may join the members.
    New,
    /// A small change to this member, which it may replace.
    Variation(usize),
}

pub(crate) struct Population<'a> {
    /// The best first.
    pub members: Vec<Member>,
    /// The descents made.
    pub starts: u64,
    model: &'a Model,
    limits: Limits,
    moves: Moves,
    seed: u64,
}

impl<'a> Population<'a> {
    pub fn new(model: &'a Model, moves: Moves, limits: &Limits, seed: u64) -> Self {
        let seed = Rng::with_seed(seed).u64(..);
        Self { members: Vec::new(), starts: 0, model, limits: *limits, moves, seed }
    }

    /// Makes a round of descents, but none from number `until` on. Only the very first is made
    /// once the search `is_over`.
    pub fn round(&mut self, until: u64, is_over: &(dyn Fn() -> bool + Sync)) {
        let numbers: Vec<u64> = (self.starts..until.min(self.starts + ROUND)).collect();
        let wanted = numbers.par_iter().with_max_len(1).filter(|&&n| n == 0 || !is_over());
        let results: Vec<_> = wanted.map(|&number| self.attempt(number)).collect();
        self.starts += results.len() as u64;
        let mut newcomers = Vec::new();
        for (start, child) in results {
            let Start::Variation(parent) = start else {
                newcomers.extend(child);
                continue;
            };
            let parent = &mut self.members[parent];
            parent.failures += 1;
            if let Some(child) = child.filter(|child| child.energy < parent.energy) {
                let is_gain = child.energy < parent.energy - GAIN;
                *parent = Member { failures: if is_gain { 0 } else { parent.failures }, ..child };
            }
        }
        self.renew(newcomers);
    }

    /// Gives up the members that have stalled, and fills their places with the best newcomers.
    fn renew(&mut self, mut newcomers: Vec<Member>) {
        let by_energy = |a: &Member, b: &Member| a.energy.total_cmp(&b.energy);
        self.members.sort_by(by_energy);
        newcomers.sort_by(by_energy);
        let lead = self.members.first().map_or(f64::MAX, |leader| leader.energy);
        let mut others = self.members.split_off(ELITE.min(self.members.len()));
        others.retain(|m| f64::from(m.failures) * (1.0 + (m.energy - lead) / BEHIND) < PATIENCE);
        self.members.append(&mut others);
        let leads = newcomers.first().is_some_and(|newcomer| newcomer.energy < lead);
        newcomers.truncate(SIZE.saturating_sub(self.members.len()).max(leads.into()));
        self.members.append(&mut newcomers);
        self.members.sort_by(by_energy);
    }

    /// A new local minimum, unless the descent is given up.
    fn attempt(&self, number: u64) -> (Start, Option<Member>) {
        let random = &mut Rng::with_seed(self.seed.wrapping_add(number)).fork();
        let (members, roll) = (&self.members, random.f64());
        if members.is_empty() || roll < FRESH {
            return (Start::New, self.settle(self.moves.fresh(random), |_| f64::INFINITY));
        }
        let is_exchange = roll < FRESH + EXCHANGES;
        let index =
            random.usize(..if is_exchange { members.len().min(ELITE) } else { members.len() });
        let parent = &members[index];
        let ceiling = |leg: &Leg| {
            let energy =
                if leg.grain == Grain::Coarse { parent.coarse_energy } else { parent.energy };
            energy + leg.slack[usize::from(is_exchange)]
        };
        if is_exchange {
            let child = self.settle(self.moves.exchanged(&parent.design, random), ceiling);
            let is_new = |child: &Member| {
                child.energy < parent.energy || (child.travel - parent.travel).abs() > SLID_BACK
            };
            (Start::New, child.filter(is_new))
        } else {
            let other = &members[random.usize(..members.len())].design;
            let design = self.moves.varied(&parent.design, other, random);
            (Start::Variation(index), self.settle(design, ceiling))
        }
    }

    fn settle(&self, design: Design, ceiling: impl Fn(&Leg) -> f64) -> Option<Member> {
        let mut member =
            Member { design, energy: 0.0, coarse_energy: 0.0, travel: 0.0, failures: 0 };
        for legs in LEGS.chunk_by(|a, b| a.grain == b.grain) {
            let objective = Objective::new(self.model, legs[0].grain, &self.limits);
            let mut state = objective.evaluate(member.design);
            for leg in legs {
                state = descend(
                    &objective,
                    state,
                    &Schedule { steps: leg.steps, ..Objective::SCHEDULE },
                );
                if state.energy > ceiling(leg) {
                    return None;
                }
            }
            let stranded =
                if legs[0].grain == Grain::Coarse { 0.0 } else { objective.stranded(&state) };
            member = Member {
                coarse_energy: member.energy,
                energy: state.energy + STRANDED * stranded,
                travel: state.travel,
                design: state.design,
                ..member
            };
        }
        Some(member)
    }
}
