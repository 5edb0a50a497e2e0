//! A simplex basis, and the compact form in which a node hands it to its children.

use super::Columns;
use super::inverse::Inverse;
use crate::packed::Layout;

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

/// The basic layouts and the most promising others. The default is the basis of all slacks.
#[derive(Default)]
pub(crate) struct Snapshot {
    pub(super) layouts: Vec<Layout>,
    /// Of every variable up to the last basic layout.
    pub(super) statuses: Vec<Status>,
}

impl Snapshot {
    pub(crate) fn bytes(&self) -> usize {
        size_of_val(&self.layouts[..]) + self.statuses.capacity()
    }
}
