//! How much the plan depends on the seed, where the bone barely suffices.

use std::fmt::Write;

use calvaria_benches::Fallible;
use calvaria_placement::Settings;
use calvaria_planner::Sinus;

use super::bench::{Bench, heading};
use super::cell::{Cell, Instance, options};

const LIMIT: u64 = 30;
const SEEDS: [u64; 6] = [1, 2, 3, 4, 5, 6];

pub fn measure(bench: &Bench) -> Fallible<String> {
    let instance = Instance::new(&bench.scene, &Settings::default())?;
    let mut out = heading(&format!("Cell | Objective after {LIMIT} s, by seed"));
    for (sinus, omega) in [(Sinus::Allowed, 2), (Sinus::Forbidden, 1)] {
        let cell = Cell { sinus, omega, coverage: 95 };
        let objectives = bench.each(&SEEDS, |&seed| {
            let mut options = options(LIMIT);
            options.seed = seed;
            let objective = instance.solve(cell, &options)?.outcome.objective;
            Ok(objective.map_or("no plan".into(), |cost| format!("{cost:.0}")))
        })?;
        writeln!(out, "| {cell} | {} |", objectives.join(", "))?;
    }
    Ok(out)
}
