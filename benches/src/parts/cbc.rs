//! The `cbc` solver beside the default one, on the cells that it can prove at the default size.

use std::fmt::Write;

use calvaria_benches::Fallible;
use calvaria_placement::Settings;
use calvaria_planner::Sinus;
use calvaria_solver::Method;

use super::bench::{Bench, heading};
use super::cell::{Cell, Instance, options};

const LIMIT: u64 = 150;

pub fn measure(bench: &Bench) -> Fallible<String> {
    let instance = Instance::new(&bench.scene, &Settings::default())?;
    let mut cells = Vec::new();
    for sinus in [Sinus::Allowed, Sinus::Forbidden] {
        for omega in [1, 2] {
            cells.extend([70, 75].map(|coverage| Cell { sinus, omega, coverage }));
        }
    }
    let runs = bench.each(&cells, |&cell| {
        let mut options = options(LIMIT);
        let default = instance.solve(cell, &options)?;
        options.method = Method::Cbc;
        Ok((default, instance.solve(cell, &options)?))
    })?;

    let mut out = heading(
        "Cell | Status | Objective | Seconds | Nodes | Leaves that CBC closed | CBC's seconds | The default solver's seconds",
    );
    for (cell, (default, cbc)) in cells.iter().zip(runs) {
        let (outcome, leaves) = (&cbc.outcome, cbc.outcome.leaves);
        if default.is_closed() && cbc.is_closed() && !default.agrees_with(outcome.objective) {
            return Err(format!("{cell}: the two solvers' proofs disagree").into());
        }
        let objective = outcome.objective.map_or("–".into(), |cost| format!("{cost:.1}"));
        writeln!(
            out,
            "| {cell} | {} | {objective} | {:.1} | {} | {} | {:.1} | {:.1} |",
            outcome.status,
            cbc.seconds,
            outcome.nodes,
            leaves.closed,
            leaves.seconds,
            default.seconds
        )?;
    }
    Ok(out)
}
