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
mod columns;
mod inverse;
mod scratch;
mod simplex;
mod snapshot;

use basis::Basis;
pub(crate) use basis::Snapshot;
use columns::Columns;
use scratch::Scratch;

use crate::bits;
use crate::clock::Clock;
use crate::packed::{Goal, Layout, PackedModel};
use crate::pricing::Prices;
use crate::restrictions::{Answer, Decision};

/// Values of x below this count as zero.
pub(crate) const NEGLIGIBLE: f64 = 1e-4;
/// Penalties, in cutoffs: for a region without a layout, and for leaving all the weight bare.
/// Both make the artificial columns dearer than any plan of interest.
const REGION_PENALTY: f64 = 2.0;
const SHORTFALL_PENALTY: f64 = 100.0;

pub(crate) struct Master<'a> {
    columns: Columns<'a>,
    clock: &'a Clock<'a>,
    goal: Goal,
    basis: Basis,
    saved: Basis,
    scratch: Scratch,
    /// One for each row, as of the last [`Master::optimise`].
    duals: Vec<f64>,
    /// Reduced costs this near zero are rounding noise.
    tolerance: f64,
    /// Arithmetic done so far, in the units of [`crate::pricing::Candidates::work`].
    pub(crate) work: u64,
}

impl<'a> Master<'a> {
    pub(crate) fn new(packed: &'a PackedModel<'a>, clock: &'a Clock<'a>, goal: Goal) -> Self {
        let columns = Columns::new(packed, goal);
        let rows = columns.rows;
        Self {
            scratch: Scratch::new(rows, packed.words),
            columns,
            clock,
            goal,
            basis: Basis::default(),
            saved: Basis::default(),
            duals: vec![0.0; rows],
            tolerance: 0.0,
            work: 0,
        }
    }

    /// Prices the artificial columns, given a value that no interesting plan exceeds.
    pub(crate) fn set_penalty(&mut self, cutoff: f64) {
        let Columns { costs, first_artificial, shortfall, packed, .. } = &mut self.columns;
        costs[*first_artificial..*shortfall].fill(REGION_PENALTY * cutoff);
        costs[*shortfall] = match self.goal {
            Goal::Cost => SHORTFALL_PENALTY * cutoff / packed.total,
            Goal::Shortfall => 1.0,
        };
    }

    /// Whether the solution leans on a penalised column.
    pub(crate) fn is_penalised(&self) -> bool {
        let last = self.columns.shortfall - usize::from(self.goal == Goal::Shortfall);
        let artificial =
            |variable: u32| (self.columns.first_artificial..=last).contains(&(variable as usize));
        let mut basics = self.basis.variables.iter().zip(&self.basis.values);
        basics.any(|(&variable, &value)| artificial(variable) && value > 1e-6)
    }

    pub(crate) fn layout_count(&self) -> usize {
        self.columns.layouts.len()
    }

    pub(crate) fn add(&mut self, layout: Layout) {
        let columns = &mut self.columns;
        let table = columns.packed.table;
        let start = columns.covers.len();
        columns.covers.resize(start + columns.packed.words, 0);
        layout.cover_into(table, &mut columns.covers[start..]);
        columns.matrix.push(&columns.covers[start..]);
        columns.weights.push(columns.packed.weight_of(&columns.covers[start..]));
        columns.costs.push(if self.goal == Goal::Cost { layout.cost(table) } else { 0.0 });
        columns.regions.push(layout.region);
        columns.layouts.push(layout);
        self.basis.add_variable(f64::INFINITY);
    }

    /// Adds a layout if it would improve the last solution.
    pub(crate) fn add_if_improving(&mut self, layout: Layout, prices: &Prices) -> bool {
        let packed = self.columns.packed;
        let mut cover = vec![0; packed.words];
        layout.cover_into(packed.table, &mut cover);
        let cost = if self.goal == Goal::Cost { layout.cost(packed.table) } else { 0.0 };
        let earned: f64 = bits::members(&cover).map(|face| f64::from(prices.faces[face])).sum();
        let improves = cost - earned < self.threshold(layout.region());
        if improves {
            self.add(layout);
        }
        improves
    }

    /// A layout of this region improves the solution if its reduced cost is below this.
    pub(crate) fn threshold(&self, region: usize) -> f64 {
        self.duals[self.columns.packed.faces + region] - 2.0 * self.tolerance
    }

    pub(crate) fn objective(&self) -> f64 {
        self.basis.objective
    }

    /// The duals, moved into the range in which they give a valid bound.
    pub(crate) fn prices(&self) -> Prices {
        let packed = self.columns.packed;
        let most = self.goal.highest_price();
        let coverage = (-self.duals[self.columns.coverage_row()]).max(0.0).min(most);
        let price = |(dual, weight): (&f64, &f64)| (dual.min(0.0) + coverage * weight) as f32;
        let mut faces: Vec<_> = self.duals.iter().zip(&packed.weights).map(price).collect();
        faces.resize(64 * packed.words, 0.0);
        Prices { faces, coverage }
    }

    /// The layouts in the solution, with their faces and values.
    pub(crate) fn solution(&self) -> impl Iterator<Item = (Layout, &[u64], f64)> {
        self.basis.variables.iter().zip(&self.basis.values).filter_map(|(&variable, &value)| {
            let layout = (variable as usize)
                .checked_sub(self.columns.first_layout)
                .filter(|_| value > NEGLIGIBLE)?;
            Some((self.columns.layouts[layout], self.columns.cover(layout), value))
        })
    }

    /// Strong branching: the objective after a decision and a few dual pivots, without new
    /// layouts. Leaves the solution as it was.
    pub(crate) fn probe(&mut self, decision: Decision, pivots: usize, cutoff: f64) -> f64 {
        if self.clock.is_over() {
            return self.objective();
        }
        self.saved.copy_from(&self.basis);
        let packed = self.columns.packed;
        let (region, face) = (decision.question.region, decision.question.face as usize);
        for (index, &own) in self.columns.regions.iter().enumerate() {
            let covers = bits::contains(self.columns.cover(index), face);
            let ruled_out = match decision.answer {
                Answer::Avoids => own == region && covers,
                Answer::Covers if own == region => !covers,
                Answer::Covers => covers && packed.layers == 1,
            };
            if ruled_out {
                self.basis.forbid(self.columns.first_layout + index);
            }
        }
        if decision.answer == Answer::Covers {
            self.basis.forbid(packed.faces + region as usize);
        }
        self.dual(pivots, cutoff);
        std::mem::swap(&mut self.saved, &mut self.basis);
        self.saved.objective
    }
}
