//! One thread: divides its work between proving and finding plans.
//!
//! Shares are measured in counted work, never in time, so a single thread always takes the
//! same path.

use std::sync::Arc;
use std::time::Duration;

use super::Search;
use crate::heuristics::{Core, Neighbourhood, Walk};
use crate::incumbents::lock;
use crate::outcome::relative_gap;
use crate::problem::Goal;
use crate::tree::{Explorer, Style};
use crate::{Heuristics, SolveError, knob};

/// Roughly the work of a second.
const SECOND: f64 = 3e8;

#[derive(Clone, Copy, PartialEq, Eq, Debug)]
enum Activity {
    Walk,
    Neighbourhood,
    Tree(Goal),
}

const ACTIVITIES: [Activity; 4] =
    [Activity::Walk, Activity::Tree(Goal::Cost), Activity::Neighbourhood, Activity::Tree(Goal::Shortfall)];

pub(super) struct Worker<'a> {
    search: &'a Search<'a>,
    thread: usize,
    explorers: [Explorer<'a>; 2],
    walk: Walk<'a>,
    neighbourhood: Neighbourhood<'a>,
    /// For each activity, the work that it is owed.
    credits: [f64; 4],
    cutoff: f64,
    times: [f64; 4],
}

impl<'a> Worker<'a> {
    pub(super) fn new(search: &'a Search<'a>, thread: usize, seed: u64) -> Self {
        let shared = search.shared;
        let seed = seed.wrapping_mul(0x9e37_79b9_7f4a_7c15).wrapping_add(thread as u64);
        // The root's cost grows with the cube of the faces, and a first plan must not wait for it.
        let size = shared.problem.faces as f64 / 250.0;
        let head_start = (knob!("head", 0.02) * size.powi(3)).min(5.0) * SECOND;
        Self {
            search,
            thread,
            explorers: [Goal::Cost, Goal::Shortfall].map(|goal| Explorer::new(shared, goal)),
            walk: Walk::new(shared, seed),
            neighbourhood: Neighbourhood::new(shared, !seed),
            credits: [head_start, 0.0, 0.0, 0.0],
            cutoff: f64::INFINITY,
            times: [0.0; 4],
        }
    }

    fn work(&self) -> u64 {
        self.walk.work() + self.neighbourhood.work() + self.explorers.iter().map(Explorer::work).sum::<u64>()
    }

    /// The share of each activity, in the order of [`ACTIVITIES`].
    fn shares(&self) -> [f64; 4] {
        let shared = self.search.shared;
        let best = shared.incumbents.best();
        let age = self.work() as f64 / SECOND;
        if knob!("ub", 0.0) > 0.0 && knob!("heur", 0.0) == 0.0 { return [0.0, 1.0, 0.0, 0.0]; }
        if knob!("shortfall", 0.0) > 0.0 { return [0.0, 0.0, 0.0, 1.0]; }
        match (shared.techniques.heuristics, best) {
            (Heuristics::None, Some(_)) => [0.0, 1.0, 0.0, 0.0],
            (Heuristics::None, None) => [0.0, 0.5, 0.0, 0.5],
            (Heuristics::LocalSearch, None) if age < 3.0 => [0.7, 0.2, 0.0, 0.1],
            (Heuristics::LocalSearch, None) => [0.25, 0.05, 0.0, 0.7],
            (Heuristics::LocalSearch, Some(best)) => {
                // A wide gap means a long proof, which a better plan shortens most.
                let gap = relative_gap(best, self.search.bound(Goal::Cost));
                let finding = (gap * knob!("find", 5.0)).clamp(0.05, 0.85) * if age < knob!("early", 9.0) { 1.0 } else { 0.3 };
                let near = knob!("near", 0.3);
                [finding * (1.0 - near), 1.0 - finding, finding * near, 0.0]
            }
        }
    }

    pub(super) fn run(mut self) -> Result<(), SolveError> {
        let t0 = super::cpu();
        let mut seen = None;
        while !self.search.is_over() {
            let shares = self.shares();
            let open = (0..ACTIVITIES.len()).filter(|&index| shares[index] > 0.0);
            let next = open.min_by(|&a, &b| self.credits[b].total_cmp(&self.credits[a])).unwrap_or(1);
            let before = self.work();
            let t = super::cpu();
            if !self.act(ACTIVITIES[next])? {
                // Other threads hold all the open nodes.
                if shares[0] > 0.0 { self.act(Activity::Walk)?; } else { std::thread::sleep(Duration::from_micros(200)) }
            }
            self.times[next] += super::cpu() - t;
            let spent = (self.work() - before + 1) as f64;
            self.credits[next] -= spent;
            self.credits.iter_mut().zip(shares).for_each(|(credit, share)| *credit += share * spent);
            self.follow_incumbent();
            self.search.report();
            if knob!("log", 0.0) > 0.0 && seen != self.search.shared.incumbents.best() { seen = self.search.shared.incumbents.best(); eprint!("[{:.1}s {} {:.0}] ", super::cpu() - t0, ["W", "T", "N", "S"][next], seen.unwrap()); }
            if super::cpu() - t0 > knob!("cpu", 1e9) || self.search.shared.nodes.load(std::sync::atomic::Ordering::Relaxed) as f64 >= knob!("nodes", 1e18) { break; }
        }
        if knob!("stats", 0.0) > 0.0 {
            let r = &self.explorers[knob!("shortfall", 0.0) as usize].relaxation;
            let n = r.stats[3].max(1);
            eprint!("cpu {:.2} {:.1?} rounds {:.1} list {} piv {:?} work {}/{}/{} mem {} | ", super::cpu() - t0, self.times, r.stats[0] as f64 / n as f64, r.stats[2] / n, r.master.pivots.map(|p| p / n), r.master.work >> 20, r.pricer.work() >> 20, self.walk.work() >> 20, self.search.shared.meter.bytes() >> 20);
        }
        Ok(())
    }

    /// One small step. Says whether there was anything to do.
    fn act(&mut self, activity: Activity) -> Result<bool, SolveError> {
        let search = self.search;
        match activity {
            Activity::Walk => {
                let core = lock(&search.core).clone();
                self.walk.advance(&core);
                Ok(true)
            }
            Activity::Neighbourhood => {
                let core = lock(&search.core).clone();
                self.neighbourhood.advance(&core)
            }
            Activity::Tree(goal) => {
                let explorer = &mut self.explorers[goal as usize];
                explorer.step(search.tree(goal), self.thread, Style::BestFirst, &mut |pricer, prices| {
                    if goal == Goal::Cost {
                        *lock(&search.core) = Arc::new(Core::new(pricer, prices));
                    }
                })
            }
        }
    }

    /// Frees what a better plan has made useless.
    fn follow_incumbent(&mut self) {
        let Search { shared, trees: [cost, shortfall], .. } = self.search;
        let cutoff = shared.incumbents.cutoff(Goal::Cost);
        if cutoff < self.cutoff && shared.incumbents.best().is_some() {
            self.cutoff = cutoff;
            cost.prune(cutoff);
            self.explorers[Goal::Shortfall as usize] = Explorer::new(shared, Goal::Shortfall);
            shortfall.prune(f64::NEG_INFINITY);
        }
    }
}
