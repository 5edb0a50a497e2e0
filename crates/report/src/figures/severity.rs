//! The size-normalised objective against the severity that a synthetic skull was made with.

use calvaria_intake::MeshSource;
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
    let point = |row: &Row| Some((given_severity(row)?, row.summary()?.severity?));
    let x =
        Axis::from_zero("Synthetic severity", rows.iter().filter_map(|row| given_severity(row)));
    let scores = rows.iter().filter_map(|row| Some(point(row)?.1));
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
            let mut line = Vec::new();
            for row in rows.iter().filter(|row| condition(row) == *name) {
                let Some((x, score)) = point(row) else { continue };
                line.push((x, score));
                let mut fill = Fill::Full;
                if row.status() != Some(Status::Optimal) {
                    fill = Fill::Hollow;
                    let least = (x, score * (1.0 - row.gap_percent().unwrap_or(100.0) / 100.0));
                    panel.lines.push((vec![(x, score), least], colour(series), Stroke::Thin));
                    panel.marks.push((least, colour(series), Shape::Cap));
                }
                panel.marks.push(((x, score), colour(series), Shape::Circle(fill)));
            }
            panel.lines.push((line, colour(series), Stroke::Solid));
        }
        panels.push(panel);
    }
    let swatch = |(series, name)| (Sample(colour(series), Some(Stroke::Swatch), None), name);
    let mut legend: Vec<_> = conditions.into_iter().flatten().enumerate().map(swatch).collect();
    let keys = [
        (Shape::Circle(Fill::Full), "optimal"),
        (Shape::Circle(Fill::Hollow), "unproved"),
        (Shape::Cap, "lower bound"),
    ];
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
