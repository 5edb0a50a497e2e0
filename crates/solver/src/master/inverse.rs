//! The inverse of a simplex basis, stored densely.
//!
//! A layout covers a fifth of the faces, so sparse factors would be full anyway. The column of
//! a row whose slack is basic is a unit vector, and is not stored.

use crate::simd;

/// Where the inverse's column for a row is.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Column {
    /// The unit vector of the position at which the row's slack is basic.
    Unit(u32),
    Stored(u32),
}

/// Eight numbers on one cache line.
#[derive(Clone, Copy, Default)]
#[repr(align(64))]
struct Line([f64; 8]);

#[derive(Default)]
pub(super) struct Inverse {
    /// Lines in a column.
    lines: usize,
    entries: Vec<Line>,
    columns: Vec<Column>,
    /// The row of each stored column.
    tight_rows: Vec<u32>,
}

impl Inverse {
    /// Becomes the inverse of the basis of all slacks.
    pub(super) fn reset(&mut self, rows: usize) {
        self.lines = rows.div_ceil(8);
        self.entries.clear();
        self.tight_rows.clear();
        self.columns.clear();
        self.columns.extend((0..rows as u32).map(Column::Unit));
    }

    pub(super) fn copy_from(&mut self, other: &Self) {
        self.lines = other.lines;
        self.entries.clone_from(&other.entries);
        self.columns.clone_from(&other.columns);
        self.tight_rows.clone_from(&other.tight_rows);
    }

    /// The numbers that a pivot touches.
    pub(super) fn size(&self) -> usize {
        8 * self.entries.len()
    }

    /// Adds `value` times the inverse's column for `row` to `out`.
    #[inline(always)]
    pub(super) fn add_column(&self, row: usize, value: f64, out: &mut [f64]) {
        match self.columns[row] {
            Column::Unit(position) => out[position as usize] += value,
            Column::Stored(index) => {
                let column = &self.entries[index as usize * self.lines..][..self.lines];
                for (out, Line(entries)) in out.as_chunks_mut::<8>().0.iter_mut().zip(column) {
                    *out = std::array::from_fn(|lane| out[lane] + value * entries[lane]);
                    simd::keep_loop();
                }
            }
        }
    }

    /// The inverse's row for a position, whose basic variable may be the slack of a row.
    #[inline(always)]
    pub(super) fn row(&self, position: usize, slack: Option<usize>, out: &mut [f64]) {
        out.fill(0.0);
        for (column, &row) in self.entries.chunks_exact(self.lines).zip(&self.tight_rows) {
            out[row as usize] = column[position / 8].0[position % 8];
        }
        if let Some(row) = slack {
            out[row] = 1.0;
        }
    }

    /// `vector`, indexed by position, times the inverse.
    #[inline(always)]
    pub(super) fn transposed_product(&self, vector: &[f64], out: &mut [f64]) {
        for (out, column) in out.iter_mut().zip(&self.columns) {
            *out = match *column {
                Column::Unit(position) => vector[position as usize],
                Column::Stored(index) => {
                    let column = &self.entries[index as usize * self.lines..][..self.lines];
                    simd::dot(column.iter().map(|line| &line.0), vector)
                }
            };
        }
    }

    /// The squared length of each row of the stored columns.
    #[inline(always)]
    pub(super) fn row_norms(&self, out: &mut [f64]) {
        out.fill(0.0);
        for column in self.entries.chunks_exact(self.lines) {
            for (out, Line(entries)) in out.as_chunks_mut::<8>().0.iter_mut().zip(column) {
                *out = std::array::from_fn(|lane| out[lane] + entries[lane] * entries[lane]);
                simd::keep_loop();
            }
        }
    }

    /// Replaces the variable at `position` by one whose column, times the inverse, is `alpha`.
    /// Either may be the slack of a row. `norms` gets the new [`Self::row_norms`].
    #[inline(always)]
    pub(super) fn exchange(
        &mut self,
        position: usize,
        alpha: &mut [f64],
        (leaving, entering): (Option<usize>, Option<usize>),
        mut norms: Option<&mut [f64]>,
    ) {
        if let Some(row) = entering
            && let Column::Stored(index) = self.columns[row]
        {
            let last = self.entries.len() - self.lines;
            self.entries.copy_within(last.., index as usize * self.lines);
            self.entries.truncate(last);
            self.columns[self.tight_rows[self.tight_rows.len() - 1] as usize] =
                Column::Stored(index);
            self.tight_rows.swap_remove(index as usize);
            self.columns[row] = Column::Unit(position as u32);
        }
        if let Some(row) = leaving {
            let start = self.entries.len();
            self.entries.resize(start + self.lines, Line::default());
            self.entries[start + position / 8].0[position % 8] = 1.0;
            self.columns[row] = Column::Stored(self.tight_rows.len() as u32);
            self.tight_rows.push(row as u32);
        }
        // With this entry one less, the same subtraction also scales the pivot row.
        let pivot = alpha[position];
        alpha[position] = pivot - 1.0;
        let alphas = alpha.as_chunks::<8>().0;
        if let Some(norms) = &mut norms {
            norms.fill(0.0);
        }
        for column in self.entries.chunks_exact_mut(self.lines) {
            let step = column[position / 8].0[position % 8] * (1.0 / pivot);
            if let Some(norms) = &mut norms {
                for ((Line(entries), alpha), norms) in
                    column.iter_mut().zip(alphas).zip(norms.as_chunks_mut::<8>().0)
                {
                    let new: [f64; 8] =
                        std::array::from_fn(|lane| entries[lane] - step * alpha[lane]);
                    *norms = std::array::from_fn(|lane| norms[lane] + new[lane] * new[lane]);
                    *entries = new;
                    simd::keep_loop();
                }
            } else if step != 0.0 {
                for (Line(entries), alpha) in column.iter_mut().zip(alphas) {
                    *entries = std::array::from_fn(|lane| entries[lane] - step * alpha[lane]);
                    simd::keep_loop();
                }
            }
        }
        alpha[position] = pivot;
    }
}
