//! CBC on the small core of placements that the best plans use, as in the crossover of
//! Rothberg (2007).

use calvaria_cbc::{Search, Tools};

use crate::literal::{self, Part};
use crate::search::Shared;

/// CBC's nodes. Its own heuristics find most of what is there near the root.
const NODES: u32 = 50;

pub(crate) fn recombine(shared: &Shared<'_>) {
    let elite = shared.incumbents.elite();
    if elite.len() < 2 {
        return;
    }
    let mut placements: Vec<_> =
        elite.iter().flat_map(|scored| scored.plan.placements()).copied().collect();
    placements.sort_unstable();
    placements.dedup();
    let search = || Search { tools: Tools::NoCuts, nodes: Some(NODES), ..Search::default() };
    let part = Part { placements, decisions: &[] };
    shared.take_in(literal::solve(shared.problem.model, part, search, || shared.must_stop()));
}
