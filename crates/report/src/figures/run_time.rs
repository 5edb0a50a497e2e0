//! Covered area against the time of the solve, as in the thesis's figure 2.17.

use super::curves::{Curves, Level, spread, trace};
use crate::chart::{Axis, Figure, Key, Mark, NEUTRAL, Stroke};

pub(crate) fn run_time(curves: &Curves) -> Figure {
    let times = curves.levels.iter().filter_map(|level| level.seconds).chain([curves.time_limit]);
    let ranges = curves.levels.iter().flat_map(|level| &level.times);
    let times = times.chain(ranges.flat_map(|range| [*range.start(), *range.end()]));
    let mut panel = curves.panel(Axis::logarithmic("Run time (s)", times));
    let limit = vec![(panel.x.low, curves.time_limit), (panel.x.high, curves.time_limit)];
    panel.lines.push((limit, NEUTRAL, Stroke::Reference));
    let point = |level: &Level| Some((level.seconds?, level.mark()));
    for series in curves.series() {
        spread(&mut panel, &series, |level| level.times.clone());
        trace(&mut panel, &series, Stroke::Series, point);
    }
    // An unknown cell ran to the limit, where its mark would hide under the others.
    panel.marks.retain(|(.., mark)| *mark != Mark::Unknown);
    let mut figure = curves.figure("run time", panel);
    figure
        .legend
        .push(Key::line(Stroke::Reference, format!("time limit, {} s", curves.time_limit)));
    if curves.has_second_attempts {
        let both = "A cell that went on from an earlier attempt's plan counts the time of both.";
        figure.note = format!("{} {both}", curves.note).trim_start().to_owned();
    }
    figure
}
