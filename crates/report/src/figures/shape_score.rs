//! A library's shape score against a synthetic skull's severity, beside the thesis's objective.

use super::marks;
use crate::chart::{Axis, Figure, Key, Mark, NEUTRAL, Panel, Stroke, colour};
use crate::rows::{Row, groups, listed};
use crate::sweep::{condition, conditions, courses, given_severity, is_sweep};

/// More rows of panels than this would not be read; the results table has them all.
const MOST_ROWS: usize = 4;

struct Measure {
    title: &'static str,
    axis: &'static str,
    of: fn(&Row) -> Option<f64>,
    mark: fn(&Row) -> Mark,
    is_shape_score: bool,
}

const MEASURES: [Measure; 3] = [
    Measure {
        title: "The skull",
        axis: "Shape score",
        of: |row| Some(row.outcome()?.shape_score?.before),
        mark: |_| Mark::Skull,
        is_shape_score: true,
    },
    Measure {
        title: "The thesis's objective",
        axis: "Objective (% of the ideal's volume)",
        of: |row| row.plan()?.severity,
        mark: marks::of_search,
        is_shape_score: false,
    },
    Measure {
        title: "The head after the plan",
        axis: "Shape score",
        of: |row| row.outcome()?.shape_score?.after,
        mark: marks::of_plan,
        is_shape_score: true,
    },
];

/// There is none unless a condition occurs at two severities, on a library that gives a score.
pub(crate) fn shape_score(name: &str, rows: &[&Row]) -> Option<Figure> {
    let highest_own = |row: &Row| Some(row.outcome()?.shape_score?.library.highest);
    let is_shown = |row: &&Row| condition(row).is_some() && highest_own(row).is_some();
    let rows: Vec<&Row> = rows.iter().copied().filter(is_shown).collect();
    if !is_sweep(&rows) {
        return None;
    }
    let conditions = conditions(&rows);
    let severities = || rows.iter().filter_map(|row| given_severity(row));
    let x = Axis::from_zero("Synthetic severity", severities());
    let worst = severities().fold(0.0, f64::max);
    let setting = |row: &Row| listed(&[&row.run, &row.limits_in_words()]);
    let settings = groups(&rows, setting);

    let mut panels = Vec::new();
    for alike in settings.iter().take(MOST_ROWS) {
        for measure in &MEASURES {
            // Before and after share a scale.
            let kin =
                MEASURES.iter().filter(|other| other.is_shape_score == measure.is_shape_score);
            let values = kin.flat_map(|kin| rows.iter().filter_map(|row| (kin.of)(row)));
            let normal = highest_own(alike[0]).filter(|_| measure.is_shape_score);
            let mut panel =
                Panel::new(x.clone(), Axis::from_zero(measure.axis, values.chain(normal)));
            panel.title = match settings.len() {
                1 => measure.title.to_owned(),
                _ => listed(&[measure.title, &setting(alike[0])]),
            };
            panel.set_apart(conditions.len(), (3.0, 0.0));
            let band = |top| (vec![(0.0, 0.0), (worst, 0.0), (worst, top), (0.0, top)], NEUTRAL);
            panel.areas.extend(normal.map(band));
            for (series, name) in conditions.iter().enumerate() {
                for course in courses(alike, name) {
                    let point = |row: &&Row| given_severity(row).zip((measure.of)(row));
                    let points: Vec<_> = course.iter().filter_map(point).collect();
                    let mark =
                        |row: &&Row| Some((point(row)?, colour(series), (measure.mark)(row)));
                    panel.marks.extend(course.iter().filter_map(mark));
                    let is_refined =
                        matches!((measure.mark)(course[0]), Mark::Refined | Mark::Broken);
                    let stroke = if is_refined { Stroke::Refined } else { Stroke::Series };
                    panel.lines.push((points, colour(series), stroke));
                }
            }
            panels.push(panel);
        }
    }
    let mut legend = Key::series(conditions);
    legend.push(Key::line(Stroke::Range, "the library's own heads"));
    let mut note = String::from(
        "A line is one individual. Severity 0 is a normal skull, and 1 matches the published \
         figures for the condition. The score is no diagnosis.",
    );
    if settings.len() > MOST_ROWS {
        note += &format!(" The first {MOST_ROWS} of {} settings are shown.", settings.len());
    }
    let only_setting = if settings.len() == 1 { setting(rows[0]) } else { String::new() };
    Some(Figure {
        title: listed(&[&format!("{name}: shape score"), &only_setting]),
        plot: (290.0, 300.0),
        panels,
        columns: MEASURES.len(),
        legend,
        note,
    })
}
