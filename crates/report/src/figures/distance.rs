//! Mean distance against what it is bought with: true coverage, and the number of pieces.

use crate::chart::{Axis, Figure, Fill, NEUTRAL, Panel, Point, Sample, Shape, Stroke, colour};
use crate::rows::{Row, groups, mean};

const PLAN: Shape = Shape::Circle(Fill::Hollow);
const MEAN: Shape = Shape::Diamond(Fill::Full);
/// More panels than this in a row would not be read.
const COLUMNS: usize = 3;

/// The figures with their file stems. There are none unless a continuous cell has a plan.
pub(crate) fn distance(name: &str, rows: &[&Row]) -> Vec<(&'static str, Figure)> {
    let plans: Vec<&Row> = rows.iter().copied().filter(|row| row.plan().is_some()).collect();
    if !plans.iter().any(|row| row.is_continuous()) {
        return Vec::new();
    }
    let arms = groups(&plans, |row| &row.arm);
    let mut levels: Vec<f64> = plans.iter().map(|row| row.limits().coverage.get()).collect();
    levels.sort_by(f64::total_cmp);
    levels.dedup();
    let blank = |title: &str, x: fn(&Row) -> Option<f64>| {
        let distances = plans.iter().filter_map(|row| Some(row.audit()?.mean_distance));
        let x = Axis::linear(title, plans.iter().filter_map(|row| x(row)));
        Panel::new(x, Axis::of_ratios("Mean distance (mm)", distances))
    };

    let mut by_coverage = blank("True coverage (%)", true_coverage);
    let mut by_pieces = Vec::new();
    let mut means = vec![Vec::new(); arms.len()];
    for &level in &levels {
        let mut panel = blank("Pieces", pieces);
        panel.title = format!("{level}% asked");
        for (series, arm) in arms.iter().enumerate() {
            let asked = |row: &&Row| row.limits().coverage.get() == level;
            let rows: Vec<&Row> = arm.iter().copied().filter(asked).collect();
            means[series].extend(scatter(&mut by_coverage, series, &rows, true_coverage));
            scatter(&mut panel, series, &rows, pieces);
        }
        by_pieces.push(panel);
    }
    let lines = means.into_iter().enumerate();
    by_coverage.lines.extend(lines.map(|(series, means)| (means, colour(series), Stroke::Solid)));

    let figure = |against: &str, panels: Vec<Panel>, plot| {
        let swatch = |series| Sample(colour(series), Some(Stroke::Swatch), None);
        let named = arms.iter().enumerate().filter(|(_, arm)| !arm[0].arm.is_empty());
        let keys = [(PLAN, "a plan"), (MEAN, "mean at one coverage asked")];
        Figure {
            title: format!("{name}: distance against {against}"),
            columns: panels.len().min(COLUMNS),
            panels,
            plot,
            legend: (named.map(|(series, arm)| (swatch(series), arm[0].arm.clone())))
                .chain(keys.map(|(shape, text)| (Sample(NEUTRAL, None, Some(shape)), text.into())))
                .collect(),
            note: format!("By the audit. {} of {} cells have a plan.", plans.len(), rows.len()),
        }
    };
    vec![
        ("distance-by-coverage", figure("true coverage", vec![by_coverage], (640.0, 420.0))),
        ("distance-by-pieces", figure("the number of pieces", by_pieces, (260.0, 360.0))),
    ]
}

fn true_coverage(row: &Row) -> Option<f64> {
    Some(row.audit()?.coverage)
}

fn pieces(row: &Row) -> Option<f64> {
    Some(row.plan()?.pieces.len() as f64)
}

/// Marks each plan, and returns their mean, which is marked too.
fn scatter(
    panel: &mut Panel,
    series: usize,
    rows: &[&Row],
    x: fn(&Row) -> Option<f64>,
) -> Option<Point> {
    let points: Vec<Point> =
        rows.iter().filter_map(|row| Some((x(row)?, row.audit()?.mean_distance))).collect();
    let middle = (mean(points.iter().map(|at| at.0))?, mean(points.iter().map(|at| at.1))?);
    // A plan's mark is hollow and would hide a mean's, so it goes underneath.
    panel.marks.splice(..0, points.into_iter().map(|at| (at, colour(series), PLAN)));
    panel.marks.push((middle, colour(series), MEAN));
    Some(middle)
}
