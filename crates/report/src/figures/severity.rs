//! The size-normalised objective against the severity that a synthetic skull was made with.

use calvaria_views::render::Colour;

use super::marks;
use crate::chart::{Axis, Figure, Key, Mark, Panel, Stroke, colour};
use crate::rows::{Row, groups, listed};
use crate::sweep::{condition, conditions, courses, given_severity, is_sweep};

/// More panels than this would not be read; the results table has them all.
const MOST_PANELS: usize = 12;

pub(crate) fn severity(name: &str, rows: &[&Row]) -> Option<Figure> {
    let rows: Vec<_> = rows.iter().copied().filter(|row| condition(row).is_some()).collect();
    if !is_sweep(&rows) {
        return None;
    }
    let conditions = conditions(&rows);
    let x =
        Axis::from_zero("Synthetic severity", rows.iter().filter_map(|row| given_severity(row)));
    let scores = rows.iter().filter_map(|row| row.plan()?.severity);
    let y = Axis::from_zero("Objective (% of the ideal's volume)", scores);
    let limits = |row: &Row| row.limits_in_words();
    let one_limit = groups(&rows, limits).len() == 1;

    let mut panels = Vec::new();
    let settings = groups(&rows, |row| (&row.run, limits(row)));
    for rows in settings.iter().take(MOST_PANELS) {
        let mut panel = Panel::new(x.clone(), y.clone());
        panel.set_apart(conditions.len(), (5.0, 0.0));
        panel.title =
            listed(&[&rows[0].run, &if one_limit { String::new() } else { limits(rows[0]) }]);
        for (series, name) in conditions.iter().enumerate() {
            for course in courses(rows, name) {
                trace(&mut panel, &course, colour(series));
            }
        }
        panels.push(panel);
    }
    let mut note = String::from(
        "A line is one individual, and its colour is its condition. Severity 0 is a normal skull, and 1 matches the published figures for the condition.",
    );
    if settings.len() > MOST_PANELS {
        note += &format!(" The first {MOST_PANELS} of {} settings are shown.", settings.len());
    }
    Some(Figure {
        title: listed(&[
            &format!("{name}: objective against severity"),
            &if one_limit { limits(rows[0]) } else { String::new() },
        ]),
        plot: (if panels.len() == 1 { 540.0 } else { 290.0 }, 300.0),
        panels,
        columns: 3,
        legend: Key::series(conditions),
        note,
    })
}

/// One individual's scores, with their bounds and what refinement makes of them.
fn trace(panel: &mut Panel, rows: &[&Row], colour: Colour) {
    let (mut solved, mut refined) = (Vec::new(), Vec::new());
    for row in rows {
        let score = row.plan().and_then(|plan| plan.severity);
        let Some((x, score)) = given_severity(row).zip(score) else { continue };
        let less = |percent: f64| (x, score * (1.0 - percent / 100.0));
        let mark = marks::of_search(row);
        if let Some(bound) = row.gap_percent().filter(|_| mark != Mark::Proved).map(less) {
            panel.lines.push((vec![(x, score), bound], colour, Stroke::Bound));
            panel.marks.push((bound, colour, Mark::Bound));
        }
        let objectives =
            row.refined_objective().zip(row.outcome().and_then(|outcome| outcome.objective()));
        if let Some((after, before)) =
            objectives.filter(|(_, before)| *before > 0.0 && row.is_refined())
        {
            refined.push((x, score * after / before));
            panel.marks.push(((x, score * after / before), colour, marks::of_plan(row)));
        }
        solved.push((x, score));
        panel.marks.push(((x, score), colour, mark));
    }
    panel.lines.extend([(solved, colour, Stroke::Series), (refined, colour, Stroke::Refined)]);
}
