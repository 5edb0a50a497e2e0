//! The best plan and bound against time, a panel for each problem.

use crate::chart::{Axis, Figure, Key, Mark, Panel, Point, Stroke, colour};
use crate::contest::{Contest, Problem, Run};
use crate::rows::listed;
use crate::seeds::median;

const COLUMNS: usize = 3;
/// A bound under this share of the best plan would only squeeze the plot.
const LOWEST_BOUND: f64 = 0.5;
/// Pixels between two solvers, so that equal curves do not hide each other.
const SHIFT: f64 = 2.5;

/// The problems share their skull and sinus variant. There is none if no run has a plan.
pub(crate) fn convergence(contest: &Contest, problems: &[&Problem]) -> Option<Figure> {
    let row = problems.first()?.row;
    let panels: Vec<Panel> = problems.iter().filter_map(|problem| panel(problem)).collect();
    let mut legend = Key::series(contest.solvers.iter().cloned());
    let has_seeds = contest.seeds() > 1;
    if has_seeds {
        legend.push(Key::line(Stroke::Series, "best plan so far, median seed"));
        legend.push(Key::line(Stroke::Range, "from the best seed to the worst"));
    } else {
        legend.push(Key::line(Stroke::Series, "best plan so far"));
    }
    let is_bound = |(points, _, stroke): &(Vec<Point>, _, Stroke)| {
        *stroke == Stroke::Bound && !points.is_empty()
    };
    if panels.iter().flat_map(|panel| &panel.lines).any(is_bound) {
        legend.push(Key::line(Stroke::Bound, Mark::Bound.meaning()));
    }
    let mut note = String::from("A line begins with the first plan.");
    if has_seeds {
        note = "A line begins when most seeds have a plan, and its band reaches the top until all have.".into();
    }
    if panels.len() < problems.len() {
        note +=
            &format!(" Problems on which no run has a plan: {}.", problems.len() - panels.len());
    }
    let sinus = format!("sinus {}", row.limits().sinus);
    (!panels.is_empty()).then(|| Figure {
        title: format!("Skull {}: convergence", listed(&[&row.skull.name, &sinus, &contest.name])),
        panels,
        columns: COLUMNS,
        plot: (250.0, 190.0),
        legend,
        note,
    })
}

fn panel(problem: &Problem) -> Option<Panel> {
    let runs = || problem.runs.iter().flatten().copied();
    let floor = LOWEST_BOUND * problem.best?;
    let bound_at = |run: Run, time| run.bound_at(time).filter(|bound| *bound >= floor);
    let moments = || runs().flat_map(|run| run.times().map(move |time| (run, time)));
    let first = moments().filter(|(run, time)| run.objective_at(*time).is_some());
    let first = first.map(|(_, time)| time).reduce(f64::min)?;
    let last = moments().map(|(_, time)| time).fold(first, f64::max);
    let values = moments().flat_map(|(run, time)| [run.objective_at(time), bound_at(run, time)]);
    let title = match problem.row.has_table() {
        false => "Pieces' distance (mm)".into(),
        true => format!("Objective ({})", problem.row.unit()),
    };
    let y = Axis::linear(&title, values.flatten().chain(problem.best));
    let mut panel = Panel::new(Axis::logarithmic("Time (s)", [first, last]), y);
    let limits = problem.row.limits_in_force();
    panel.title = format!("ω = {}, {}% asked", limits.omega, limits.coverage);
    let left = panel.x.low;
    let top = panel.y.high;

    for (solver, runs) in problem.runs.iter().enumerate() {
        let colour = colour(solver);
        let mut times: Vec<f64> =
            runs.iter().flat_map(|run| run.times()).map(|time| time.max(left)).collect();
        times.push(last);
        times.sort_by(f64::total_cmp);
        times.dedup();
        let costs =
            |time| runs.iter().map(move |run| run.objective_at(time).unwrap_or(f64::INFINITY));
        let bounds =
            |time| runs.iter().map(move |&run| -bound_at(run, time).unwrap_or(f64::NEG_INFINITY));
        let middle = steps(&times, |time| median(costs(time)));
        if runs.len() > 1 {
            let best = steps(&times, |time| costs(time).reduce(f64::min));
            let worst = steps(&times, |time| {
                costs(time).any(f64::is_finite).then(|| costs(time).fold(0.0, f64::max).min(top))
            });
            let outline: Vec<Point> = best.into_iter().chain(worst.into_iter().rev()).collect();
            panel.areas.extend((!outline.is_empty()).then_some((outline, colour)));
            // What a seed finds at the very end would leave the band no width.
            let ends = costs(last).filter(|cost| cost.is_finite());
            if let Some((least, most)) = ends.clone().reduce(f64::min).zip(ends.reduce(f64::max)) {
                panel.lines.push((vec![(last, least), (last, most)], colour, Stroke::Range));
            }
        }
        let proofs = runs.iter().map(|run| run.seconds_to_proof().unwrap_or(f64::INFINITY));
        if let Some(time) = median(proofs).filter(|time| time.is_finite())
            && let Some(cost) = median(costs(time)).filter(|cost| cost.is_finite())
        {
            panel.marks.push(((time, cost), colour, Mark::Proved));
        } else if let Some(&end) = middle.last() {
            // A plan found at the very end has no line to show it.
            panel.marks.push((end, colour, Mark::Unproved));
        }
        let bound = steps(&times, |time| Some(-median(bounds(time))?));
        panel.lines.push((bound, colour, Stroke::Bound));
        panel.lines.push((middle, colour, Stroke::Series));
    }
    panel.set_apart(problem.runs.len(), (SHIFT, SHIFT));
    Some(panel)
}

/// A value holds until the next time. The line begins where there first is one.
fn steps(times: &[f64], value: impl Fn(f64) -> Option<f64>) -> Vec<Point> {
    let mut points: Vec<Point> = Vec::new();
    for &time in times {
        let Some(value) = value(time).filter(|value| value.is_finite()) else { continue };
        let held = points.last().map(|&(_, held)| held);
        if held != Some(value) || Some(&time) == times.last() {
            points.extend(held.map(|held| (time, held)));
            points.push((time, value));
        }
    }
    points
}
