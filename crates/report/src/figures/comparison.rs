//! The audit, optimality gap and times of each variant, a mark for each cell.

use std::collections::HashMap;

use super::strips;
use crate::cases::Cases;
use crate::chart::{COLOURS, Figure, Key, PLAIN, colour};
use crate::measures::measures;
use crate::rows::{Row, groups};
use crate::sweep::{condition, is_sweep};

pub(crate) fn comparison(name: &str, rows: &[&Row], cases: &Cases) -> Figure {
    let by_condition = is_sweep(rows) || groups(rows, |row| row.cell.skull).len() > COLOURS;
    let family = |row: &Row| {
        condition(row).filter(|_| by_condition).unwrap_or_else(|| row.skull.name.clone())
    };
    let families: Vec<_> = groups(rows, family).iter().map(|rows| family(rows[0])).collect();
    let places: HashMap<_, _> = families.iter().cloned().zip(0..).collect();
    let is_coloured = families.len() <= COLOURS;
    let paint = |row: &Row| if is_coloured { colour(places[&family(row)]) } else { PLAIN };
    let panel = |measure| strips::panel(&cases.arms, measure, &[], paint);
    let plans = rows.iter().filter(|row| row.plan().is_some()).count();
    Figure {
        title: format!("{name}: variants compared"),
        panels: measures(rows).iter().map(panel).collect(),
        columns: 3,
        plot: (250.0, strips::height(&cases.arms)),
        legend: if is_coloured { Key::series(families) } else { Vec::new() },
        note: format!(
            "{}Cells with a plan: {plans} of {}. Means are over {}, as in the table.",
            if is_coloured { "Colours are skulls. " } else { "" },
            rows.len(),
            cases.in_words()
        ),
    }
}
