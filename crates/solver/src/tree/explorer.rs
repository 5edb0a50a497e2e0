//! One thread's work on a tree: solve a node, then close it or branch.

use std::sync::atomic::Ordering;

use super::enumeration_budget::EnumerationBudget;
use super::relaxation::{Relaxation, Task};
use super::{Node, Tree, WarmStart, branching, leaf};
use crate::invariants::{keep_off_avoided_faces, spares_better_plans};
use crate::outcome::OPTIMAL_GAP;
use crate::packed::{Goal, Layout};
use crate::pricing::{Priced, Pricer, Prices};
use crate::restrictions::{ANSWERS, Decision, Question, Restriction};
use crate::search::Shared;
use crate::{Branching, Method, Simplex, bits};

/// Layouts that a node hands down besides its basis.
const SPARE_LAYOUTS: usize = 150;
/// The share of its gap within which a node's relaxation stops, since the last rounds gain little.
/// The root's is closer, because its prices choose the heuristics' core.
const ACCURACY: f64 = 0.03;
const ROOT_ACCURACY: f64 = 0.01;
/// The questions that strong branching tries.
const PROBES: usize = 16;
/// Survivors get a list of their own below this share of their parent's. The share falls to the
/// second as open nodes fill [`CROWDED`] of their memory.
const OWN_LIST: (f64, f64) = (0.9, 0.02);
const CROWDED: f64 = 0.8;

/// The most nodes that CBC may take for a leaf. Beyond that it is quicker to branch again.
const LEAF_NODES: u32 = 1000;
/// The work counted for each placement of a leaf: roughly CBC's time.
const LEAF_WORK: u64 = 100_000;

/// Is shown the pricer and the best prices when the root has been solved.
pub(crate) type RootObserver<'o> = dyn FnMut(&mut Pricer<'_>, &Prices) + 'o;

/// What becomes of a node.
enum Fate {
    Closed,
    /// The search is ending, and the node stays open.
    Unfinished,
    Branch(Question, Prices),
}

pub(crate) struct Explorer<'a> {
    shared: &'a Shared<'a>,
    goal: Goal,
    relaxation: Relaxation<'a>,
    enumeration: EnumerationBudget,
    /// The nodes of the present dive.
    stack: Vec<Node>,
    leaf_work: u64,
}

impl<'a> Explorer<'a> {
    pub(crate) fn new(shared: &'a Shared<'a>, goal: Goal) -> Self {
        let relaxation = Relaxation::new(shared, goal);
        let enumeration = EnumerationBudget::new(goal);
        Self { shared, goal, relaxation, enumeration, stack: Vec::new(), leaf_work: 0 }
    }

    pub(crate) fn work(&self) -> u64 {
        self.relaxation.work() + self.enumeration.work + self.leaf_work
    }

    /// Solves one node, if there is one to take.
    pub(crate) fn step(
        &mut self,
        tree: &Tree,
        thread: usize,
        on_root: &mut RootObserver<'_>,
    ) -> bool {
        let Shared { incumbents, semaphore, meter, .. } = self.shared;
        let Some(mut node) =
            self.stack.pop().or_else(|| tree.take(thread, incumbents.cutoff(self.goal)))
        else {
            return false;
        };
        let permit = semaphore.acquire(node.list.value.len());
        let mut returned = Vec::new();
        match self.solve(tree, &mut node, on_root) {
            Fate::Closed => {}
            Fate::Unfinished => returned.push(node),
            Fate::Branch(question, prices) => {
                let dives = meter.bytes() > self.shared.budgets.node_memory;
                let children = self.children(node, question, prices);
                if dives { &mut self.stack } else { &mut returned }.extend(children);
            }
        }
        self.relaxation.trim(semaphore.allowance);
        drop(permit);
        tree.give(thread, returned, &self.stack);
        true
    }

    /// The child that covers comes last, so a dive takes it first.
    fn children(&self, mut node: Node, question: Question, prices: Prices) -> [Node; 2] {
        let (meter, survivors) = (&self.shared.meter, &self.relaxation.survivors);
        let room = 1.0 - meter.bytes() as f64 / (CROWDED * self.shared.budgets.node_memory as f64);
        if (survivors.len() as f64)
            < (OWN_LIST.0 * room).max(OWN_LIST.1) * node.list.value.len() as f64
        {
            node.list = meter.list(survivors);
        }
        node.start = meter
            .start(WarmStart { prices, snapshot: self.relaxation.master.snapshot(SPARE_LAYOUTS) });
        ANSWERS.map(|answer| Node {
            decisions: [&node.decisions[..], &[Decision { question, answer }]].concat(),
            ..node.clone()
        })
    }

    fn solve(&mut self, tree: &Tree, node: &mut Node, on_root: &mut RootObserver<'_>) -> Fate {
        let Shared { packed, incumbents, techniques, .. } = self.shared;
        if node.bound >= incumbents.cutoff(self.goal) {
            return Fate::Closed;
        }
        let restrictions = Restriction::all(packed, &node.decisions);
        let (start, list) = (node.start.clone(), node.list.clone());
        let task = Task {
            restrictions: &restrictions,
            list: &list.value,
            prices: &start.value.prices,
            snapshot: &start.value.snapshot,
            cutoff: incumbents.cutoff(self.goal),
            accuracy: if node.decisions.is_empty() { ROOT_ACCURACY } else { ACCURACY },
            simplex: techniques.simplex,
            work: u64::MAX,
        };
        let work = self.relaxation.work();
        let priced = self.relaxation.solve(&task);
        self.shared.nodes.fetch_add(1, Ordering::Relaxed);
        if let Some(fate) = self.settle(tree, node, &priced) {
            return fate;
        }
        if node.decisions.is_empty() {
            on_root(&mut self.relaxation.pricer, &priced.prices);
        }
        debug_assert!(keep_off_avoided_faces(packed, &restrictions, &self.relaxation.survivors));
        let work = self.relaxation.work() - work;
        let known = node.bound.max(node.enumerated);
        node.enumerated =
            self.enumeration.raise(self.shared, &mut self.relaxation, &priced, work, known);
        debug_assert!(
            self.goal == Goal::Shortfall
                || spares_better_plans(
                    packed,
                    &task,
                    priced.bound,
                    &self.relaxation.survivors,
                    &incumbents.elite()
                )
        );
        let cbc_proves = self.shared.method == Method::Cbc;
        if !cbc_proves {
            node.bound = node.enumerated;
        }
        if let Some(fate) = self.settle(tree, node, &priced) {
            return fate;
        }
        if cbc_proves
            && self.relaxation.survivors.len() <= self.shared.budgets.leaf_size
            && self.close_leaf(node, Some(LEAF_NODES))
        {
            return Fate::Closed;
        }
        if let Some(question) = self.question(&restrictions) {
            return Fate::Branch(question, priced.prices);
        }

        // The solution is integral, but its bound does not prove it the best. Clp tries in full.
        let (snapshot, list) =
            (self.relaxation.master.snapshot(usize::MAX), self.relaxation.survivors.clone());
        let (cutoff, simplex) = (incumbents.cutoff(self.goal), Simplex::Clp);
        let again = Task {
            list: &list,
            prices: &priced.prices,
            snapshot: &snapshot,
            cutoff,
            accuracy: 0.0,
            simplex,
            ..task
        };
        let priced = self.relaxation.solve(&again);
        if let Some(fate) = self.settle(tree, node, &priced) {
            return fate;
        }
        match self.question(&restrictions) {
            Some(question) => Fate::Branch(question, priced.prices),
            None => self.solve_leaf(tree, node),
        }
    }

    /// Takes in a new bound and the master's solution, and says if that ends the node.
    fn settle(&self, tree: &Tree, node: &mut Node, priced: &Priced) -> Option<Fate> {
        let Shared { incumbents, clock, .. } = self.shared;
        node.bound = node.bound.max(priced.bound);
        let is_cut_off = || node.bound >= incumbents.cutoff(self.goal);
        if !is_cut_off() && clock.is_over() {
            return Some(Fate::Unfinished);
        }
        let is_plan = !is_cut_off() && incumbents.offer(&self.rounded());
        match (self.goal, incumbents.best()) {
            _ if is_cut_off() => Some(Fate::Closed),
            (Goal::Shortfall, Some(_)) => Some(Fate::Unfinished),
            // Rounding keeps the bound just short of a plan that the relaxation has reached.
            (Goal::Cost, Some(best))
                if is_plan && node.bound >= best * (1.0 - 0.9 * OPTIMAL_GAP) =>
            {
                tree.lower_floor(node.bound);
                Some(Fate::Closed)
            }
            _ => None,
        }
    }

    fn question(&mut self, restrictions: &[Restriction]) -> Option<Question> {
        let Shared { packed, incumbents, techniques, .. } = self.shared;
        let probes = match techniques.branching {
            Branching::Strong => PROBES,
            Branching::MostFractional => 1,
        };
        let cutoff = incumbents.cutoff(self.goal);
        branching::choose(packed, &mut self.relaxation.master, restrictions, probes, cutoff)
            .or_else(|| self.overloaded(&self.rounded(), restrictions))
    }

    /// Each region's heaviest layout in the master's solution.
    fn rounded(&self) -> Vec<Layout> {
        let mut heaviest: Vec<_> =
            (0..self.shared.packed.regions.len()).map(|r| (Layout::empty(r), 0.0)).collect();
        for (layout, _, value) in self.relaxation.master.solution() {
            if value > heaviest[layout.region()].1 {
                heaviest[layout.region()] = (layout, value);
            }
        }
        heaviest.into_iter().map(|(layout, _)| layout).collect()
    }

    /// The master counts a region once on a face, so its own pieces can overload one unnoticed.
    /// Requiring another region there keeps them apart.
    fn overloaded(&self, layouts: &[Layout], restrictions: &[Restriction]) -> Option<Question> {
        let packed = self.shared.packed;
        let layers = packed.layers_of(layouts);
        (0..packed.faces).filter(|&face| layers[face] > packed.layers).find_map(|face| {
            let pieces = |layout: &Layout| {
                layout.placements().filter(|&p| bits::contains(packed.table.cover(p), face)).count()
            };
            let open = layouts.iter().filter(|layout| {
                pieces(layout) > 0 && restrictions[layout.region()].leaves_open(face)
            });
            let region = open.min_by_key(|layout| pieces(layout))?.region;
            Some(Question { region, face: face as u32 })
        })
    }

    fn close_leaf(&mut self, node: &Node, nodes: Option<u32>) -> bool {
        let survivors = &self.relaxation.survivors;
        self.leaf_work += LEAF_WORK * survivors.len() as u64;
        leaf::close(self.shared, survivors, &node.decisions, nodes)
    }

    /// No question is left, so only CBC can settle the node.
    fn solve_leaf(&mut self, tree: &Tree, node: &Node) -> Fate {
        if self.close_leaf(node, None) {
            Fate::Closed
        } else if self.shared.must_stop() {
            Fate::Unfinished
        } else {
            // The node is given up, and the tree's bound can never pass its own.
            tree.lower_floor(node.bound);
            Fate::Closed
        }
    }
}
