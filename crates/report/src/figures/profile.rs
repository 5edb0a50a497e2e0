//! Performance profiles, after Dolan and Moré (2002).

use crate::chart::{Axis, Figure, Key, Panel, Point, Stroke, colour};
use crate::contest::{Contest, NEAR, Problem, Run};
use crate::rows::listed;

/// Shorter times are noise, and count as this many seconds.
const LEAST_TIME: f64 = 0.01;
/// Pixels between two solvers, so that equal curves do not hide each other.
const SHIFT: f64 = 2.5;

type Measure = fn(&Problem, Run) -> Option<f64>;

/// There is none if no run has a plan or a proof.
pub(crate) fn profile(name: &str, contest: &Contest) -> Option<Figure> {
    let to_plan: Measure = |problem, run| Some(problem.seconds_to_good_plan(run)?.max(LEAST_TIME));
    let to_proof: Measure = |_, run| Some(run.seconds_to_proof()?.max(LEAST_TIME));
    let of_time = |ratios: &[f64]| Axis::of_ratios("Time / fastest run's", ratios.iter().copied());
    let of_objective =
        |ratios: &[f64]| Axis::linear("Objective / best run's", ratios.iter().copied());
    let good = format!("Time to within {}% of the best plan", 100.0 * NEAR);
    let panels = [
        panel("Objective at the end", contest, |_, run| run.objective(), &of_objective),
        panel(&good, contest, to_plan, &of_time),
        panel("Time to a proof", contest, to_proof, &of_time),
    ];
    let panels: Vec<Panel> = panels.into_iter().flatten().collect();
    (!panels.is_empty()).then(|| Figure {
        title: format!("{}: performance profiles", listed(&[name, &contest.name])),
        panels,
        columns: 3,
        plot: (270.0, 240.0),
        legend: Key::series(contest.solvers.iter().cloned()),
        note: format!(
            "The share of a solver's {} cells that are within a factor of the best run on the same \
             problem, of any solver and seed. Higher is better. A curve that stays under 100% has \
             cells that never got there.",
            contest.problems.len() * contest.seeds()
        ),
    })
}

/// There is none if no run has the measure.
fn panel(
    title: &str,
    contest: &Contest,
    measure: Measure,
    axis: &dyn Fn(&[f64]) -> Axis,
) -> Option<Panel> {
    let mut ratios = vec![Vec::new(); contest.solvers.len()];
    for problem in &contest.problems {
        let values =
            |runs: &Vec<Run>| Vec::from_iter(runs.iter().filter_map(|&run| measure(problem, run)));
        let values: Vec<Vec<f64>> = problem.runs.iter().map(values).collect();
        let best = values.iter().flatten().copied().fold(f64::INFINITY, f64::min);
        for (ratios, values) in ratios.iter_mut().zip(values) {
            let ratio = |value: f64| if value == best { 1.0 } else { value / best };
            ratios.extend(values.into_iter().map(ratio).filter(|ratio| ratio.is_finite()));
        }
    }
    let largest = ratios.iter().flatten().copied().reduce(f64::max)?;
    let x = axis(&[1.0, largest.max(1.0 + NEAR)]);
    let right = x.high;
    let mut panel = Panel::new(x, Axis::linear("Cells (%)", [0.0, 100.0]));
    panel.title = title.into();
    let cells = contest.problems.len() * contest.seeds();
    for (solver, ratios) in ratios.into_iter().enumerate() {
        panel.lines.push((staircase(ratios, cells, right), colour(solver), Stroke::Series));
    }
    panel.set_apart(contest.solvers.len(), (SHIFT, -SHIFT));
    Some(panel)
}

/// The percentage of the cells whose ratio is at most each value, from 1 to `right`.
fn staircase(mut ratios: Vec<f64>, cells: usize, right: f64) -> Vec<Point> {
    ratios.sort_by(f64::total_cmp);
    let share = |count: usize| 100.0 * count as f64 / cells as f64;
    let steps = ratios.iter().enumerate().flat_map(|(n, &x)| [(x, share(n)), (x, share(n + 1))]);
    std::iter::once((1.0, 0.0)).chain(steps).chain([(right, share(ratios.len()))]).collect()
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_cell_that_never_got_there_keeps_the_curve_down() {
        let expected = [(1.0, 0.0), (1.0, 0.0), (1.0, 25.0), (3.0, 25.0), (3.0, 50.0), (5.0, 50.0)];
        assert_eq!(staircase(vec![3.0, 1.0], 4, 5.0), expected);
    }
}
