//! One thread's work on a tree: solve a node, then close it or branch.

use std::sync::atomic::Ordering;

use super::branching::{self, Choice};
use super::relaxation::{Relaxation, Task};
use super::{Node, Tree, WarmStart};
use crate::cbc::{self, Effort};
use crate::incumbents::lock;
use crate::outcome::OPTIMAL_GAP;
use crate::pricing::{Pricer, Prices};
use crate::problem::{Goal, Layout};
use crate::restrictions::{Answer, Decision, Question, Restriction};
use crate::search::Shared;
use crate::{SolveError, bits, knob};

/// Beyond this many bytes of open nodes the search goes depth first, which needs no more.
const NODE_MEMORY: usize = 400 << 20;

enum Fate {
    Closed,
    /// Time ran out; the node stays open.
    Unfinished(Node),
    /// The more promising child is last.
    Branched([Node; 2]),
}

/// The order in which nodes are taken.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Style {
    BestFirst,
    DepthFirst,
}

/// Is shown the pricer and the best prices when the root has been solved.
pub(crate) type RootObserver<'o> = dyn FnMut(&mut Pricer<'_>, &Prices) + 'o;

pub(crate) struct Explorer<'a> {
    shared: &'a Shared<'a>,
    goal: Goal,
    pub(crate) relaxation: Relaxation<'a>,
    /// The nodes of the present dive.
    stack: Vec<Node>,
    /// Whether `relaxation.survivors` is the list for the top of the stack.
    has_parents_list: bool,
    pub(crate) probes: usize,
}

impl<'a> Explorer<'a> {
    pub(crate) fn new(shared: &'a Shared<'a>, goal: Goal) -> Self {
        let relaxation = Relaxation::new(shared, goal);
        Self { shared, goal, relaxation, stack: Vec::new(), has_parents_list: false, probes: knob!("probes", 8.0) as usize }
    }

    pub(crate) fn work(&self) -> u64 {
        self.relaxation.work()
    }

    pub(crate) fn is_idle(&self) -> bool {
        self.stack.is_empty()
    }

    /// Returns the nodes of the present dive to the tree.
    pub(crate) fn release(&mut self, tree: &Tree, thread: usize) {
        tree.give(thread, self.stack.drain(..), &[]);
        self.has_parents_list = false;
    }

    /// Solves one node, if there is one to take.
    pub(crate) fn step(&mut self, tree: &Tree, thread: usize, style: Style, on_root: &mut RootObserver<'_>) -> Result<bool, SolveError> {
        let cutoff = self.shared.incumbents.cutoff(self.goal);
        let Some(node) = self.stack.pop().or_else(|| tree.take(thread, cutoff)) else { return Ok(false) };
        let pass = self.shared.gate.enter(node.list.value.len());
        let fate = if node.bound < cutoff { self.solve(tree, node, cutoff, on_root)? } else { Fate::Closed };
        self.relaxation.pricer.trim(self.shared.gate.allowance);
        drop(pass);
        self.has_parents_list = false;
        let mut returned = Vec::new();
        match fate {
            Fate::Closed => {}
            Fate::Unfinished(node) => returned.push(node),
            Fate::Branched([worse, better]) => {
                self.has_parents_list = style == Style::DepthFirst || self.shared.meter.bytes() > NODE_MEMORY;
                if self.has_parents_list { &mut self.stack } else { &mut returned }.extend([worse, better]);
            }
        }
        tree.give(thread, returned.into_iter(), &self.stack);
        Ok(true)
    }

    fn solve(&mut self, tree: &Tree, mut node: Node, cutoff: f64, on_root: &mut RootObserver<'_>) -> Result<Fate, SolveError> {
        let Shared { problem, clock, incumbents, meter, .. } = self.shared;
        let restrictions = Restriction::all(problem, &node.decisions);
        let start = &node.start.value;
        let parents = if self.has_parents_list { std::mem::take(&mut self.relaxation.survivors) } else { Vec::new() };
        let task = Task {
            restrictions: &restrictions,
            list: if self.has_parents_list { &parents } else { &node.list.value },
            prices: &start.prices,
            snapshot: &start.snapshot,
            cutoff,
            accuracy: if node.decisions.is_empty() { 0.01 } else { knob!("accuracy", 0.1) },
            work: u64::MAX,
        };
        let mut priced = self.relaxation.solve(&task);
        node.bound = node.bound.max(priced.bound);
        if node.bound < cutoff && clock.is_over() {
            return Ok(Fate::Unfinished(node));
        }
        self.shared.nodes.fetch_add(1, Ordering::Relaxed);
        let history = self.shared.history(self.goal);
        let value = if node.bound < cutoff { (node.bound + self.relaxation.master.objective().min(cutoff)) / 2.0 } else { cutoff };
        if let (Some(&decision), Some(share)) = (node.decisions.last(), start.share) && (value < cutoff || incumbents.best().is_some() || self.goal == Goal::Shortfall) {
            lock(history).record(decision, share, value - start.value);
        }
        if node.bound >= cutoff {
            return Ok(Fate::Closed);
        }

        if node.decisions.is_empty() {
            on_root(&mut self.relaxation.pricer, &priced.prices);
        }
        let mut choice = None;
        for last_try in [false, true] {
            let rounded = self.rounded();
            let is_plan = incumbents.offer(&rounded);
            let cutoff = incumbents.cutoff(self.goal);
            if node.bound >= cutoff {
                return Ok(Fate::Closed);
            }
            if is_plan && self.goal == Goal::Shortfall {
                return Ok(Fate::Unfinished(node));
            }
            // Rounding keeps the bound just short of a plan that the relaxation has reached.
            let master = &mut self.relaxation.master;
            let reached = |best: f64| (is_plan || master.objective() >= cutoff) && node.bound >= best * (1.0 - 0.9 * OPTIMAL_GAP);
            if self.goal == Goal::Cost && incumbents.best().is_some_and(reached) {
                tree.lower_floor(node.bound);
                return Ok(Fate::Closed);
            }
            choice = branching::choose(problem, master, &restrictions, history, self.probes, cutoff)
                .or_else(|| self.overloaded(&rounded, &restrictions));
            if choice.is_some() || last_try {
                break;
            }
            // The solution is integral, but its bound was not tight enough to prove it the best.
            let (snapshot, list) = (self.relaxation.master.snapshot(usize::MAX), self.relaxation.survivors.clone());
            let again = Task { list: &list, prices: &priced.prices, snapshot: &snapshot, cutoff, accuracy: 0.0, ..task };
            priced = self.relaxation.solve(&again);
            node.bound = node.bound.max(priced.bound);
            if node.bound >= cutoff {
                return Ok(Fate::Closed);
            } else if clock.is_over() {
                return Ok(Fate::Unfinished(node));
            }
        }
        let Some(choice) = choice else { return self.solve_leaf(node) };

        let survivors = &self.relaxation.survivors;
        // The fuller the memory, the shorter a list must be to deserve a copy of its own.
        let worth = knob!("worth", 0.7) * (1.0 - meter.bytes() as f64 / (0.6 * NODE_MEMORY as f64));
        if (survivors.len() as f64) < worth.max(0.02) * node.list.value.len() as f64 {
            node.list = meter.list(survivors);
        }
        let snapshot = self.relaxation.master.snapshot(knob!("spare", 150.0) as usize);
        node.start = meter.start(WarmStart { prices: priced.prices, snapshot, value, share: Some(choice.share) });
        let order = if choice.share > knob!("upfirst", 0.0) { [Answer::Avoids, Answer::Covers] } else { [Answer::Covers, Answer::Avoids] };
        Ok(Fate::Branched(order.map(|answer| {
            let decisions = [&node.decisions[..], &[Decision { question: choice.question, answer }]].concat();
            Node { decisions, ..node.clone() }
        })))
    }

    /// Each region's heaviest layout in the master's solution.
    fn rounded(&self) -> Vec<Layout> {
        let mut heaviest: Vec<_> = (0..self.shared.problem.regions.len()).map(|r| (Layout::empty(r), 0.0)).collect();
        for (layout, _, value) in self.relaxation.master.solution() {
            if value > heaviest[layout.region()].1 {
                heaviest[layout.region()] = (layout, value);
            }
        }
        heaviest.into_iter().map(|(layout, _)| layout).collect()
    }

    /// The master counts a region once on a face, so its own pieces can overload one unnoticed.
    /// Requiring another region there keeps them apart.
    fn overloaded(&self, layouts: &[Layout], restrictions: &[Restriction]) -> Option<Choice> {
        let problem = self.shared.problem;
        let layers = problem.layers_of(layouts);
        (0..problem.faces).filter(|&face| layers[face] > problem.layers).find_map(|face| {
            let pieces = |layout: &Layout| layout.placements().filter(|&p| bits::contains(problem.table.cover(p), face)).count();
            let open = layouts.iter().filter(|layout| pieces(layout) > 0 && restrictions[layout.region()].leaves_open(face));
            let region = open.min_by_key(|layout| pieces(layout))?.region;
            Some(Choice { question: Question { region, face: face as u32 }, share: 1.0, gains: [0.0; 2] })
        })
    }

    /// No question is left, so CBC settles the node's few remaining placements.
    fn solve_leaf(&mut self, node: Node) -> Result<Fate, SolveError> {
        let Shared { problem, clock, incumbents, .. } = self.shared;
        if knob!("log", 0.0) > 0.0 { eprintln!("leaf {} bound {} lp {}", self.relaxation.survivors.len(), node.bound, self.relaxation.master.objective()); }
        let verdict = cbc::solve(problem.model, &self.relaxation.survivors, Effort::Proof, clock)?;
        if let Some(plan) = verdict.plan() {
            calvaria_ip_model::check(problem.model, &plan)?;
            incumbents.offer_plan(&plan);
        }
        if verdict.complete {
            Ok(Fate::Closed)
        } else if clock.is_over() {
            Ok(Fate::Unfinished(node))
        } else {
            Err(SolveError::Backend("CBC gave up on a leaf of the search tree".into()))
        }
    }
}
