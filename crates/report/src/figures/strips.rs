//! A panel with a named line for each group of cells, and a mark on it for each cell.

use calvaria_views::render::Colour;

use super::marks;
use crate::cases::Arm;
use crate::chart::{Axis, Mark, NEUTRAL, Panel};
use crate::measures::{Measure, Spread, Subject};
use crate::rows::Row;

/// The pixels of a line, and how many lines get so many.
const HEIGHT: f64 = 36.0;
const MOST_LINES: usize = 60;

/// The height of one of the `count` cells of a line. Each has a lane of its own.
pub(super) fn lane(line: usize, place: usize, count: usize) -> f64 {
    line as f64 + 0.6 * ((place as f64 + 0.5) / count as f64 - 0.5)
}

pub(super) fn height(lines: &[Arm]) -> f64 {
    HEIGHT * lines.len().clamp(2, MOST_LINES) as f64
}

pub(super) fn names(lines: &[Arm]) -> Axis {
    Axis::categories(lines.iter().map(|line| line.name.clone()))
}

/// The axis also spans `more`.
pub(super) fn panel(
    lines: &[Arm],
    measure: &Measure,
    more: &[f64],
    colour: impl Fn(&Row) -> Colour,
) -> Panel {
    let values = lines.iter().flat_map(|line| &line.rows).filter_map(|row| (measure.of)(row));
    let values = values.chain(more.iter().copied());
    let x = match measure.spread {
        Spread::FromZero => Axis::from_zero(measure.title, values),
        Spread::Close => Axis::linear(measure.title, values),
        Spread::Magnitudes => Axis::logarithmic(measure.title, values),
    };
    let mut panel = Panel::new(x, names(lines));
    for (index, line) in lines.iter().enumerate() {
        for (place, row) in line.rows.iter().enumerate() {
            let Some(value) = (measure.of)(row) else { continue };

            let mark = match measure.subject {
                Subject::Plan => marks::of_plan(row),
                Subject::Search => marks::of_search(row),
            };
            panel.marks.push(((value, lane(index, place, line.rows.len())), colour(row), mark));
        }
        // It would hide a line's only mark.
        let mean = measure.mean(&line.compared).filter(|_| line.rows.len() > 1);
        panel.marks.extend(mean.map(|mean| ((mean, index as f64), NEUTRAL, Mark::Mean)));
    }
    panel
}
