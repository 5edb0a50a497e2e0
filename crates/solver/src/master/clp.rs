//! The same linear program solved by Clp: the reference for the dense simplex method.
#![allow(unsafe_code)]

use std::ffi::{c_double, c_int, c_void};

use super::Master;
use super::basis::Status;

// Clp's C interface is linked with `calvaria_cbc`, but `coin_cbc` does not bind it.
unsafe extern "C" {
    fn Clp_newModel() -> *mut c_void;
    fn Clp_deleteModel(model: *mut c_void);
    fn Clp_setLogLevel(model: *mut c_void, level: c_int);
    fn Clp_scaling(model: *mut c_void, mode: c_int);
    fn Clp_setMaximumIterations(model: *mut c_void, iterations: c_int);
    fn Clp_numberIterations(model: *mut c_void) -> c_int;
    fn Clp_loadProblem(
        model: *mut c_void,
        columns: c_int,
        rows: c_int,
        starts: *const c_int,
        indices: *const c_int,
        values: *const c_double,
        column_lower: *const c_double,
        column_upper: *const c_double,
        costs: *const c_double,
        row_lower: *const c_double,
        row_upper: *const c_double,
    );
    fn Clp_copyinStatus(model: *mut c_void, statuses: *const u8);
    fn Clp_statusArray(model: *mut c_void) -> *const u8;
    fn Clp_dual(model: *mut c_void, values_pass: c_int) -> c_int;
    fn Clp_primal(model: *mut c_void, values_pass: c_int) -> c_int;
}

const BASIC: u8 = 1;
const AT_UPPER: u8 = 2;
const AT_LOWER: u8 = 3;

impl Master<'_> {
    /// Like [`Master::optimise`], from the same basis, with Clp doing the pivots.
    pub(crate) fn optimise_with_clp(&mut self) {
        let (rows, variables) = (self.columns.rows, self.columns.costs.len());
        let (mut starts, mut indices, mut values) = (vec![0], Vec::new(), Vec::new());
        for variable in rows..variables {
            self.columns.entries(variable, |row, value| {
                indices.push(row as c_int);
                values.push(value);
            });
            starts.push(indices.len() as c_int);
        }
        let lower = vec![0.0; variables - rows];
        let upper: Vec<_> =
            self.basis.upper_bounds[rows..].iter().map(|upper| upper.min(f64::MAX)).collect();
        let limits = &self.columns.limits;
        let row_lower: Vec<_> = limits
            .iter()
            .zip(&self.basis.upper_bounds)
            .map(|(limit, slack)| (limit - slack).max(f64::MIN))
            .collect();
        // Clp lists the columns first, and a row whose slack is zero is at its upper bound.
        let mut codes: Vec<_> = (self.basis.statuses().into_iter().enumerate())
            .map(|(variable, status)| match status {
                Status::Basic => BASIC,
                Status::AtZero if variable >= rows => AT_LOWER,
                Status::AtZero | Status::AtUpper => AT_UPPER,
            })
            .collect();
        codes.rotate_left(rows);
        let mut basics = self.basis.variables.iter().zip(&self.basis.values);
        let feasible = basics.all(|(&variable, &value)| {
            value > -1e-7 && value < self.basis.upper_bounds[variable as usize] + 1e-7
        });

        // SAFETY: every array has the length that the counts imply, Clp copies what it keeps,
        // and its status array, one byte for each column and row, is read before it is freed.
        let pivots = unsafe {
            let model = Clp_newModel();
            Clp_setLogLevel(model, 0);
            Clp_scaling(model, 0);
            Clp_setMaximumIterations(model, 20 * rows as c_int);
            Clp_loadProblem(
                model,
                (variables - rows) as c_int,
                rows as c_int,
                starts.as_ptr(),
                indices.as_ptr(),
                values.as_ptr(),
                lower.as_ptr(),
                upper.as_ptr(),
                self.columns.costs[rows..].as_ptr(),
                row_lower.as_ptr(),
                limits.as_ptr(),
            );
            Clp_copyinStatus(model, codes.as_ptr());
            if feasible {
                Clp_primal(model, 0)
            } else {
                Clp_dual(model, 0)
            };
            codes.copy_from_slice(std::slice::from_raw_parts(Clp_statusArray(model), variables));
            let pivots = Clp_numberIterations(model);
            Clp_deleteModel(model);
            pivots
        };
        codes.rotate_right(rows);
        let statuses: Vec<_> = (codes.iter().enumerate())
            .map(|(variable, code)| match code & 7 {
                BASIC => Status::Basic,
                AT_UPPER if variable >= rows => Status::AtUpper,
                _ => Status::AtZero,
            })
            .collect();
        self.install(&statuses);
        self.refresh();
        self.work += pivots as u64 * (self.basis.inverse.size() / 20 + 2 * variables) as u64;
    }
}
