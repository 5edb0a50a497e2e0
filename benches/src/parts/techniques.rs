//! What threads and each technique of branch and price are worth.

use std::fmt::Write;
use std::num::NonZeroUsize;

use calvaria_benches::Fallible;
use calvaria_planner::Sinus;
use calvaria_solver::{
    Branching, Enumeration, Fixing, Heuristics, Instructions, Repricing, Simplex,
};

use super::bench::{Bench, heading};
use super::cell::{Cell, Instance, Run, Variant};

const LIMIT: u32 = 60;
const HARD: Cell = Cell { sinus: Sinus::Forbidden, omega: 2, coverage: 90 };
const CELLS: [Cell; 3] = [
    Cell { sinus: Sinus::Allowed, omega: 1, coverage: 80 },
    Cell { sinus: Sinus::Forbidden, omega: 2, coverage: 85 },
    HARD,
];
const VARIANTS: [Variant; 7] = [
    Variant {
        name: "No enumeration",
        change: |options| options.techniques.enumeration = Enumeration::None,
    },
    Variant {
        name: "No repricing",
        change: |options| options.techniques.repricing = Repricing::None,
    },
    Variant {
        name: "No reduced-cost fixing, nor enumeration",
        change: |options| options.techniques.fixing = Fixing::None,
    },
    Variant {
        name: "No heuristics",
        change: |options| options.techniques.heuristics = Heuristics::None,
    },
    Variant {
        name: "Most-fractional branching",
        change: |options| options.techniques.branching = Branching::MostFractional,
    },
    Variant {
        name: "Clp for the dense simplex",
        change: |options| options.techniques.simplex = Simplex::Clp,
    },
    Variant {
        name: "No vector instructions",
        change: |options| options.techniques.instructions = Instructions::Portable,
    },
];

pub fn threads(bench: &Bench) -> Fallible<String> {
    let instance = Instance::at_default_size(bench)?;
    let two_threads = Variant {
        name: "Two threads",
        change: |options| options.threads = NonZeroUsize::MIN.saturating_add(1),
    };
    let mut ratios = Vec::new();
    for seed in 0..3 {
        // Afresh, since a kept solve may have shared the machine, which would flatter two threads.
        let run = Run { seed, ..Run::new(HARD, 600) };
        let one = instance.time(run)?;
        let two = instance.time(Run { variant: two_threads, ..run })?;
        ratios.push(one.time_over(&two));
    }
    Ok(format!("Two threads' speed-up on {HARD}, by seed: {}.\n", ratios.join(", ")))
}

pub fn one_off_at_a_time(bench: &Bench) -> Fallible<String> {
    let instance = Instance::at_default_size(bench)?;
    let baselines = bench.each(&CELLS, |&cell| instance.solve(Run::new(cell, LIMIT)))?;
    let runs = VARIANTS.map(|variant| CELLS.map(|cell| Run { variant, ..Run::new(cell, LIMIT) }));
    let solved = bench.each(runs.as_flattened(), |&run| instance.solve(run))?;

    let mut out = heading(&format!("Setting | {}", CELLS.map(|cell| cell.to_string()).join(" | ")));
    for (variant, solved) in VARIANTS.iter().zip(solved.chunks(CELLS.len())) {
        write!(out, "| {} |", variant.name)?;
        for (solved, baseline) in solved.iter().zip(&baselines) {
            write!(out, " {} |", solved.time_over(baseline))?;
        }
        writeln!(out)?;
    }
    Ok(out)
}
