//! The 28 cells of §2.3 on one skull.

use std::fmt::Write;
use std::time::Duration;

use calvaria_benches::Fallible;
use calvaria_planner::Sinus::{Allowed, Forbidden};

use super::bench::{Bench, heading};
use super::cell::{Cell, Instance, Run, Solved};

const LIMIT: u32 = 60;
const EARLY: u32 = 10;
/// Early plans are measured up to this coverage.
const EARLY_COVERAGE: u32 = 90;

fn row(coverage: u32) -> [Cell; 4] {
    let cell = |sinus, omega| Cell { sinus, omega, coverage };
    [cell(Allowed, 1), cell(Allowed, 2), cell(Forbidden, 1), cell(Forbidden, 2)]
}

pub fn measure(bench: &Bench) -> Fallible<String> {
    let instance = Instance::at_default_size(bench)?;
    let cells: Vec<Cell> = (70..=100).step_by(5).flat_map(row).collect();
    let solved = bench.each(&cells, |&cell| instance.solve(Run::new(cell, LIMIT)))?;

    let columns = row(0).map(|cell| format!("{}, ω = {}", cell.sinus, cell.omega));
    let mut out = heading(&format!("Coverage | {}", columns.join(" | ")));
    for (cells, solved) in cells.chunks(columns.len()).zip(solved.chunks(columns.len())) {
        let entries: Vec<String> = solved.iter().map(entry).collect();
        writeln!(out, "| {}% | {} |", cells[0].coverage, entries.join(" | "))?;
    }

    let early: Vec<Cell> =
        cells.iter().copied().filter(|cell| cell.coverage <= EARLY_COVERAGE).collect();
    let verdicts = bench.each(&early, |&cell| is_good_early(&instance, cell))?;
    writeln!(
        out,
        "\n{} placements. {} of {} cells are closed within {LIMIT} s. After {EARLY} s, three seeds \
         are all within 2% of the best of these runs in {} of the {} cells up to {EARLY_COVERAGE}%.",
        instance.table.placement_count(),
        solved.iter().filter(|solved| solved.is_closed()).count(),
        cells.len(),
        verdicts.iter().filter(|is_good| **is_good).count(),
        early.len(),
    )?;
    Ok(out)
}

fn entry(solved: &Solved) -> String {
    let seconds = solved.seconds;
    match (solved.objective, solved.gap, solved.highest_coverage) {
        (Some(cost), ..) if solved.is_closed() => format!("**{cost:.0}** in {seconds:.1} s"),
        (Some(cost), Some(gap), _) => format!("{cost:.0}, gap {:.1}%", 100.0 * gap),
        (Some(cost), None, _) => format!("{cost:.0}"),
        _ if solved.is_closed() => format!("**infeasible** in {seconds:.1} s"),
        (None, _, Some(coverage)) => format!("no plan; covers {:.1}%", coverage.found),
        (None, _, None) => "no plan".into(),
    }
}

/// The first seconds of the full run count as one of the three.
fn is_good_early(instance: &Instance, cell: Cell) -> Fallible<bool> {
    let short = |seed| Run { seed, ..Run::new(cell, EARLY) };
    let runs = [Run::new(cell, LIMIT), short(1), short(2)];
    let solved: Vec<Solved> =
        runs.into_iter().map(|run| instance.solve(run)).collect::<Fallible<_>>()?;
    let best = solved.iter().filter_map(|run| run.objective).fold(f64::INFINITY, f64::min);
    let early = Duration::from_secs(EARLY.into());
    Ok(solved.iter().all(|run| run.objective_after(early).is_some_and(|cost| cost <= 1.02 * best)))
}
