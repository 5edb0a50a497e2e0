//! The `cbc` solver beside the default one, on the cells that it can prove at the default size.

use std::fmt::Write;

use calvaria_benches::Fallible;
use calvaria_planner::Sinus;

use super::bench::{Bench, heading};
use super::cell::{Cell, Instance, Run, Variant};

const LIMIT: u32 = 150;

pub fn measure(bench: &Bench) -> Fallible<String> {
    let instance = Instance::at_default_size(bench)?;
    let mut cells = Vec::new();
    for sinus in [Sinus::Allowed, Sinus::Forbidden] {
        for omega in [1, 2] {
            cells.extend([70, 75].map(|coverage| Cell { sinus, omega, coverage }));
        }
    }
    let rows = bench.each(&cells, |&cell| {
        let run = Run::new(cell, LIMIT);
        let default = instance.solve(run)?;
        let cbc = instance.solve(Run { variant: Variant::CBC, ..run })?;
        if default.is_closed() && cbc.is_closed() && !default.agrees_with(cbc.objective) {
            return Err(format!("{cell}: the two solvers' proofs disagree").into());
        }
        let time = cbc.time_over(&default);
        let share = 100.0 * cbc.leaves.seconds / cbc.seconds;
        Ok(format!("{cell} | {time} | {} | {share:.0}%", cbc.leaves.closed))
    })?;

    let mut out = heading("Cell | Time over the default's | Leaves that CBC closed | CBC's share");
    for row in rows {
        writeln!(out, "| {row} |")?;
    }
    Ok(out)
}
