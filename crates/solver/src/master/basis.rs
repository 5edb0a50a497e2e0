//! A simplex basis, and the compact form in which a node hands it to its children.

use super::inverse::Inverse;
use super::{Columns, Master};
use crate::problem::Layout;
use crate::restrictions::Restriction;

/// Where a variable stands.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Status {
    Basic,
    AtZero,
    AtUpper,
}

#[derive(Default)]
pub(super) struct Basis {
    pub(super) inverse: Inverse,
    /// The variable at each position.
    pub(super) variables: Vec<u32>,
    /// By position, padded to whole lines.
    pub(super) values: Vec<f64>,
    /// By variable: its upper bound.
    pub(super) upper_bounds: Vec<f64>,
    /// By variable: 1 if it may rise from zero, −1 if it may fall from its upper bound, else 0.
    pub(super) nonbasic_status: Vec<f32>,
    /// By variable.
    pub(super) reduced: Vec<f32>,
    pub(super) objective: f64,
}

impl Basis {
    pub(super) fn copy_from(&mut self, other: &Self) {
        self.inverse.copy_from(&other.inverse);
        self.variables.clone_from(&other.variables);
        self.values.clone_from(&other.values);
        self.upper_bounds.clone_from(&other.upper_bounds);
        self.nonbasic_status.clone_from(&other.nonbasic_status);
        self.reduced.clone_from(&other.reduced);
        self.objective = other.objective;
    }

    pub(super) fn add_variable(&mut self, upper: f64) {
        self.upper_bounds.push(upper);
        self.nonbasic_status.push(if upper > 0.0 { 1.0 } else { 0.0 });
    }

    /// Fixes a variable, which is basic or at zero, to zero.
    pub(super) fn forbid(&mut self, variable: usize) {
        (self.upper_bounds[variable], self.nonbasic_status[variable]) = (0.0, 0.0);
    }

    pub(super) fn statuses(&self) -> Vec<Status> {
        let resting =
            |&direction: &f32| if direction < 0.0 { Status::AtUpper } else { Status::AtZero };
        let mut statuses: Vec<_> = self.nonbasic_status.iter().map(resting).collect();
        self.variables.iter().for_each(|&variable| statuses[variable as usize] = Status::Basic);
        statuses
    }
}

/// The basic layouts and the most promising others. The default is the basis of all slacks.
#[derive(Default)]
pub(crate) struct Snapshot {
    layouts: Vec<Layout>,
    /// Of every variable up to the last basic layout.
    statuses: Vec<Status>,
}

impl Snapshot {
    pub(crate) fn bytes(&self) -> usize {
        size_of_val(&self.layouts[..]) + self.statuses.capacity()
    }
}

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
        let Columns { problem, rows, first_artificial, shortfall, first_layout, .. } = self.columns;
        let columns = &mut self.columns;
        columns.costs.clear();
        columns.costs.resize(first_layout, 0.0);
        columns.layouts.clear();
        columns.regions.clear();
        columns.covers.clear();
        columns.weights.clear();
        columns.matrix.reset(problem.words);
        self.basis.upper_bounds.clear();
        self.basis.nonbasic_status.clear();
        for variable in 0..first_layout {
            self.basis.add_variable(match variable {
                _ if (rows..first_artificial).contains(&variable) => f64::from(problem.layers - 1),
                _ if variable <= shortfall => f64::INFINITY,
                _ => 0.0,
            });
        }
        let basic = snapshot.statuses.len().saturating_sub(first_layout);
        for (index, &layout) in snapshot.layouts.iter().enumerate() {
            if index < basic || restrictions[layout.region()].admits(problem, &layout) {
                self.add(layout);
            }
        }
        self.restrict(restrictions);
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
        columns.problem.simd.run(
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

impl Basis {
    /// The inverse times a variable's column.
    #[inline(always)]
    pub(super) fn solve_column(&self, columns: &Columns<'_>, variable: usize, out: &mut [f64]) {
        out.fill(0.0);
        columns.entries(
            variable,
            #[inline(always)]
            |row, value| self.inverse.add_column(row, value, out),
        );
    }
}
