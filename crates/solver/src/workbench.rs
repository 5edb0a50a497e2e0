//! The solver's inner loops, laid open for this project's benchmarks. Not a stable interface.

use std::time::Duration;

use calvaria_ip_model::Model;

use crate::clock::Clock;
use crate::packed::{Goal, PackedModel};
use crate::restrictions::{Answer, Decision, Restriction};
use crate::search::{Shared, root};
use crate::tree::{self, Relaxation, Task};
use crate::{Options, SolveError, Techniques};

/// The gap that the node is solved for, as a share of the root's bound.
const GAP: f64 = 0.05;

/// Calls `body` with two jobs: pricing every placement at the root's prices, and solving the
/// relaxation of the root's first child from the root's basis. Each returns its bound.
pub fn with_jobs(
    model: &Model<'_>,
    techniques: Techniques,
    body: impl FnOnce(&mut dyn FnMut() -> f64, &mut dyn FnMut() -> f64),
) -> Result<(), SolveError> {
    let packed = PackedModel::new(model, techniques.instructions.simd())?;
    let clock = Clock::start(Duration::MAX, None);
    let shared = Shared::new(&packed, &clock, &Options { techniques, ..Options::default() });
    let ([first, _], _) = root::nodes(&shared);
    let free = Restriction::all(&packed, &[]);
    let root = Task {
        restrictions: &free,
        list: &first.list.value,
        prices: &first.start.value.prices,
        snapshot: &first.start.value.snapshot,
        cutoff: shared.incumbents.cutoff(Goal::Cost),
        accuracy: 0.03,
        simplex: techniques.simplex,
        work: u64::MAX,
    };
    let mut whole = Relaxation::new(&shared, Goal::Cost);
    let priced = whole.solve(&root);
    let mut list = Vec::new();
    whole.pricer.survivors(&priced, GAP * priced.bound, &mut list);
    let question = tree::choose(&packed, &mut whole.master, &free, 1, f64::MAX);
    let decision = question.map(|question| Decision { question, answer: Answer::Avoids });
    let first_child = Task {
        restrictions: &Restriction::all(&packed, decision.as_slice()),
        list: &list,
        prices: &priced.prices,
        snapshot: &whole.master.snapshot(150),
        cutoff: (1.0 + GAP) * priced.bound,
        ..root
    };
    let mut child = Relaxation::new(&shared, Goal::Cost);
    let mut price = || whole.pricer.bound(priced.prices.clone()).bound;
    body(&mut price, &mut || child.solve(&first_child).bound);
    Ok(())
}
