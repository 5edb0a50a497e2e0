//! Takes a snapshot of the master problem, and starts again from one.

use super::basis::{Snapshot, Status};
use super::{Columns, Master};
use crate::restrictions::Restriction;

impl Master<'_> {
    /// Keeps the basis and up to `spare` other layouts.
    pub(crate) fn snapshot(&self, spare: usize) -> Snapshot {
        let first = self.columns.first_layout;
        let mut statuses = self.basis.statuses();
        let (mut kept, mut others): (Vec<_>, Vec<_>) =
            (first..statuses.len()).partition(|&variable| statuses[variable] == Status::Basic);
        statuses.truncate(first);
        statuses.resize(first + kept.len(), Status::Basic);
        statuses.shrink_to_fit();
        others.retain(|&variable| self.basis.upper_bounds[variable] > 0.0);
        if others.len() > spare {
            let reduced =
                |variable: usize| self.basis.reduced.get(variable).copied().unwrap_or(0.0);
            others.select_nth_unstable_by(spare, |&a, &b| reduced(a).total_cmp(&reduced(b)));
            others.truncate(spare);
        }
        kept.append(&mut others);
        Snapshot {
            layouts: kept.iter().map(|variable| self.columns.layouts[variable - first]).collect(),
            statuses,
        }
    }

    /// Drops all layouts but the basic ones and `spare` others. The penalty must be set again.
    pub(crate) fn purge(&mut self, spare: usize, restrictions: &[Restriction]) {
        self.load(&self.snapshot(spare), restrictions);
    }

    /// Starts afresh from a snapshot, under restrictions that its basis may break.
    pub(crate) fn load(&mut self, snapshot: &Snapshot, restrictions: &[Restriction]) {
        let Columns { packed, rows, first_artificial, shortfall, first_layout, .. } = self.columns;
        let columns = &mut self.columns;
        columns.costs.clear();
        columns.costs.resize(first_layout, 0.0);
        columns.layouts.clear();
        columns.regions.clear();
        columns.covers.clear();
        columns.weights.clear();
        columns.matrix.reset(packed.words);
        self.basis.upper_bounds.clear();
        self.basis.nonbasic_status.clear();
        for variable in 0..first_layout {
            self.basis.add_variable(match variable {
                _ if (rows..first_artificial).contains(&variable) => f64::from(packed.layers - 1),
                _ if variable <= shortfall => f64::INFINITY,
                _ => 0.0,
            });
        }
        let basic = snapshot.statuses.len().saturating_sub(first_layout);
        for (index, &layout) in snapshot.layouts.iter().enumerate() {
            if restrictions[layout.region()].admits(packed, &layout) {
                self.add(layout);
            } else if index < basic {
                // The basis needs its column, but the layout must leave the solution.
                self.add(layout);
                self.basis.forbid(first_layout + index);
            }
        }
        for (region, restriction) in restrictions.iter().enumerate() {
            if !restriction.required.is_empty() {
                self.basis.forbid(packed.faces + region);
            }
        }
        self.install(&snapshot.statuses);
    }

    /// Inverts the basis that the statuses describe. Slacks stand in for dependent columns.
    pub(super) fn install(&mut self, statuses: &[Status]) {
        let Self { columns, basis, scratch, .. } = self;
        let rows = columns.rows;
        basis.inverse.reset(rows);
        basis.variables.clear();
        basis.variables.extend(0..rows as u32);
        let status = |variable: usize| statuses.get(variable).copied().unwrap_or(Status::AtZero);
        let mut vacant: Vec<_> =
            (0..rows.min(statuses.len())).filter(|&row| status(row) != Status::Basic).collect();
        columns.packed.simd.run(
            #[inline(always)]
            || {
                for variable in
                    (rows..statuses.len()).filter(|&variable| status(variable) == Status::Basic)
                {
                    if variable % 32 == 0 && self.clock.is_over() {
                        break;
                    }
                    let alpha = &mut scratch.column;
                    basis.solve_column(columns, variable, alpha);
                    let sizes = vacant.iter().map(|&row| alpha[row].abs()).enumerate();
                    let largest = sizes
                        .fold((0, 0.0), |best, next| if next.1 > best.1 { next } else { best });
                    if largest.1 > 1e-7 {
                        let row = vacant.swap_remove(largest.0);
                        basis.inverse.exchange(row, alpha, (Some(row), None), None);
                        basis.variables[row] = variable as u32;
                        self.work += basis.inverse.size() as u64 / 32;
                    }
                }
            },
        );
        for (variable, (direction, &upper)) in
            basis.nonbasic_status.iter_mut().zip(&basis.upper_bounds).enumerate()
        {
            *direction = match status(variable) {
                _ if upper == 0.0 => 0.0,
                Status::AtUpper if upper.is_finite() => -1.0,
                _ => 1.0,
            };
        }
        basis.variables.iter().for_each(|&variable| basis.nonbasic_status[variable as usize] = 0.0);

        let mut limits = columns.limits.clone();
        for variable in
            (0..columns.first_layout).filter(|&variable| basis.nonbasic_status[variable] < 0.0)
        {
            columns.entries(variable, |row, value| {
                limits[row] -= value * basis.upper_bounds[variable]
            });
        }
        basis.values.clear();
        basis.values.resize(rows.next_multiple_of(8), 0.0);
        for (row, &limit) in limits.iter().enumerate() {
            basis.inverse.add_column(row, limit, &mut basis.values);
        }
    }
}
