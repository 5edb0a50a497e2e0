//! A binary program, and the scale at which CBC sees it.

use std::ffi::c_int;
use std::ops::RangeInclusive;

use coin_cbc::raw;

/// The largest cost as CBC sees it. Its tolerances are absolute, and the widest is 10⁻⁵.
const LARGEST_COST: f64 = 1e6;
/// A row whose largest coefficient lies outside this range is divided by it. The others keep
/// their whole numbers, which CBC's cuts rely on.
const PLAIN_COEFFICIENTS: RangeInclusive<f64> = 1.0..=1e3;

/// Binary variables with costs, and rows that keep sums of them within limits.
#[derive(Clone, Debug, Default)]
pub struct BinaryProgram {
    costs: Vec<f64>,
    /// For each variable, its rows and coefficients.
    columns: Vec<Vec<(usize, f64)>>,
    limits: Vec<RangeInclusive<f64>>,
}

impl BinaryProgram {
    /// Adds a variable and returns its index.
    pub fn add_variable(&mut self, cost: f64) -> usize {
        self.costs.push(cost);
        self.columns.push(Vec::new());
        self.costs.len() - 1
    }

    /// Adds a row and returns its index. A limit may be infinite.
    pub fn add_row(&mut self, limits: RangeInclusive<f64>) -> usize {
        self.limits.push(limits);
        self.limits.len() - 1
    }

    /// Gives a variable its coefficient in a row, where it has none yet.
    pub fn enter(&mut self, row: usize, variable: usize, coefficient: f64) {
        if coefficient != 0.0 {
            self.columns[variable].push((row, coefficient));
        }
    }

    /// CBC's copy of the program, and the cost that it sees as 1.
    pub(crate) fn load(self) -> (raw::Model, f64) {
        let largest = self.costs.iter().fold(0.0, |most, cost| cost.abs().max(most));
        let unit = if largest > 0.0 { largest / LARGEST_COST } else { 1.0 };
        let costs: Vec<_> = self.costs.iter().map(|cost| cost / unit).collect();

        // Without preprocessing, CBC would carry each empty row through all its nodes.
        let (mut lower, mut upper, mut kept) = (Vec::new(), Vec::new(), Vec::new());
        for (limits, largest) in self.limits.iter().zip(self.largest_coefficients()) {
            let unit =
                if largest == 0.0 || PLAIN_COEFFICIENTS.contains(&largest) { 1.0 } else { largest };
            kept.push((lower.len() as c_int, unit));
            if largest > 0.0 || !limits.contains(&0.0) {
                lower.push((limits.start() / unit).max(f64::MIN));
                upper.push((limits.end() / unit).min(f64::MAX));
            }
        }
        let (mut starts, mut rows, mut values) = (vec![0], Vec::new(), Vec::new());
        for mut column in self.columns {
            column.sort_by_key(|&(row, _)| row);
            rows.extend(column.iter().map(|&(row, _)| kept[row].0));
            values.extend(column.iter().map(|&(row, value)| value / kept[row].1));
            starts.push(rows.len() as c_int);
        }

        let (mut cbc, ones) = (raw::Model::new(), vec![1.0; costs.len()]);
        cbc.load_problem(
            costs.len(),
            lower.len(),
            &starts,
            &rows,
            &values,
            None,
            Some(&ones),
            Some(&costs),
            Some(&lower),
            Some(&upper),
        );
        (0..costs.len()).for_each(|variable| cbc.set_integer(variable));
        (cbc, unit)
    }

    fn largest_coefficients(&self) -> Vec<f64> {
        let mut largest = vec![0.0; self.limits.len()];
        for &(row, value) in self.columns.iter().flatten() {
            largest[row] = value.abs().max(largest[row]);
        }
        largest
    }
}
