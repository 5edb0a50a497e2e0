//! The restricted master problem: a linear program over the layouts generated so far.
//!
//! ```text
//! face g:    Σ x over layouts that cover g − excess(g) ≤ 1,   0 ≤ excess(g) ≤ ω − 1
//! region r:  Σ x over its layouts + artificial(r)      ≤ 1,   = 1 if it must cover a face
//! coverage:  Σ weight·x − Σ weight·excess + shortfall  ≥ γ
//! ```
//!
//! Its solution only steers the search. Bounds come from pricing, so no rounding error or
//! penalty here can fake one.

mod basis;
mod clp;
mod inverse;
mod simplex;

use calvaria_ip_model::Table;

pub(crate) use basis::Snapshot;
use basis::Basis;

use crate::bits;
use crate::matrix::{Lookup, SetMatrix};
use crate::pricing::Prices;
use crate::problem::{Goal, Layout, Problem};
use crate::restrictions::{Answer, Decision, Restriction};
use crate::simd::LANES;

/// Values of x below this count as zero.
pub(crate) const NEGLIGIBLE: f64 = 1e-4;

/// The columns. Variables are numbered: slacks, excesses, artificials, the shortfall, padding,
/// and then the layouts.
struct Columns<'a> {
    problem: &'a Problem<'a>,
    rows: usize,
    first_artificial: usize,
    shortfall: usize,
    first_layout: usize,
    limits: Vec<f64>,
    costs: Vec<f64>,
    layouts: Vec<Layout>,
    regions: Vec<u32>,
    covers: Vec<u64>,
    weights: Vec<f64>,
    matrix: SetMatrix,
}

impl Columns<'_> {
    fn coverage_row(&self) -> usize {
        self.rows - 1
    }

    fn cover(&self, layout: usize) -> &[u64] {
        &self.covers[layout * self.problem.words..][..self.problem.words]
    }

    /// Calls `visit` with the row and value of each coefficient. The coverage row is negated.
    #[inline(always)]
    fn entries(&self, variable: usize, mut visit: impl FnMut(usize, f64)) {
        let faces = self.problem.faces;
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
            visit(self.coverage_row(), self.problem.weights[variable - self.rows]);
        } else if variable < self.shortfall {
            visit(faces + variable - self.first_artificial, 1.0);
        } else if variable == self.shortfall {
            visit(self.coverage_row(), -1.0);
        }
    }

    /// A vector over the rows times every column, in single precision.
    #[inline(always)]
    fn products(&self, by_row: &[f64], scratch: &mut ProductScratch, out: &mut Vec<f32>) {
        let (faces, coverage) = (self.problem.faces, by_row[self.coverage_row()]);
        out.resize(self.costs.len().next_multiple_of(LANES), 0.0);
        for ((value, row), weight) in scratch.faces.iter_mut().zip(by_row).zip(&self.problem.weights) {
            *value = (row - weight * coverage) as f32;
        }
        out[..self.rows].iter_mut().zip(by_row).for_each(|(out, &row)| *out = row as f32);
        out[self.rows..self.first_artificial].iter_mut().zip(&scratch.faces).for_each(|(out, value)| *out = -value);
        out.copy_within(faces..self.coverage_row(), self.first_artificial);
        out[self.shortfall] = -coverage as f32;
        scratch.lookup.fill(&scratch.faces);
        let (logical, layouts) = out.split_at_mut(self.first_layout);
        self.matrix.sums(self.problem.simd, &scratch.lookup, 0, layouts);
        let by_region = &logical[faces..self.coverage_row()];
        if by_region.len() <= 8 {
            // Selecting is faster than gathering.
            for (own, &value) in (0..).zip(by_region) {
                for (out, &region) in layouts.iter_mut().zip(&self.regions) {
                    *out += if region == own { value } else { 0.0 };
                }
            }
        } else {
            layouts.iter_mut().zip(&self.regions).for_each(|(out, &region)| *out += by_region[region as usize]);
        }
    }
}

struct ProductScratch {
    faces: Vec<f32>,
    lookup: Lookup,
}

pub(crate) struct Master<'a> {
    columns: Columns<'a>,
    goal: Goal,
    basis: Basis,
    saved: Basis,
    scratch: simplex::Scratch,
    /// One for each row, as of the last [`Master::optimise`].
    duals: Vec<f64>,
    /// Reduced costs this near zero are rounding noise.
    tolerance: f64,
    /// Arithmetic done so far, in the units of [`crate::pricing::Candidates::work`].
    pub(crate) work: u64,
    pub(crate) pivots: [u64; 4],
}

impl<'a> Master<'a> {
    pub(crate) fn new(problem: &'a Problem<'a>, goal: Goal) -> Self {
        let rows = problem.faces + problem.regions.len() + 1;
        let first_artificial = rows + if problem.layers > 1 { problem.faces } else { 0 };
        let shortfall = first_artificial + problem.regions.len();
        // Slightly different limits break the ties on which the simplex method would stall.
        let mut random = fastrand::Rng::with_seed(0);
        let mut limits: Vec<_> = (0..problem.faces).map(|_| 1.0 + 1e-6 * (1.0 + random.f64())).collect();
        limits.resize(rows - 1, 1.0);
        limits.push(-problem.target(goal));
        let columns = Columns {
            problem,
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
        };
        Self {
            scratch: simplex::Scratch::new(rows, problem.words),
            columns,
            goal,
            basis: Basis::default(),
            saved: Basis::default(),
            duals: vec![0.0; rows],
            tolerance: 0.0,
            work: 0,
            pivots: [0; 4],
        }
    }

    fn table(&self) -> &'a Table {
        self.columns.problem.table
    }

    /// Prices the artificial columns, given a value that no interesting plan exceeds.
    pub(crate) fn set_penalty(&mut self, ceiling: f64) {
        let Columns { costs, first_artificial, shortfall, problem, .. } = &mut self.columns;
        costs[*first_artificial..*shortfall].fill(crate::knob!("art", 2.0) * ceiling);
        costs[*shortfall] = match self.goal {
            Goal::Cost => crate::knob!("short", 100.0) * ceiling / problem.total,
            Goal::Shortfall => 1.0,
        };
    }

    /// Whether the solution leans on a penalised column.
    pub(crate) fn is_penalised(&self) -> bool {
        let last = self.columns.shortfall - usize::from(self.goal == Goal::Shortfall);
        let artificial = |variable: u32| (self.columns.first_artificial..=last).contains(&(variable as usize));
        self.basis.variables.iter().zip(&self.basis.values).any(|(&variable, &value)| artificial(variable) && value > 1e-6)
    }

    pub(crate) fn layout_count(&self) -> usize {
        self.columns.layouts.len()
    }

    pub(crate) fn add(&mut self, layout: Layout) {
        let (table, columns) = (self.table(), &mut self.columns);
        let start = columns.covers.len();
        columns.covers.resize(start + columns.problem.words, 0);
        layout.cover_into(table, &mut columns.covers[start..]);
        columns.matrix.push(&columns.covers[start..]);
        columns.weights.push(columns.problem.weight_of(&columns.covers[start..]));
        columns.costs.push(if self.goal == Goal::Cost { layout.cost(table) } else { 0.0 });
        columns.regions.push(layout.region);
        columns.layouts.push(layout);
        self.basis.add_variable(f64::INFINITY);
    }

    /// Adds a layout if it would improve the last solution.
    pub(crate) fn add_if_improving(&mut self, layout: Layout, prices: &Prices) -> bool {
        let mut cover = vec![0; self.columns.problem.words];
        layout.cover_into(self.table(), &mut cover);
        let cost = if self.goal == Goal::Cost { layout.cost(self.table()) } else { 0.0 };
        let earned: f64 = bits::members(&cover).map(|face| f64::from(prices.faces[face])).sum();
        let improves = cost - earned < self.threshold(layout.region());
        if improves {
            self.add(layout);
        }
        improves
    }

    /// A layout of this region improves the solution if its reduced cost is below this.
    pub(crate) fn threshold(&self, region: usize) -> f64 {
        self.duals[self.columns.problem.faces + region] - 2.0 * self.tolerance
    }

    pub(crate) fn objective(&self) -> f64 {
        self.basis.objective
    }

    /// The duals, moved into the range in which they give a valid bound.
    pub(crate) fn prices(&self) -> Prices {
        let problem = self.columns.problem;
        let most = if self.goal == Goal::Cost { f64::INFINITY } else { 1.0 };
        let coverage = (-self.duals[self.columns.coverage_row()]).max(0.0).min(most);
        let price = |(dual, weight): (&f64, &f64)| (dual.min(0.0) + coverage * weight) as f32;
        let mut faces: Vec<_> = self.duals.iter().zip(&problem.weights).map(price).collect();
        faces.resize(64 * problem.words, 0.0);
        Prices { faces, coverage }
    }

    /// The layouts in the solution, with their faces and values.
    pub(crate) fn solution(&self) -> impl Iterator<Item = (Layout, &[u64], f64)> {
        self.basis.variables.iter().zip(&self.basis.values).filter_map(|(&variable, &value)| {
            let layout = (variable as usize).checked_sub(self.columns.first_layout).filter(|_| value > NEGLIGIBLE)?;
            Some((self.columns.layouts[layout], self.columns.cover(layout), value))
        })
    }

    /// Forbids the layouts that a node's restrictions rule out.
    fn restrict(&mut self, restrictions: &[Restriction]) {
        let problem = self.columns.problem;
        for (index, layout) in self.columns.layouts.iter().enumerate() {
            if !restrictions[layout.region()].admits(problem, layout) {
                self.basis.forbid(self.columns.first_layout + index);
            }
        }
        for (region, _) in restrictions.iter().enumerate().filter(|(_, own)| !own.required.is_empty()) {
            self.basis.forbid(problem.faces + region);
        }
    }

    /// Strong branching: the objective after a decision and a few dual pivots, without new
    /// layouts. Leaves the solution as it was.
    pub(crate) fn probe(&mut self, decision: Decision, pivots: usize, cutoff: f64) -> f64 {
        self.saved.copy_from(&self.basis);
        let problem = self.columns.problem;
        let (region, face) = (decision.question.region, decision.question.face as usize);
        for (index, &own) in self.columns.regions.iter().enumerate() {
            let covers = bits::contains(self.columns.cover(index), face);
            let ruled_out = match decision.answer {
                Answer::Avoids => own == region && covers,
                Answer::Covers if own == region => !covers,
                Answer::Covers => covers && problem.layers == 1,
            };
            if ruled_out {
                self.basis.forbid(self.columns.first_layout + index);
            }
        }
        if decision.answer == Answer::Covers {
            self.basis.forbid(problem.faces + region as usize);
        }
        let before = self.pivots[1];
        self.dual(pivots, cutoff, &|| false);
        self.pivots[3] += self.pivots[1] - before;
        self.pivots[1] = before;
        std::mem::swap(&mut self.saved, &mut self.basis);
        self.saved.objective
    }
}
