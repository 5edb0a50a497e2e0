//! Covered area against the time of the solve, as in the thesis's figure 2.17.

use super::curves::{Curves, Level, PLOT, trace};
use crate::chart::{Axis, Figure, NEUTRAL, Sample, Shape, Stroke};

pub(crate) fn run_time(curves: &Curves) -> Figure {
    let times = curves.levels.iter().filter_map(|level| level.seconds).chain([curves.time_limit]);
    let mut panel = curves.panel(Axis::logarithmic("Run time (s)", times));
    let ends = [panel.x.ticks.first(), panel.x.ticks.last()].into_iter().flatten();
    let limit = ends.map(|(x, _)| (*x, curves.time_limit)).collect();
    panel.lines.push((limit, NEUTRAL, Stroke::Dashed));
    let point = |level: &Level| {
        Some((level.seconds?, level.absence().unwrap_or(Shape::Circle(level.fill()))))
    };
    for series in curves.series() {
        trace(&mut panel, &series, Stroke::Solid, point);
    }
    // An unknown cell ran to the limit, where its mark would hide under the others.
    panel.marks.retain(|(.., shape)| *shape != Shape::Question);
    let key =
        (Sample(NEUTRAL, Some(Stroke::Dashed), None), format!("limit, {} s", curves.time_limit));
    Figure {
        title: curves.title.clone(),
        panels: vec![panel],
        columns: 1,
        plot: PLOT,
        legend: curves.legend(vec![key]),
        note: curves.note.clone(),
    }
}
