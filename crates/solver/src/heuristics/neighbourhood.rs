//! Large-neighbourhood search: a short branch and price among the plans that keep the rough
//! arrangement of a good one.

use super::Core;
use crate::master::Snapshot;
use crate::problem::{Goal, Layout};
use crate::restrictions::{Answer, Decision, Question};
use crate::search::Shared;
use crate::tree::{Explorer, Node, Style, Tree, WarmStart};
use crate::{SolveError, bits, knob};

pub(crate) struct Neighbourhood<'a> {
    shared: &'a Shared<'a>,
    explorer: Explorer<'a>,
    random: fastrand::Rng,
    /// The tree under way, and the nodes that it may still take.
    tree: Option<(Tree, usize)>,
    /// The share of a plan's faces that are pinned. It adapts so that most trees finish.
    pinned: f64,
}

impl<'a> Neighbourhood<'a> {
    pub(crate) fn new(shared: &'a Shared<'a>, seed: u64) -> Self {
        let (explorer, random) = (Explorer::new(shared, Goal::Cost), fastrand::Rng::with_seed(seed));
        Self { shared, explorer, random, tree: None, pinned: 0.1 }
    }

    pub(crate) fn work(&self) -> u64 {
        self.explorer.work()
    }

    /// Solves one node. Says whether there was a plan to start from.
    pub(crate) fn advance(&mut self, core: &Core) -> Result<bool, SolveError> {
        let Some((tree, nodes)) = self.tree.take().or_else(|| self.begin(core)) else { return Ok(false) };
        let more = self.explorer.step(&tree, 0, Style::DepthFirst, &mut |_, _| {})?;
        if more && nodes > 1 {
            self.tree = Some((tree, nodes - 1));
        } else {
            self.explorer.release(&tree, 0);
            self.pinned = (self.pinned * if more { 1.2 } else { knob!("loosen", 0.92) }).clamp(0.01, 0.6);
        }
        Ok(true)
    }

    fn begin(&mut self, core: &Core) -> Option<(Tree, usize)> {
        let Shared { problem, incumbents, meter, .. } = self.shared;
        let elite = incumbents.elite();
        let rank = self.random.f64().powf(knob!("rank", 3.0)) * elite.len() as f64;
        let layouts: &[Layout] = &elite.get(rank as usize)?.layouts;
        let mut decisions = Vec::new();
        let free = self.random.usize(..layouts.len() + knob!("nofree", 1.0) as usize);
        for layout in layouts.iter().filter(|layout| layout.region() != free) {
            let mut cover = vec![0; problem.words];
            layout.cover_into(problem.table, &mut cover);
            let mut faces: Vec<_> = bits::members(&cover).collect();
            self.random.shuffle(&mut faces);
            let count = (self.pinned * faces.len().min(50) as f64 + self.random.f64()) as usize;
            decisions.extend(faces.iter().take(count).map(|&face| Decision {
                question: Question { region: layout.region, face: face as u32 },
                answer: Answer::Covers,
            }));
        }
        let start = WarmStart { prices: core.prices.clone(), snapshot: Snapshot::default(), value: 0.0, share: None };
        let root = Node { bound: 0.0, decisions, list: meter.list(&core.tiers[knob!("tier", 3.0) as usize]), start: meter.start(start) };
        Some((Tree::new(root, 1), knob!("subnodes", 60.0) as usize))
    }
}
