//! Mean distance against what it is bought with: true coverage, and the number of pieces.
//! Each variant has its own panel, so that equal plans cannot hide each other.

use super::marks;
use crate::chart::{Axis, Figure, Mark, NEUTRAL, PLAIN, Panel, Point, Stroke};
use crate::measures::{COVERAGE, Measure, PIECES, PIECES_DISTANCE};
use crate::rows::{Row, by_coverage, groups};

const COLUMNS: usize = 3;
/// More panels than this would not be read; the results table has them all.
const MOST_PANELS: usize = 18;

/// The figures with their file stems. There are none unless a continuous cell has a plan.
pub(crate) fn distance(name: &str, rows: &[&Row]) -> Vec<(&'static str, Figure)> {
    let plans: Vec<&Row> = rows.iter().copied().filter(|row| row.plan().is_some()).collect();
    if plans.iter().all(|row| row.choice().is_some()) {
        return Vec::new();
    }
    let arms = groups(&plans, |row| &row.arm);
    let values = |measure: Measure| plans.iter().filter_map(move |row| (measure.of)(row));
    let y = Axis::of_ratios(PIECES_DISTANCE.title, values(PIECES_DISTANCE));
    let mut note = format!(
        "Lower is closer to the ideal. A mean is of a panel's plans at one coverage asked. \
         Cells with a plan: {} of {}.",
        plans.len(),
        rows.len()
    );
    if arms.len() > MOST_PANELS {
        note += &format!(" The first {MOST_PANELS} of {} variants have a panel.", arms.len());
    }
    let figure = |against: &str, measure: Measure, x: Axis| {
        let panel = |arm: &Vec<&Row>| {
            let mut panel = Panel::new(x.clone(), y.clone());
            let others = plans.iter().filter(|row| row.arm != arm[0].arm);
            let others = others.filter_map(|row| point(&[row], measure));
            panel.marks.extend(others.map(|at| (at, NEUTRAL, Mark::Elsewhere)));
            scatter(&mut panel, arm, measure);
            panel
        };
        Figure {
            title: format!("{name}: distance against {against}"),
            panels: arms.iter().take(MOST_PANELS).map(panel).collect(),
            columns: COLUMNS,
            plot: (if arms.len() == 1 { 540.0 } else { 250.0 }, 230.0),
            legend: Vec::new(),
            note: note.clone(),
        }
    };
    let coverage = Axis::linear(COVERAGE.title, values(COVERAGE));
    let pieces = Axis::of_counts(PIECES.title, values(PIECES));
    vec![
        ("distance-by-coverage", figure("true coverage", COVERAGE, coverage)),
        ("distance-by-pieces", figure("the number of pieces", PIECES, pieces)),
    ]
}

fn point(plans: &[&Row], x: Measure) -> Option<Point> {
    x.mean(plans).zip(PIECES_DISTANCE.mean(plans))
}

/// Marks each plan of one variant, and their mean at each coverage asked.
fn scatter<'a>(panel: &mut Panel, arm: &[&'a Row<'a>], x: Measure) {
    panel.title.clone_from(&arm[0].arm);
    let mark = |row: &&Row| Some((point(&[row], x)?, PLAIN, marks::of_plan(row)));
    panel.marks.extend(arm.iter().filter_map(mark));
    let levels = by_coverage(arm);
    let several = levels.iter().filter(|level| level.len() > 1);
    let means: Vec<Point> = several.filter_map(|level| point(level, x)).collect();
    panel.marks.extend(means.iter().map(|&at| (at, NEUTRAL, Mark::Mean)));
    panel.lines.push((means, NEUTRAL, Stroke::Series));
}
