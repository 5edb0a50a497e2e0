//! The size-normalised objective against the severity that a synthetic skull was made with.

use calvaria_intake::MeshSource;
use calvaria_render::Colour;
use calvaria_solver::Status;

use crate::chart::{Axis, Figure, Fill, NEUTRAL, Panel, Sample, Shape, Stroke, colour};
use crate::rows::{Row, groups, listed};

/// More panels than this would not be read; the results table has them all.
const MOST_PANELS: usize = 12;

pub(super) fn condition(row: &Row) -> Option<String> {
    match &row.skull.input.mesh {
        MeshSource::Synthetic(skull) => Some(skull.condition.to_string()),
        MeshSource::File(_) => None,
    }
}

fn given_severity(row: &Row) -> Option<f64> {
    match &row.skull.input.mesh {
        MeshSource::Synthetic(skull) => Some(skull.severity),
        MeshSource::File(_) => None,
    }
}

/// Whether some condition occurs at two severities.
pub(super) fn is_sweep(rows: &[&Row]) -> bool {
    let differs =
        |rows: &Vec<&Row>| rows.iter().any(|r| given_severity(r) != given_severity(rows[0]));
    groups(rows, condition).iter().any(differs)
}

pub(crate) fn severity(name: &str, rows: &[&Row]) -> Option<Figure> {
    let mut rows: Vec<_> = rows.iter().copied().filter(|row| condition(row).is_some()).collect();
    if !is_sweep(&rows) {
        return None;
    }
    let conditions: Vec<_> =
        groups(&rows, condition).iter().map(|rows| condition(rows[0])).collect();
    rows.sort_by(|a, b| {
        given_severity(a).unwrap_or(0.0).total_cmp(&given_severity(b).unwrap_or(0.0))
    });
    let x =
        Axis::from_zero("Synthetic severity", rows.iter().filter_map(|row| given_severity(row)));
    let scores = rows.iter().filter_map(|row| row.summary()?.severity);
    let y = Axis::from_zero("Objective (% of the ideal's volume)", scores);
    let limits = |row: &Row| {
        let limits = row.limits();
        format!("sinus {}, ω = {}, {}%", limits.sinus, limits.omega, limits.coverage)
    };
    let one_limit = groups(&rows, limits).len() == 1;

    let mut panels = Vec::new();
    for rows in groups(&rows, |row| (&row.run, limits(row))).iter().take(MOST_PANELS) {
        let mut panel =
            Panel::new(x.clone(), if panels.len() % 3 == 0 { y.clone() } else { y.unlabelled() });
        panel.title =
            listed(&[&rows[0].run, &if one_limit { String::new() } else { limits(rows[0]) }]);
        for (series, name) in conditions.iter().enumerate() {
            let shift = 5.0 * (series as f64 - (conditions.len() - 1) as f64 / 2.0);
            panel.shifts.push((colour(series), shift));
            trace(
                &mut panel,
                rows.iter().copied().filter(|row| condition(row) == *name),
                colour(series),
            );
        }
        panels.push(panel);
    }
    let swatch = |(series, name)| (Sample(colour(series), Some(Stroke::Swatch), None), name);
    let mut legend: Vec<_> = conditions.into_iter().flatten().enumerate().map(swatch).collect();
    let curves = [
        (Stroke::Solid, Shape::Circle(Fill::Full), "IP"),
        (Stroke::Dashed, Shape::Diamond(Fill::Full), "refined"),
    ];
    legend.extend(curves.map(|(stroke, shape, text)| {
        (Sample(NEUTRAL, Some(stroke), Some(shape)), text.to_owned())
    }));
    let keys =
        [(Shape::Circle(Fill::Hollow), "hollow: unproved"), (Shape::Cap, "IP's lower bound")];
    legend.extend(keys.map(|(shape, text)| (Sample(NEUTRAL, None, Some(shape)), text.to_owned())));
    Some(Figure {
        title: listed(&[
            &format!("{name}: severity score"),
            &if one_limit { limits(rows[0]) } else { String::new() },
        ]),
        plot: (if panels.len() == 1 { 540.0 } else { 290.0 }, 300.0),
        panels,
        columns: 3,
        legend,
        note:
            "Severity 0 is a normal skull, and 1 matches the published figures for the condition."
                .into(),
    })
}

/// One condition's scores, with their bounds and what refinement makes of them.
fn trace<'a>(panel: &mut Panel, rows: impl Iterator<Item = &'a Row<'a>>, colour: Colour) {
    let (mut solved, mut refined) = (Vec::new(), Vec::new());
    for row in rows {
        let score = row.summary().and_then(|summary| summary.severity);
        let Some((x, score)) = given_severity(row).zip(score) else { continue };
        let less = |percent: f64| (x, score * (1.0 - percent / 100.0));
        let fill = if row.status() == Some(Status::Optimal) { Fill::Full } else { Fill::Hollow };
        if let Some(bound) = row.gap_percent().filter(|_| fill == Fill::Hollow).map(less) {
            panel.lines.push((vec![(x, score), bound], colour, Stroke::Thin));
            panel.marks.push((bound, colour, Shape::Cap));
        }
        let objectives = row.refined_objective().zip(row.summary().and_then(|s| s.objective));
        if let Some((after, before)) = objectives.filter(|(_, before)| *before > 0.0) {
            refined.push((x, score * after / before));
            panel.marks.push(((x, score * after / before), colour, Shape::Diamond(fill)));
        }
        solved.push((x, score));
        panel.marks.push(((x, score), colour, Shape::Circle(fill)));
    }
    panel.lines.extend([(solved, colour, Stroke::Solid), (refined, colour, Stroke::Dashed)]);
}
