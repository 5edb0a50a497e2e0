//! Large-neighbourhood search (Shaw 1998): a short branch and price among the plans that keep the
//! rough arrangement of a good plan, or of a near miss.

use super::{Core, GuidedLocalSearch};
use crate::bits;
use crate::master::Snapshot;
use crate::problem::Goal;
use crate::restrictions::{Answer, Decision, Question};
use crate::search::Shared;
use crate::tree::{Explorer, Node, Purpose, Tree, WarmStart};

/// The nodes that one neighbourhood may take. Enumeration does most of the work in the first.
const NODES: usize = 3;
/// The share of faces pinned at first, and its limits.
const FIRST_PINNED: f64 = 0.12;
const PINNED: (f64, f64) = (0.01, 0.6);
/// Its change after a tree that finished, and after one that did not. Four in five then finish.
const LOOSENING: f64 = 0.94;
const TIGHTENING: f64 = 1.25;
/// The share is of at most this many faces, so that the pins fit a signature of 32.
const COUNTED_FACES: usize = 50;
/// A random fraction to this power picks the plan's rank, which favours the best.
const RANK_BIAS: i32 = 3;

pub(crate) struct Neighbourhood<'a> {
    shared: &'a Shared<'a>,
    explorer: Explorer<'a>,
    random: fastrand::Rng,
    /// The share of a layout's faces that are pinned. It adapts so that most trees finish.
    pinned: f64,
}

impl<'a> Neighbourhood<'a> {
    pub(crate) fn new(shared: &'a Shared<'a>, seed: u64) -> Self {
        let (explorer, random) =
            (Explorer::new(shared, Goal::Cost, Purpose::Finding), fastrand::Rng::with_seed(seed));
        Self { shared, explorer, random, pinned: FIRST_PINNED }
    }

    pub(crate) fn work(&self) -> u64 {
        self.explorer.work()
    }

    /// Searches one neighbourhood. Says whether there was anything to start from.
    pub(crate) fn advance(
        &mut self,
        core: &Core,
        local_search: &mut GuidedLocalSearch<'_>,
    ) -> bool {
        let Some(decisions) = self.pins(local_search) else { return false };
        let Shared { meter, incumbents, .. } = self.shared;
        let start =
            meter.start(WarmStart { prices: core.prices.clone(), snapshot: Snapshot::default() });
        let list = meter.list(&core.tiers[self.random.usize(1..=2)]);
        let tree = Tree::new(Node { bound: 0.0, enumerated: 0.0, decisions, list, start }, 1);
        for _ in 0..NODES {
            self.explorer.step(&tree, 0, &mut |_, _| {});
        }
        self.explorer.abandon();
        let finished = tree.is_exhausted(incumbents.cutoff(Goal::Cost));
        self.pinned =
            (self.pinned * if finished { LOOSENING } else { TIGHTENING }).clamp(PINNED.0, PINNED.1);
        true
    }

    /// Requires each region, but perhaps one, to keep a few of its faces.
    fn pins(&mut self, local_search: &mut GuidedLocalSearch<'_>) -> Option<Vec<Decision>> {
        let problem = self.shared.problem;
        let mut elite = self.shared.incumbents.elite();
        let layouts = if elite.is_empty() || self.random.bool() {
            local_search.take_near_miss()?
        } else {
            elite
                .swap_remove((self.random.f64().powi(RANK_BIAS) * elite.len() as f64) as usize)
                .layouts
        };
        let (layers, free) = (problem.layers_of(&layouts), self.random.usize(..=layouts.len()));
        let mut decisions = Vec::new();
        for layout in layouts.iter().filter(|layout| layout.region() != free) {
            let mut cover = vec![0; problem.words];
            layout.cover_into(problem.table, &mut cover);
            let mut faces: Vec<_> =
                bits::members(&cover).filter(|&face| layers[face] == 1).collect();
            self.random.shuffle(&mut faces);
            faces.truncate(
                (self.pinned * faces.len().min(COUNTED_FACES) as f64 + self.random.f64()) as usize,
            );
            let question = |face: usize| Question { region: layout.region, face: face as u32 };
            decisions.extend(
                faces
                    .into_iter()
                    .map(|face| Decision { question: question(face), answer: Answer::Covers }),
            );
        }
        Some(decisions)
    }
}
