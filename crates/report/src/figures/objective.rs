//! Covered area against objective, as in the thesis's figure 2.16.

use super::curves::{Curves, Level, PLOT, trace};
use crate::chart::{Axis, Figure, Fill, NEUTRAL, Sample, Shape, Stroke};

pub(crate) fn objective(curves: &Curves) -> Figure {
    let values =
        curves.levels.iter().flat_map(|level| [level.objective, level.refined, level.bound]);
    let y = Axis::from_zero(&format!("Objective ({})", curves.unit), values.flatten());
    let mut panel = curves.panel(y);
    // An optimal cell's bound lies under its mark.
    let open_bound = |level: &Level| level.bound.filter(|_| level.fill() == Fill::Hollow);
    for series in curves.series() {
        for level in &series.1 {
            let Some(bound) = open_bound(level) else { continue };
            let ends = [Some(bound), level.objective].into_iter().flatten();
            panel.lines.push((ends.map(|y| (level.coverage, y)).collect(), series.0, Stroke::Thin));
            panel.marks.push(((level.coverage, bound), series.0, Shape::Cap));
        }
        trace(&mut panel, &series, Stroke::Dashed, |l| {
            Some((l.refined?, Shape::Diamond(l.fill())))
        });
        trace(&mut panel, &series, Stroke::Solid, |l| {
            Some((l.objective?, Shape::Circle(l.fill())))
        });
    }
    let mut keys = Vec::new();
    let mut key = |value: &dyn Fn(&Level) -> Option<f64>, stroke, shape, text: &str| {
        if curves.levels.iter().any(|level| value(level).is_some()) {
            keys.push((Sample(NEUTRAL, stroke, Some(shape)), text.to_owned()));
        }
    };
    key(&|level| level.objective, Some(Stroke::Solid), Shape::Circle(Fill::Full), "IP");
    key(&|level| level.refined, Some(Stroke::Dashed), Shape::Diamond(Fill::Full), "refined");
    key(&open_bound, None, Shape::Cap, "IP's lower bound");
    Figure {
        title: curves.title.clone(),
        panels: vec![panel],
        columns: 1,
        plot: PLOT,
        legend: curves.legend(keys),
        note: curves.note.clone(),
    }
}
