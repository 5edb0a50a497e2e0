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

/// How a cell is told from the others of its line.
pub(super) struct Lane {
    pub colour: Colour,
    /// From 0 at the top of the line to 1 at its bottom.
    pub depth: f64,
}

impl Lane {
    pub fn nth(index: usize, count: usize, colour: Colour) -> Self {
        Self { colour, depth: (index as f64 + 0.5) / count as f64 }
    }

    pub fn height(&self, line: usize) -> f64 {
        line as f64 + 0.6 * (self.depth - 0.5)
    }
}

pub(super) fn height(lines: &[Arm]) -> f64 {
    HEIGHT * lines.len().clamp(2, MOST_LINES) as f64
}

pub(super) fn names(lines: &[Arm]) -> Axis {
    Axis::categories(lines.iter().map(|line| line.name.clone()))
}

/// The axis also spans `more`. `lane` gets a cell, its place in its line and that line's length.
pub(super) fn panel(
    lines: &[Arm],
    measure: &Measure,
    more: &[f64],
    lane: impl Fn(&Row, usize, usize) -> Lane,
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
            let lane = lane(row, place, line.rows.len());
            let mark = match measure.subject {
                Subject::Plan => marks::of_plan(row),
                Subject::Search => marks::of_search(row),
            };
            panel.marks.push(((value, lane.height(index)), lane.colour, mark));
        }
        // It would hide a line's only mark.
        let mean = measure.mean(&line.compared).filter(|_| line.rows.len() > 1);
        panel.marks.extend(mean.map(|mean| ((mean, index as f64), NEUTRAL, Mark::Mean)));
    }
    panel
}
