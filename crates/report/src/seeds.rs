//! The cells that differ in their seed alone.

use std::ops::{Deref, RangeInclusive};

use crate::rows::{Row, groups};

/// It stands for its median seed, by objective. Of an even number, that is the worse of the two in
/// the middle.
pub(crate) struct Seeds<'a> {
    /// Best first, and those that have not run last.
    pub rows: Vec<&'a Row<'a>>,
    pub median: &'a Row<'a>,
}

impl<'a> Seeds<'a> {
    pub fn all(rows: &[&'a Row<'a>]) -> Vec<Self> {
        let cell = |row: &'a Row| (row.cell.skull, &row.arm, format!("{:?}", row.limits()));
        groups(rows, cell).into_iter().map(Self::new).collect()
    }

    fn new(mut rows: Vec<&'a Row<'a>>) -> Self {
        let cost = |row: &Row| {
            row.outcome().map(|s| s.objective().unwrap_or(f64::MAX)).unwrap_or(f64::INFINITY)
        };
        rows.sort_by(|a, b| cost(a).total_cmp(&cost(b)));
        let median = rows[rows.iter().filter(|row| row.outcome().is_some()).count() / 2];
        Self { rows, median }
    }

    /// The values that the seeds have, if there are several seeds.
    pub fn spread(&self, of: impl Fn(&Row) -> Option<f64>) -> Option<RangeInclusive<f64>> {
        let values = || self.rows.iter().filter_map(|row| of(row));
        let range = values().reduce(f64::min)?..=values().reduce(f64::max)?;
        (self.rows.len() > 1).then_some(range)
    }

    pub fn median_seconds(&self) -> Option<f64> {
        median(self.rows.iter().filter_map(|row| row.seconds()))
    }
}

impl<'a> Deref for Seeds<'a> {
    type Target = Row<'a>;

    fn deref(&self) -> &Row<'a> {
        self.median
    }
}

/// Of an even number, the higher of the two in the middle.
pub(crate) fn median(values: impl IntoIterator<Item = f64>) -> Option<f64> {
    let mut values: Vec<f64> = values.into_iter().collect();
    values.sort_by(f64::total_cmp);
    values.get(values.len() / 2).copied()
}
