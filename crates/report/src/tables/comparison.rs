//! Means by variant, over the cases in which every variant has a plan.

use calvaria_planner::Plan;
use calvaria_solver::Status;

use super::text::TextTable;
use crate::cases::{Arm, Cases};
use crate::measures::{PIECES_DISTANCE, measures};
use crate::rows::{Row, broken, mean};

pub(crate) fn comparison(rows: &[&Row], cases: &Cases) -> TextTable {
    let closest = rows.iter().any(|row| row.cell.ideal > 0).then(|| closest(cases));
    let lines: Vec<&Arm> = cases.arms.iter().chain(&closest).collect();
    let mut table = TextTable::new(format!(
        "Each variant's counts over all its cells, and means over {}. Distances, coverage and \
         overlap are measured on the full surface after any refinement. They are not the objective, \
         so an optimal plan need not lead in them.{}",
        cases.in_words(),
        before_and_ideal(&lines[0].compared).unwrap_or_default()
    ));
    table.words("Variant", lines.iter().map(|line| line.name.clone()));
    table.end_keys();
    let mut count = |heading, of: fn(&[&Row]) -> usize| {
        table.numbers(heading, 0, lines.iter().map(|line| Some(of(&line.rows) as f64)));
    };
    count("Plans", |rows| rows.iter().filter(|row| row.plan().is_some()).count());
    count("Proved optimal", |rows| {
        rows.iter().filter(|row| row.status() == Some(Status::Optimal)).count()
    });
    count("Refined plans that break limits", broken);
    for measure in measures(rows) {
        let means = || lines.iter().map(|line| measure.mean(&line.compared));
        table.numbers(measure.title, measure.decimals, means());
        if measure.title == PIECES_DISTANCE.title {
            let first = measure.mean(&lines[0].compared).filter(|first| *first > 0.0);
            let changes = means().map(|mean| Some(100.0 * (mean? / first? - 1.0)));
            table.numbers("Pieces' distance against row\u{a0}1 (%)", 1, changes);
        }
    }
    table
}

/// What a user gets who tries every ideal and keeps the closest plan.
fn closest<'a>(cases: &Cases<'a>) -> Arm<'a> {
    let distance = |row: &Row| (PIECES_DISTANCE.of)(row).unwrap_or(f64::INFINITY);
    let best = |count: usize, of: &dyn Fn(&Arm<'a>, usize) -> Option<&'a Row<'a>>| {
        let best = |case| {
            let rivals = cases.arms.iter().filter_map(|arm| of(arm, case));
            rivals.min_by(|a, b| distance(a).total_cmp(&distance(b)))
        };
        (0..count).filter_map(best).collect()
    };
    Arm {
        name: "closest in each case".into(),
        rows: best(cases.count, &|arm, case| arm.rows.get(case).copied()),
        compared: best(cases.shared, &|arm, case| arm.compared.get(case).copied()),
    }
}

/// What the heads' figures are to be read against.
fn before_and_ideal(rows: &[&Row]) -> Option<String> {
    let of = |measure: fn(&Plan) -> Option<f64>| {
        mean(rows.iter().filter_map(|row| measure(row.plan()?)))
    };
    Some(format!(
        " Before, the heads are {:.2} mm from the ideal and have a cephalic index of {:.1}; the ideal's is {:.1}.",
        of(|plan| Some(plan.unmoved.head?.mean_distance))?,
        of(|plan| Some(plan.unmoved.head?.cephalic_index))?,
        of(|plan| Some(plan.ideal?.cephalic_index))?,
    ))
}
