//! The few ways in which one step may change a bend.
//!
//! They are the shell's responses to smooth pressures, so each bends freely and hardly stretches.
//! One more is its response to its own strain, which lets that relax. They hold only for the shape
//! that the part has now, so every step has new ones.

use calvaria_geometry::{Point, Vector};
use nalgebra::{Cholesky, DMatrix, DVector, DVectorView, Dyn, Matrix3xX, RowDVector};

use super::shell::{Shell, displacement, stretch_of};
use crate::bend::Polynomials;
use crate::cholesky::factors;

/// The terms of degree 0 and 1, whose pressures would only move the part rigidly.
const FLAT_TERMS: usize = 3;
/// The stiffness against rigid motion, which has unknowns of its own, and against any change at all.
const ANCHOR: f64 = 1e3;
const LEAST_STIFFNESS: f64 = 1e-8;
/// A mode's size is the root mean square of its movement along the normal. This much of its
/// stiffness counts too, or no damping would shorten a step in the stiff modes.
const SIZE_OF_STIFFNESS: f64 = 10.0;
/// A mode moves the tips of a part about so many times as far as it moves the part on average.
const TIPS: f64 = 4.0;
/// A response that adds less than this share of itself to the earlier ones is dropped.
const NOVELTY: f64 = 1e-8;

/// A change of the coefficients is a vector with three entries for each term.
pub(in crate::model) struct Modes {
    /// A column for each mode, of size 1 or else zero.
    pub shapes: DMatrix<f64>,
    /// Those of the shell's energy in the modes.
    pub gradient: DVector<f64>,
    pub curvature: DMatrix<f64>,
    /// The same at the samples, along their normals.
    rises: DMatrix<f64>,
    /// A column for each of the shell's residuals.
    slopes: DMatrix<f64>,
    stiffness: Option<Cholesky<f64, Dyn>>,
    highest: [usize; 2],
}

impl Modes {
    pub(super) fn new(shell: &Shell<'_>) -> Self {
        let terms = shell.shifts.ncols();
        let count = shell.material.modes;
        let mut slopes = Vec::with_capacity(3 * terms * shell.residuals.len());
        for residual in &shell.residuals {
            shell.slopes(residual).for_each(|slope| slopes.extend_from_slice(slope.as_slice()));
        }
        let slopes = DMatrix::from_vec(3 * terms, shell.residuals.len(), slopes);
        let roughness = shell.basis.roughness.view((0, 0), (terms, terms)) * shell.smoothness;
        let values = DVector::from_iterator(
            slopes.ncols(),
            shell.residuals.iter().map(|residual| residual.value),
        );
        let gradient =
            &slopes * values + DVectorView::from((&shell.shifts * &roughness).as_slice());

        let anchors = anchors(shell);
        let mut stiffness = &slopes * slopes.transpose();
        stiffness.gemm(ANCHOR, &anchors, &anchors.transpose(), 1.0);
        for column in 0..3 * terms {
            stiffness[(column, column)] += LEAST_STIFFNESS;
            for row in (column..3 * terms).step_by(3) {
                stiffness[(row, column)] += roughness[(row / 3, column / 3)];
            }
        }
        let mut modes = Self {
            shapes: DMatrix::zeros(3 * terms, count),
            gradient: DVector::zeros(count),
            curvature: DMatrix::zeros(count, count),
            rises: DMatrix::zeros(0, count),
            slopes,
            stiffness: factors(stiffness),
            highest: shell.basis.highest(terms),
        };
        modes.respond(shell, &gradient);
        modes
    }

    fn respond(&mut self, shell: &Shell<'_>, gradient: &DVector<f64>) {
        let Some(stiffness) = &self.stiffness else { return };
        let (size, count) = self.shapes.shape();
        let samples = &shell.samples;
        let weight = |sample: usize| samples[sample].held.share / (samples.len() as f64).sqrt();
        let value = |sample: usize, term: usize| {
            weight(sample) * samples[sample].held.sample.terms[(0, term)]
        };
        let rises = DMatrix::from_fn(size, samples.len(), |entry, sample| {
            value(sample, entry / 3) * samples[sample].normal[entry % 3]
        });
        let pressures = DMatrix::from_fn(samples.len(), count, |sample, mode| {
            value(sample, (FLAT_TERMS + mode).min(size / 3 - 1))
        });
        let mut loads = &rises * pressures;
        loads.set_column(count - 1, gradient);

        // With the stiffness as L Lᵀ, a mode's energy is half the square of Lᵀ times it.
        let mut strains = loads;
        stiffness.l_dirty().solve_lower_triangular_mut(&mut strains);
        let mut shapes = strains.clone();
        stiffness.l_dirty().tr_solve_lower_triangular_mut(&mut shapes);
        let mut columns = DMatrix::zeros(samples.len() + 2 * size, count);
        columns.rows_mut(0, samples.len()).copy_from(&(rises.transpose() * &shapes));
        columns.rows_mut(samples.len(), size).copy_from(&(strains * SIZE_OF_STIFFNESS.sqrt()));
        columns.rows_mut(samples.len() + size, size).copy_from(&shapes);
        orthonormalise(&mut columns, samples.len() + size);

        let strains = columns.rows(samples.len(), size);
        self.curvature = strains.transpose() * strains / SIZE_OF_STIFFNESS;
        self.shapes = columns.rows(samples.len() + size, size).into_owned();
        self.rises = columns.rows(0, samples.len()).into_owned();
        self.gradient = self.shapes.tr_mul(gradient);
    }

    /// About how far so much of each mode moves the tips of the part.
    pub fn stride(&self, amounts: &DVector<f64>) -> f64 {
        TIPS * (&self.rises * amounts).norm()
    }

    /// How far each mode moves the bone at `point` along `direction`.
    pub fn rates(&self, shell: &Shell<'_>, point: &Point, direction: Vector) -> RowDVector<f64> {
        let polynomials = Polynomials::at(shell.basis.chart.place(point), self.highest);
        let mut load = DVector::zeros(self.shapes.nrows());
        for (entries, &degrees) in load.as_mut_slice().chunks_exact_mut(3).zip(&shell.basis.degrees)
        {
            entries.copy_from_slice((direction * polynomials.value(degrees)).as_slice());
        }
        load.tr_mul(&self.shapes)
    }

    /// The shifts after so much of each mode. Whatever turns is stretched by the square of its
    /// angle, far past the limit in one step, so the shell is then let give way to that.
    pub fn moved(&self, shell: &Shell<'_>, amounts: &DVector<f64>) -> Matrix3xX<f64> {
        let change = Matrix3xX::from_column_slice((&self.shapes * amounts).as_slice());
        let Some(stiffness) = &self.stiffness else { return shell.shifts.clone() };
        let stretches = shell.samples.iter().map(|at| {
            let moved = displacement(&at.held, &change);
            stretch_of([Vector::zeros(); 2], [1, 2].map(|column| moved.column(column).into_owned()))
        });
        let stretches = Vec::from_iter(stretches);
        let errors = shell
            .residuals
            .iter()
            .map(|residual| residual.by_stretch.dot(&stretches[residual.sample]));
        let load = &self.slopes * DVector::from_iterator(self.slopes.ncols(), errors);
        &shell.shifts + change - Matrix3xX::from_column_slice(stiffness.solve(&load).as_slice())
    }
}

/// Six columns: how far each coefficient shifts the part as a whole, and turns it.
fn anchors(shell: &Shell<'_>) -> DMatrix<f64> {
    let area = shell.samples.iter().map(|at| at.held.area).sum::<f64>().max(1.0);
    let middle: Vector =
        shell.samples.iter().map(|at| at.held.sample.point.coords * (at.held.area / area)).sum();
    let mut anchors = DMatrix::zeros(shell.shifts.len(), 6);
    for (term, first) in (0..anchors.nrows()).step_by(3).enumerate() {
        let mut mean = 0.0;
        let mut moment = Vector::zeros();
        for at in &shell.samples {
            let value = at.held.sample.terms[(0, term)] * at.held.area / area;
            mean += value;
            moment += (at.held.sample.point.coords - middle) * value;
        }
        anchors.fixed_view_mut::<3, 3>(first, 0).fill_diagonal(mean);
        anchors
            .fixed_view_mut::<3, 3>(first, 3)
            .copy_from(&(moment * 2.0 / area.sqrt()).cross_matrix());
    }
    anchors
}

/// Gram and Schmidt's process, by the first so many rows alone.
fn orthonormalise(columns: &mut DMatrix<f64>, rows: usize) {
    for index in 0..columns.ncols() {
        let (done, mut column) = columns.columns_range_pair_mut(..index, index);
        let whole = column.rows(0, rows).norm();
        for earlier in done.column_iter() {
            let overlap = earlier.rows(0, rows).dot(&column.rows(0, rows));
            column.axpy(-overlap, &earlier, 1.0);
        }
        let rest = column.rows(0, rows).norm();
        column *= if rest > NOVELTY * whole { rest.recip() } else { 0.0 };
    }
}
