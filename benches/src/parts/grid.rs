//! The 28 cells of §2.3 on one skull.

use std::fmt::Write;
use std::time::Duration;

use calvaria_benches::Fallible;
use calvaria_placement::Settings;
use calvaria_planner::Sinus;
use calvaria_solver::Simplex;

use super::bench::{Bench, heading};
use super::cell::{Cell, Instance, Solved, options};

const LIMIT: u64 = 60;
const EARLY: u64 = 10;
/// Early plans are measured up to this coverage.
const EARLY_COVERAGE: u32 = 90;

pub fn measure(bench: &Bench) -> Fallible<String> {
    let instance = Instance::new(&bench.scene, &Settings::default())?;
    let mut cells = Vec::new();
    for sinus in [Sinus::Allowed, Sinus::Forbidden] {
        for omega in [1, 2] {
            cells.extend((70..=100).step_by(5).map(|coverage| Cell { sinus, omega, coverage }));
        }
    }
    // Seed 0 runs to the limit, and its first seconds count as an early run.
    let runs = bench.each(&cells, |&cell| -> Fallible<(Vec<Solved>, Solved)> {
        let seeds = if cell.coverage <= EARLY_COVERAGE { 0..3 } else { 0..1 };
        let run = |seed| {
            let mut options = options(if seed == 0 { LIMIT } else { EARLY });
            options.seed = seed;
            instance.solve(cell, &options)
        };
        let mut with_clp = options(LIMIT);
        with_clp.techniques.simplex = Simplex::Clp;
        Ok((seeds.map(run).collect::<Fallible<_>>()?, instance.solve(cell, &with_clp)?))
    })?;
    let (runs, with_clp): (Vec<_>, Vec<_>) = runs.into_iter().unzip();

    let mut out = heading(
        "Sinus | ω | Coverage | Status | Objective | Gap | Seconds | Nodes | Over the best of these runs after 10 s, by seed",
    );
    let shown = |value: Option<f64>, show: fn(f64) -> String| value.map_or("–".into(), show);
    let (mut near, mut early_cells) = (0, 0);
    for (Cell { sinus, omega, coverage }, runs) in cells.iter().zip(&runs) {
        let Solved { outcome, seconds, .. } = &runs[0];
        let best = runs.iter().filter_map(|run| run.outcome.objective).reduce(f64::min);
        let mut remark = String::new();
        if let Some(best) = best.filter(|_| *coverage <= EARLY_COVERAGE) {
            let excess = |run: &Solved| {
                run.objective_after(Duration::from_secs(EARLY))
                    .map(|early| 100.0 * (early / best - 1.0))
            };
            let excesses: Vec<_> = runs.iter().map(excess).collect();
            early_cells += 1;
            near += usize::from(
                excesses.iter().all(|excess| excess.is_some_and(|excess| excess <= 2.0)),
            );
            remark = excesses
                .iter()
                .map(|&excess| shown(excess, |excess| format!("{excess:.1}%")))
                .collect::<Vec<_>>()
                .join(", ");
        }
        let mut status = outcome.status.to_string();
        if let Some(range) = outcome.highest_coverage {
            write!(status, "; {:.1}% reached", range.found)?;
        }
        let objective = shown(outcome.objective, |objective| format!("{objective:.1}"));
        let gap = shown(outcome.gap(), |gap| format!("{:.1}%", 100.0 * gap));
        writeln!(
            out,
            "| {sinus} | {omega} | {coverage}% | {status} | {objective} | {gap} | {seconds:.1} | {} | {remark} |",
            outcome.nodes
        )?;
    }
    let closed = runs.iter().filter(|runs| runs[0].is_closed()).count();
    let widest = runs.iter().filter_map(|runs| runs[0].outcome.gap()).fold(0.0, f64::max);
    writeln!(
        out,
        "\n{} placements. {closed} of {} cells are closed within {LIMIT} s, and the widest gap is {:.1}%. After {EARLY} s, \
         all three seeds are within 2% of the best of these runs in {near} of the {early_cells} cells up to {EARLY_COVERAGE}%.",
        instance.table.placement_count(),
        cells.len(),
        100.0 * widest
    )?;
    Ok(out + &beside_clp(&runs.iter().map(|runs| &runs[0]).zip(&with_clp).collect::<Vec<_>>()))
}

/// What the dense simplex method is worth, from each cell's solve with it and with Clp.
fn beside_clp(pairs: &[(&Solved, &Solved)]) -> String {
    let (closed, open): (Vec<_>, Vec<_>) = pairs.iter().partition(|(dense, _)| dense.is_closed());
    let mean = |pairs: &[&(&Solved, &Solved)], ratio: fn(&Solved, &Solved) -> f64| {
        let sum: f64 = pairs.iter().map(|(dense, clp)| ratio(dense, clp).ln()).sum();
        (sum / pairs.len() as f64).exp()
    };
    format!(
        "\nWith Clp in place of the dense simplex method, {} cells are closed. In geometric mean, the \
         dense method is at least {:.2} times as fast on the cells that it closes, and solves {:.2} \
         times the nodes on the others.\n",
        pairs.iter().filter(|(_, clp)| clp.is_closed()).count(),
        mean(&closed, |dense, clp| clp.seconds / dense.seconds),
        mean(&open, |dense, clp| dense.outcome.nodes as f64 / clp.outcome.nodes as f64)
    )
}
