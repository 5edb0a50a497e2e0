//! The solver's inner loops, laid open for this project's benchmarks. Not a stable interface.

use std::time::Duration;

use calvaria_ip_model::{Model, PlacementId};

use crate::clock::Clock;
use crate::master::Snapshot;
use crate::packed::{Goal, PackedModel};
use crate::pricing::Prices;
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
    let solve = |relaxation: &mut Relaxation<'_>,
                 restrictions: &[Restriction],
                 list: &[PlacementId],
                 prices: &Prices,
                 snapshot: &Snapshot,
                 cutoff| {
        relaxation.solve(&Task {
            restrictions,
            list,
            prices,
            snapshot,
            cutoff,
            accuracy: 0.03,
            simplex: techniques.simplex,
            work: u64::MAX,
        })
    };

    let (mut whole, start) = (Relaxation::new(&shared, Goal::Cost), &first.start.value);
    let priced = solve(
        &mut whole,
        &free,
        &first.list.value,
        &start.prices,
        &start.snapshot,
        shared.incumbents.cutoff(Goal::Cost),
    );
    let mut list = Vec::new();
    whole.pricer.survivors(&priced, GAP * priced.bound, &mut list);
    let question = tree::choose(&packed, &mut whole.master, &free, 1, f64::MAX);
    let decisions: Vec<_> = question
        .map(|question| Decision { question, answer: Answer::Avoids })
        .into_iter()
        .collect();
    let (restrictions, snapshot) =
        (Restriction::all(&packed, &decisions), whole.master.snapshot(150));
    let mut child = Relaxation::new(&shared, Goal::Cost);
    body(&mut || whole.pricer.bound(priced.prices.clone()).bound, &mut || {
        solve(
            &mut child,
            &restrictions,
            &list,
            &priced.prices,
            &snapshot,
            (1.0 + GAP) * priced.bound,
        )
        .bound
    });
    Ok(())
}
