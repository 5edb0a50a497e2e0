//! The audit, gap and times of each variant, a mark for each cell.

use std::collections::HashMap;

use calvaria_solver::Status;

use super::severity::{condition, is_sweep};
use crate::chart::{Axis, Figure, Fill, NEUTRAL, Panel, Sample, Shape, Stroke, colour};
use crate::rows::{Row, groups, mean};
use crate::tables::comparison::{Spread, measures};

const COLUMNS: usize = 3;

/// There is none unless the rows have several arms.
pub(crate) fn comparison(name: &str, rows: &[&Row]) -> Option<Figure> {
    let arms = groups(rows, |row| &row.arm);
    if arms.len() < 2 {
        return None;
    }
    let sweep = is_sweep(rows);
    let family =
        |row: &Row| condition(row).filter(|_| sweep).unwrap_or_else(|| row.skull.name.clone());
    let families: Vec<_> = groups(rows, family).iter().map(|rows| family(rows[0])).collect();
    let places: HashMap<_, _> = families.iter().cloned().zip(0..).collect();
    let names = Axis::categories(arms.iter().map(|arm| arm[0].arm.clone()));

    let mut panels = Vec::new();
    for (index, measure) in measures(rows).into_iter().enumerate() {
        let values = rows.iter().filter_map(|row| (measure.of)(row));
        let x = match measure.spread {
            Spread::FromZero => Axis::from_zero(measure.title, values),
            Spread::Close => Axis::linear(measure.title, values),
            Spread::Magnitudes => Axis::logarithmic(measure.title, values),
        };
        let y = if index % COLUMNS == 0 { names.clone() } else { names.unlabelled() };
        let mut panel = Panel::new(x, y);
        for (line, arm) in (0..).map(f64::from).zip(&arms) {
            for row in arm {
                let Some(value) = (measure.of)(row) else { continue };
                let series = places[&family(row)];
                let shift = 0.6 * ((series as f64 + 0.5) / families.len() as f64 - 0.5);
                let shape = match row.status() {
                    Some(Status::Optimal) => Shape::Circle(Fill::Full),
                    Some(Status::Infeasible) => Shape::Cross,
                    _ => Shape::Circle(Fill::Hollow),
                };
                panel.marks.push(((value, line + shift), colour(series), shape));
            }
            let mean = mean(arm.iter().filter_map(|row| (measure.of)(row)));
            panel.marks.extend(mean.map(|mean| ((mean, line), NEUTRAL, Shape::Bar)));
        }
        panels.push(panel);
    }

    let swatch = |(series, name)| (Sample(colour(series), Some(Stroke::Swatch), None), name);
    let mut legend: Vec<_> = families.into_iter().enumerate().map(swatch).collect();
    let mut key =
        |shape, text: &str| legend.push((Sample(NEUTRAL, None, Some(shape)), text.into()));
    key(Shape::Circle(Fill::Full), "optimal");
    key(Shape::Circle(Fill::Hollow), "unproved");
    if rows.iter().any(|row| row.status() == Some(Status::Infeasible)) {
        key(Shape::Cross, "infeasible");
    }
    key(Shape::Bar, "mean");
    let plans = rows.iter().filter(|row| row.plan().is_some()).count();
    Some(Figure {
        title: format!("{name}: variants compared"),
        panels,
        columns: COLUMNS,
        plot: (250.0, 50.0 * arms.len().min(40) as f64),
        legend,
        note: format!(
            "Distance to the ideal, coverage and overlap are the audit's, after refinement. \
             {plans} of {} cells have a plan.",
            rows.len()
        ),
    })
}
