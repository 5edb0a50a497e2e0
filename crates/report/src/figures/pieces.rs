//! What more pieces and more bending each buy.

use calvaria_planner::Limit;

use crate::cases::Cases;
use crate::chart::{Axis, Figure, Key, Mark, Panel, Point, Stroke, colour};
use crate::measures::{HEAD_DISTANCE, Measure, PIECES, PIECES_DISTANCE};
use crate::rows::{Row, groups};

/// There is none unless the arms have several limits on the number of pieces.
pub(crate) fn pieces(name: &str, cases: &Cases) -> Option<Figure> {
    let arms: Vec<&[&Row]> = cases.ranked().iter().map(|arm| arm.compared.as_slice()).collect();
    let limits = Vec::from_iter(arms.iter().filter_map(|arm| arm[0].limits().get(Limit::Pieces)));
    if groups(&limits, f64::to_bits).len() < 2 {
        return None;
    }
    let series = groups(&arms, |arm| arm[0].all_but(Limit::Pieces));
    let mut labels: Vec<String> = series.iter().map(|arms| label(arms[0][0])).collect();
    if groups(&Vec::from_iter(&labels), |label| label).len() < labels.len() {
        labels = series.iter().map(|arms| format!("as “{}”", arms[0][0].arm)).collect();
    }
    let panels = [HEAD_DISTANCE, PIECES_DISTANCE].map(|measure| panel(&series, measure));
    Some(Figure {
        title: format!("{name}: distance against the number of pieces"),
        columns: panels.len(),
        panels: panels.into(),
        plot: (380.0, 360.0),
        legend: Key::series(labels),
        note: format!(
            "Lower is closer to the ideal. The head includes the bone that stays. A mark stands at the \
             mean number of pieces that were used. Means are over {}.",
            cases.in_words()
        ),
    })
}

fn label(row: &Row) -> String {
    let strain = row.limits().get(Limit::Strain).filter(|strain| *strain > 0.0);
    strain.map_or("rigid".into(), |strain| format!("{strain}% of strain"))
}

fn panel(series: &[Vec<&[&Row]>], measure: Measure) -> Panel {
    let point = |arm: &&[&Row]| PIECES.mean(arm).zip(measure.mean(arm));
    let all: Vec<Point> = series.iter().flatten().filter_map(point).collect();
    let x = Axis::of_counts(PIECES.title, all.iter().map(|at| at.0));
    let mut panel = Panel::new(x, Axis::from_zero(measure.title, all.iter().map(|at| at.1)));
    for (index, arms) in series.iter().enumerate() {
        let mut points: Vec<Point> = arms.iter().filter_map(point).collect();
        points.sort_by(|a, b| a.0.total_cmp(&b.0));
        panel.marks.extend(points.iter().map(|&at| (at, colour(index), Mark::Mean)));
        panel.lines.push((points, colour(index), Stroke::Series));
    }
    panel
}
