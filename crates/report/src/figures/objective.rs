//! Covered area against objective, as in the thesis's figure 2.16.

use calvaria_views::render::Colour;

use super::curves::{Curves, Level, spread, trace};
use crate::chart::{Axis, Figure, Mark, Panel, Stroke};

pub(crate) fn objective(curves: &Curves) -> Figure {
    let values = curves.levels.iter().flat_map(|level| {
        let worst = level.objectives.as_ref().map(|all| *all.end());
        let widest = level.widest.as_ref().map(|widest| widest.objective);
        [level.objective, level.refined.map(|(cost, _)| cost), level.bound, worst, widest]
    });
    let y = Axis::from_zero(&format!("Objective ({})", curves.unit), values.flatten());
    let mut panel = curves.panel(y);
    // An optimal cell's bound lies under its mark.
    let open_bound = |level: &Level| level.bound.filter(|_| level.mark() != Mark::Proved);
    for series in curves.series() {
        spread(&mut panel, &series, |level| level.objectives.clone());
        for level in &series.1 {
            let Some(bound) = open_bound(level) else { continue };
            let ends = [Some(bound), level.objective].into_iter().flatten();
            let ends = ends.map(|y| (level.coverage, y)).collect();
            panel.lines.push((ends, series.0, Stroke::Bound));
            panel.marks.push(((level.coverage, bound), series.0, Mark::Bound));
        }
        draw_widest(&mut panel, series.0, &series.1);
        trace(&mut panel, &series, Stroke::Refined, |level| level.refined);
        trace(&mut panel, &series, Stroke::Series, |level| Some((level.objective?, level.mark())));
    }
    curves.figure("objective", panel)
}

/// Marks what each cell without a plan reached, and carries the curve on to the widest of those.
fn draw_widest(panel: &mut Panel, colour: Colour, levels: &[&Level]) {
    let tilings = levels.iter().filter_map(|level| level.widest.as_ref());
    let points: Vec<_> = tilings.map(|widest| (widest.coverage, widest.objective)).collect();
    let last_plan = levels.iter().rev().find_map(|level| Some((level.coverage, level.objective?)));
    let farthest = points.iter().copied().max_by(|a, b| a.0.total_cmp(&b.0));
    if let Some((from, to)) = last_plan.zip(farthest).filter(|(from, to)| from.0 < to.0) {
        panel.lines.push((vec![from, to], colour, Stroke::Series));
    }
    panel.marks.extend(points.into_iter().map(|at| (at, colour, Mark::Widest)));
}
