//! What threads and each technique of branch and price are worth.

use std::fmt::Write;

use calvaria_benches::Fallible;
use calvaria_placement::Settings;
use calvaria_planner::Sinus;
use calvaria_solver::{Branching, Enumeration, Fixing, Heuristics, Instructions, Techniques};

use super::bench::{Bench, heading};
use super::cell::{Cell, Instance, Solved, options};

fn time(solved: &Solved) -> String {
    let (seconds, nodes) = (solved.seconds, solved.outcome.nodes);
    if solved.is_closed() {
        format!("{seconds:.1} s, {nodes} nodes")
    } else {
        format!("more than {seconds:.0} s")
    }
}

pub fn threads(bench: &Bench) -> Fallible<String> {
    let instance = Instance::new(&bench.scene, &Settings::default())?;
    let cell = Cell { sinus: Sinus::Forbidden, omega: 2, coverage: 90 };
    let run = |threads: usize| {
        let mut options = options(600);
        options.threads = threads.try_into()?;
        instance.solve(cell, &options)
    };
    let (one, two) = (run(1)?, run(2)?);
    let ratio = if one.is_closed() && two.is_closed() {
        format!("{:.2}×", one.seconds / two.seconds)
    } else {
        "–".into()
    };
    let head = heading("Cell | One thread | Two threads | Speed-up");
    Ok(format!("{head}| {cell} | {} | {} | {ratio} |\n", time(&one), time(&two)))
}

pub fn one_off_at_a_time(bench: &Bench) -> Fallible<String> {
    type Change = fn(&mut Techniques);
    let changes: [(&str, Change); 6] = [
        ("Everything on", |_| {}),
        ("No enumeration", |techniques| techniques.enumeration = Enumeration::None),
        ("No reduced-cost fixing, and so no closing by enumeration", |techniques| {
            techniques.fixing = Fixing::None
        }),
        ("No local search", |techniques| techniques.heuristics = Heuristics::None),
        ("Most-fractional branching", |techniques| {
            techniques.branching = Branching::MostFractional
        }),
        ("No vector instructions", |techniques| techniques.instructions = Instructions::Portable),
    ];
    let cells = [
        Cell { sinus: Sinus::Allowed, omega: 1, coverage: 75 },
        Cell { sinus: Sinus::Forbidden, omega: 2, coverage: 80 },
    ];
    let instance = Instance::new(&bench.scene, &Settings::default())?;
    let mut out = heading(&format!("Setting | {} | {}", cells[0], cells[1]));
    for (name, change) in changes {
        let mut options = options(60);
        change(&mut options.techniques);
        let solved = bench.each(&cells, |&cell| instance.solve(cell, &options))?;
        writeln!(out, "| {name} | {} | {} |", time(&solved[0]), time(&solved[1]))?;
    }
    Ok(out)
}
