//! What each heuristic is worth, where a proof is out of reach.

use std::fmt::Write;

use calvaria_benches::Fallible;
use calvaria_planner::Sinus;
use calvaria_solver::{Beam, LocalSearch};

use super::bench::{Bench, heading};
use super::cell::{Cell, Instance, Run, Variant};

const LIMIT: u32 = 20;
const SEEDS: [u64; 4] = [1, 2, 3, 4];
const CELLS: [Cell; 3] = [
    Cell { sinus: Sinus::Allowed, omega: 1, coverage: 90 },
    Cell { sinus: Sinus::Forbidden, omega: 1, coverage: 95 },
    Cell { sinus: Sinus::Allowed, omega: 2, coverage: 95 },
];
const VARIANTS: [Variant; 5] = [
    Variant::DEFAULT,
    Variant { name: "No beam search", change: |options| options.techniques.beam = Beam::None },
    Variant { name: "No sweeps of holes", change: |options| options.techniques.beam = Beam::Whole },
    Variant {
        name: "No guided local search",
        change: |options| options.techniques.local_search = LocalSearch::None,
    },
    Variant::CBC,
];

pub fn one_off_at_a_time(bench: &Bench) -> Fallible<String> {
    let instance = Instance::at_default_size(bench)?;
    let mut out = heading(&format!("Setting | {}", CELLS.map(|cell| cell.to_string()).join(" | ")));
    for variant in VARIANTS {
        write!(out, "| {} |", variant.name)?;
        for cell in CELLS {
            let objectives = bench.each(&SEEDS, |&seed| {
                Ok(instance.solve(Run { cell, variant, seed, limit: LIMIT })?.objective)
            })?;
            write!(out, " {} |", range(&objectives))?;
        }
        writeln!(out)?;
    }
    Ok(out)
}

fn range(objectives: &[Option<f64>]) -> String {
    let mut costs: Vec<f64> = objectives.iter().flatten().copied().collect();
    costs.sort_by(f64::total_cmp);
    let (Some(best), Some(worst)) = (costs.first(), costs.last()) else {
        return "no plan".into();
    };
    let spread = if worst - best < 0.5 { String::new() } else { format!("–{worst:.0}") };
    let failures = match objectives.len() - costs.len() {
        0 => String::new(),
        count => format!("; {count} without"),
    };
    format!("{best:.0}{spread}{failures}")
}

#[test]
fn a_range_counts_the_seeds_without_a_plan() {
    assert_eq!(range(&[Some(9.0), None, Some(7.0)]), "7–9; 1 without");
    assert_eq!(range(&[Some(7.0), Some(7.0)]), "7");
    assert_eq!(range(&[None]), "no plan");
}
