//! How the sums over all probes change with the modes of a bend.

use calvaria_system::simd::{Row, Rows};
use nalgebra::DVector;

use super::Flexed;
use crate::descent::Expansion;
use crate::unknowns::Pivot;

/// The gradients of three sums as sixteen probes move over a piece.
pub(in crate::model) struct Pushes {
    pub energy: Rows,
    pub area: Rows,
    pub sunk: Rows,
    /// The spring that stands in for their distance: its weight, and its force and torque.
    pub weight: Row,
    pub normal: Rows,
    pub torque: Rows,
}

/// The rates of those sums with one mode.
#[derive(Clone, Copy, Default)]
pub(in crate::model) struct Rates {
    pub energy: Row,
    pub area: Row,
    pub sunk: Row,
}

/// What is summed for one bent piece, lane by lane.
pub(in crate::model) struct BendSums<'a> {
    flexed: &'a Flexed<'a>,
    /// Mode by mode, the coefficients of each term.
    shapes: Vec<[f32; 3]>,
    rates: Vec<Rates>,
    /// For each mode in turn: with the six rigid unknowns, and then with the modes up to itself.
    curvature: Vec<Row>,
    /// Room for one block: the terms' values, and how far each unknown moves the bone along its normal.
    values: Vec<Row>,
    rises: Vec<Row>,
}

impl<'a> BendSums<'a> {
    pub fn new(flexed: &'a Flexed<'a>) -> Self {
        let shapes = &flexed.modes().shapes;
        let count = shapes.ncols();
        Self {
            flexed,
            // Bone that moves one way takes the probes over it the other way.
            shapes: shapes
                .as_slice()
                .as_chunks::<3>()
                .0
                .iter()
                .map(|term| term.map(|x| -x as f32))
                .collect(),
            rates: vec![Rates::default(); count],
            curvature: vec![Row::ZERO; 6 * count + count * (count + 1) / 2],
            values: Vec::new(),
            rises: Vec::new(),
        }
    }

    /// `points` are the probes where the bone was.
    #[inline(always)]
    pub fn add(&mut self, points: Rows, pushes: &Pushes) {
        self.flexed.warp.terms(points, &mut self.values);
        self.rises.clear();
        self.rises.extend_from_slice(&pushes.normal.0);
        self.rises.extend_from_slice(&pushes.torque.0);
        let mut curvature = &mut self.curvature[..];
        for (shape, rates) in self.shapes.chunks_exact(self.values.len()).zip(&mut self.rates) {
            let mut way = Rows::default();
            for (&coefficients, &value) in shape.iter().zip(&self.values) {
                way += Rows::splat(coefficients) * value;
            }
            rates.energy += way.dot(pushes.energy);
            rates.area += way.dot(pushes.area);
            rates.sunk += way.dot(pushes.sunk);
            let rise = way.dot(pushes.normal);
            self.rises.push(rise);
            let (row, rest) = curvature.split_at_mut(self.rises.len());
            let weighted = rise * pushes.weight;
            for (entry, &other) in row.iter_mut().zip(&self.rises) {
                *entry += weighted * other;
            }
            curvature = rest;
        }
    }

    /// Adds one sum's rates to a slope in which this piece's modes begin at `first`.
    pub fn add_slope(&self, of: fn(&Rates) -> Row, first: usize, slope: &mut DVector<f64>) {
        for (unknown, rates) in (first..).zip(&self.rates) {
            slope[unknown] += of(rates).sum();
        }
    }

    /// Adds the curvature of the distance, and the shell's own gradient and curvature.
    pub fn add_to(&self, expansion: &mut Expansion, pivot: &Pivot, first: usize) {
        let modes = self.flexed.modes();
        let mut entries = self.curvature.iter();
        for mode in 0..self.rates.len() {
            let columns = (pivot.shift.first()..).take(6).chain(first..=first + mode);
            for (column, entry) in columns.zip(&mut entries) {
                expansion.curvature[(first + mode, column)] += entry.sum();
            }
        }
        let mut block = expansion.curvature.view_mut((first, first), modes.curvature.shape());
        block += &modes.curvature;
        let mut rows = expansion.gradient.rows_mut(first, self.rates.len());
        rows += &modes.gradient;
    }
}
