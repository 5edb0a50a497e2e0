//! The master problem's matrix, costs and right-hand side.

use crate::bits;
use crate::matrix::{Lookup, SetMatrix};
use crate::packed::{Goal, Layout, PackedModel};
use crate::simd::LANES;

/// The columns. Variables are numbered: slacks, excesses, artificials, the shortfall, padding,
/// and then the layouts.
pub(super) struct Columns<'a> {
    pub(super) packed: &'a PackedModel<'a>,
    pub(super) rows: usize,
    pub(super) first_artificial: usize,
    pub(super) shortfall: usize,
    pub(super) first_layout: usize,
    pub(super) limits: Vec<f64>,
    pub(super) costs: Vec<f64>,
    pub(super) layouts: Vec<Layout>,
    pub(super) regions: Vec<u32>,
    pub(super) covers: Vec<u64>,
    pub(super) weights: Vec<f64>,
    pub(super) matrix: SetMatrix,
}

impl<'a> Columns<'a> {
    pub(super) fn new(packed: &'a PackedModel<'a>, goal: Goal) -> Self {
        let rows = packed.faces + packed.regions.len() + 1;
        let first_artificial = rows + if packed.layers > 1 { packed.faces } else { 0 };
        let shortfall = first_artificial + packed.regions.len();
        // Slightly different limits break the ties on which the simplex method would stall.
        let mut random = fastrand::Rng::with_seed(0);
        let mut limits: Vec<_> =
            (0..packed.faces).map(|_| 1.0 + 1e-6 * (1.0 + random.f64())).collect();
        limits.resize(rows - 1, 1.0);
        limits.push(-packed.target(goal));
        Self {
            packed,
            rows,
            first_artificial,
            shortfall,
            first_layout: (shortfall + 1).next_multiple_of(LANES),
            limits,
            costs: Vec::new(),
            layouts: Vec::new(),
            regions: Vec::new(),
            covers: Vec::new(),
            weights: Vec::new(),
            matrix: SetMatrix::default(),
        }
    }

    pub(super) fn coverage_row(&self) -> usize {
        self.rows - 1
    }

    pub(super) fn cover(&self, layout: usize) -> &[u64] {
        &self.covers[layout * self.packed.words..][..self.packed.words]
    }

    /// Calls `visit` with the row and value of each coefficient. The coverage row is negated.
    #[inline(always)]
    pub(super) fn entries(&self, variable: usize, mut visit: impl FnMut(usize, f64)) {
        let faces = self.packed.faces;
        if let Some(layout) = variable.checked_sub(self.first_layout) {
            for (index, &word) in self.cover(layout).iter().enumerate() {
                for face in bits::word_members(index, word) {
                    visit(face, 1.0);
                }
            }
            visit(faces + self.regions[layout] as usize, 1.0);
            visit(self.coverage_row(), -self.weights[layout]);
        } else if variable < self.rows {
            visit(variable, 1.0);
        } else if variable < self.first_artificial {
            visit(variable - self.rows, -1.0);
            visit(self.coverage_row(), self.packed.weights[variable - self.rows]);
        } else if variable < self.shortfall {
            visit(faces + variable - self.first_artificial, 1.0);
        } else if variable == self.shortfall {
            visit(self.coverage_row(), -1.0);
        }
    }

    /// A vector over the rows times every column, in single precision.
    #[inline(always)]
    pub(super) fn products(
        &self,
        by_row: &[f64],
        scratch: &mut ProductScratch,
        out: &mut Vec<f32>,
    ) {
        let (faces, coverage) = (self.packed.faces, by_row[self.coverage_row()]);
        out.resize(self.costs.len().next_multiple_of(LANES), 0.0);
        for ((value, row), weight) in scratch.faces.iter_mut().zip(by_row).zip(&self.packed.weights)
        {
            *value = (row - weight * coverage) as f32;
        }
        out[..self.rows].iter_mut().zip(by_row).for_each(|(out, &row)| *out = row as f32);
        for (out, value) in out[self.rows..self.first_artificial].iter_mut().zip(&scratch.faces) {
            *out = -value;
        }
        out.copy_within(faces..self.coverage_row(), self.first_artificial);
        out[self.shortfall] = -coverage as f32;
        scratch.lookup.fill(self.packed.simd, &scratch.faces);
        let (logical, layouts) = out.split_at_mut(self.first_layout);
        self.matrix.sums(self.packed.simd, &scratch.lookup, 0, layouts);
        let by_region = &logical[faces..self.coverage_row()];
        if by_region.len() <= 8 {
            // Selecting is faster than gathering.
            for (own, &value) in (0..).zip(by_region) {
                for (out, &region) in layouts.iter_mut().zip(&self.regions) {
                    *out += if region == own { value } else { 0.0 };
                }
            }
        } else {
            for (out, &region) in layouts.iter_mut().zip(&self.regions) {
                *out += by_region[region as usize];
            }
        }
    }
}

pub(super) struct ProductScratch {
    pub(super) faces: Vec<f32>,
    pub(super) lookup: Lookup,
}
