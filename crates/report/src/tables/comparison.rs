//! Means by variant, over the cases in which every variant has a plan.

use super::text::TextTable;
use crate::rows::{Row, groups, mean};

/// A number by which variants are compared.
pub(crate) struct Measure {
    pub title: &'static str,
    pub decimals: usize,
    pub spread: Spread,
    pub of: fn(&Row) -> Option<f64>,
}

/// How a measure's values lie, and so which axis suits them.
#[derive(Clone, Copy)]
pub(crate) enum Spread {
    FromZero,
    Close,
    Magnitudes,
}

const DISTANCE: Measure = Measure {
    title: "Mean distance (mm)",
    decimals: 3,
    spread: Spread::FromZero,
    of: |row| Some(row.audit()?.mean_distance),
};

/// The audit, the gap and the times, and local ratio's certificate if it took part.
pub(crate) fn measures(rows: &[&Row]) -> Vec<Measure> {
    use Spread::{Close, FromZero, Magnitudes};
    let measure = |title, decimals, spread, of| Measure { title, decimals, spread, of };
    let mut measures = vec![
        DISTANCE,
        measure("True coverage (%)", 1, Close, |row| Some(row.audit()?.coverage)),
        measure("Overlap (mm²)", 0, FromZero, |row| Some(row.audit()?.overlap_area)),
        measure("Gap (%)", 1, FromZero, |row| row.gap_percent()),
        measure("Solve (s)", 2, Magnitudes, |row| Some(row.summary()?.seconds.solve)),
        measure("Table (s)", 2, Magnitudes, |row| Some(row.summary()?.seconds.table)),
    ];
    if rows.iter().any(|row| row.audit().is_some_and(|audit| audit.widest_gap.is_some())) {
        let on_the_bone = [
            measure("Widest gap (mm)", 1, FromZero, |row| row.audit()?.widest_gap),
            measure("Mean travel (mm)", 1, FromZero, |row| row.audit()?.mean_travel),
            measure("Cut length (mm)", 0, FromZero, |row| Some(row.audit()?.cut_length)),
        ];
        measures.splice(3..3, on_the_bone);
    }
    if rows.iter().any(|row| row.summary().is_some_and(|summary| summary.certificate.is_some())) {
        measures.extend([
            measure("IP objective", 0, FromZero, |row| row.summary()?.objective),
            measure("Profit / its bound (%)", 1, FromZero, |row| {
                let proof = row.summary()?.certificate.filter(|proof| proof.upper_bound > 0.0)?;
                Some(100.0 * proof.profit / proof.upper_bound)
            }),
            measure("Guaranteed ratio (%)", 1, FromZero, |row| {
                Some(100.0 * row.summary()?.certificate?.ratio)
            }),
        ]);
    }
    measures
}

/// There is none unless the rows have several arms.
pub(crate) fn comparison(rows: &[&Row]) -> Option<TextTable> {
    let arms = groups(rows, |row| &row.arm);
    if arms.len() < 2 {
        return None;
    }
    // The grid is a product, so the i-th cell of each arm is the same skull, seed and grid point.
    let cases = arms.iter().map(Vec::len).min()?;
    let shared: Vec<_> =
        (0..cases).filter(|&i| arms.iter().all(|arm| arm[i].plan().is_some())).collect();
    let mut lines: Vec<(String, usize, Vec<&Row>)> = Vec::new();
    for arm in &arms {
        let plans = arm.iter().filter(|row| row.plan().is_some()).count();
        lines.push((arm[0].arm.clone(), plans, shared.iter().map(|&i| arm[i]).collect()));
    }
    if rows.iter().any(|row| row.cell.ideal > 0) {
        let distance = |row: &Row| (DISTANCE.of)(row).unwrap_or(f64::INFINITY);
        let closest = |&i: &usize| {
            arms.iter().map(|arm| arm[i]).min_by(|a, b| distance(a).total_cmp(&distance(b)))
        };
        let planned =
            (0..cases).filter(|&i| arms.iter().any(|arm| arm[i].plan().is_some())).count();
        lines.push((
            "closest in each case".into(),
            planned,
            shared.iter().filter_map(closest).collect(),
        ));
    }

    let mut table = TextTable::new(format!(
        "Means over the {} of {cases} cases in which every variant has a plan. Distance, coverage \
         and overlap are the audit's, after refinement. Change is of the distance, from the first row.",
        shared.len()
    ));
    let means = |measure: &Measure| -> Vec<_> {
        lines
            .iter()
            .map(|(.., rows)| mean(rows.iter().filter_map(|row| (measure.of)(row))))
            .collect()
    };
    table.words("Variant", lines.iter().map(|line| line.0.clone()));
    table.numbers("Plans", 0, lines.iter().map(|line| Some(line.1 as f64)));
    let distances = means(&DISTANCE);
    let first = distances[0].filter(|first| *first > 0.0);
    table.numbers("Change (%)", 1, distances.iter().map(|&x| Some(100.0 * (x? / first? - 1.0))));
    for measure in measures(rows) {
        table.numbers(measure.title, measure.decimals, means(&measure).into_iter());
    }
    Some(table)
}
