//! The dual and primal simplex methods on the dense inverse, with the ratio test and Devex
//! pricing of Harris (1973) and the dual steepest edges of Forrest and Goldfarb (1992).

use super::Master;
use super::scratch::Scratch;
use crate::simd::{self, dot};

/// Bounds may be broken by this much.
const FEASIBLE: f64 = 1e-8;
/// Smaller pivots are refused.
const PIVOT: f64 = 1e-5;

/// The index and value of the least of `count` scores.
#[inline(always)]
fn choose(
    buffer: &mut Vec<f32>,
    count: usize,
    scores: impl Iterator<Item = f32>,
) -> Option<(usize, f32)> {
    if buffer.len() < count {
        buffer.resize(count, 0.0);
    }
    for (slot, score) in buffer.iter_mut().zip(scores) {
        *slot = score;
    }
    simd::least(&buffer[..count])
}

impl Master<'_> {
    /// Solves the linear program from the present basis, unless time runs out.
    pub(crate) fn optimise(&mut self) {
        let pivots = 20 * self.columns.rows;
        self.refresh();
        self.dual(pivots, f64::INFINITY);
        // Updated reduced costs drift, so the optimum must hold with fresh ones too.
        for _ in 0..3 {
            self.refresh();
            if self.primal(pivots) == 0 {
                return;
            }
        }
        self.refresh();
    }

    /// Recomputes the objective, the duals and the reduced costs.
    pub(super) fn refresh(&mut self) {
        let Self { columns, basis, scratch, duals, .. } = self;
        columns.packed.simd.run(
            #[inline(always)]
            || {
                for (cost, &variable) in scratch.costs.iter_mut().zip(&basis.variables) {
                    *cost = columns.costs[variable as usize];
                }
                basis.objective = dot(scratch.costs.as_chunks().0.iter(), &basis.values);
                basis.inverse.transposed_product(&scratch.costs, duals);
                columns.products(duals, &mut scratch.product, &mut basis.reduced);
                basis.reduced.truncate(columns.costs.len());
                for (sum, &cost) in basis.reduced.iter_mut().zip(&columns.costs) {
                    *sum = cost as f32 - *sum;
                }
            },
        );
        let size: f32 = scratch.product.faces.iter().map(|value| value.abs()).sum();
        self.tolerance = 1e-6 * basis.objective.abs() + 1e-7 * f64::from(size);
    }

    fn describe_positions(&mut self) {
        for (position, &variable) in self.basis.variables.iter().enumerate() {
            self.scratch.upper_bounds[position] = self.basis.upper_bounds[variable as usize];
            self.scratch.slackness[position] = f64::from((variable as usize) < self.columns.rows);
        }
    }

    fn slack_row(&self, variable: usize) -> Option<usize> {
        Some(variable).filter(|&row| row < self.columns.rows)
    }

    #[inline(always)]
    fn compute_pivot_row(&mut self, position: usize) {
        let slack = self.slack_row(self.basis.variables[position] as usize);
        let Scratch { inverse_row, product, row, .. } = &mut self.scratch;
        self.basis.inverse.row(position, slack, inverse_row);
        self.columns.products(inverse_row, product, row);
    }

    /// Swaps the variables, given the entering column and the pivot row. The leaving variable
    /// comes to rest at `bound`, and the reduced costs fall by `dual_step` times the row.
    #[inline(always)]
    fn pivot(
        &mut self,
        position: usize,
        entering: usize,
        bound: f64,
        dual_step: f32,
        keep_norms: KeepNorms,
    ) {
        let leaving = self.basis.variables[position] as usize;
        let slacks = (self.slack_row(leaving), self.slack_row(entering));
        let Self { basis, scratch, .. } = self;
        let step = (basis.values[position] - bound) / scratch.column[position];
        for (value, alpha) in basis.values.iter_mut().zip(&scratch.column) {
            *value -= step * alpha;
        }
        let is_at_upper = basis.nonbasic_status[entering] < 0.0;
        let start = if is_at_upper { basis.upper_bounds[entering] } else { 0.0 };
        basis.values[position] = step + start;
        for (reduced, alpha) in basis.reduced.iter_mut().zip(&scratch.row) {
            *reduced -= dual_step * alpha;
        }
        (basis.reduced[leaving], basis.reduced[entering]) = (-dual_step, 0.0);
        basis.nonbasic_status[entering] = 0.0;
        basis.nonbasic_status[leaving] = match basis.upper_bounds[leaving] {
            0.0 => 0.0,
            _ if bound > 0.0 => -1.0,
            _ => 1.0,
        };
        basis.variables[position] = entering as u32;
        scratch.upper_bounds[position] = basis.upper_bounds[entering];
        scratch.slackness[position] = f64::from(slacks.1.is_some());
        scratch.costs[position] = self.columns.costs[entering];
        let norms = (keep_norms == KeepNorms::Yes).then_some(&mut scratch.norms[..]);
        basis.inverse.exchange(position, &mut scratch.column, slacks, norms);
        self.work += (basis.inverse.size() / 20 + 2 * basis.reduced.len()) as u64;
    }

    /// Dual simplex with exact steepest edges, until the basis is feasible or a limit is reached.
    pub(super) fn dual(&mut self, pivots: usize, cutoff: f64) {
        self.describe_positions();
        self.columns.packed.simd.run(
            #[inline(always)]
            || {
                let broken =
                    |(&value, &upper): (&f64, &f64)| (-value).max(value - upper) > FEASIBLE;
                if !self.basis.values.iter().zip(&self.scratch.upper_bounds).any(broken) {
                    return;
                }
                self.basis.inverse.row_norms(&mut self.scratch.norms);
                for count in 1..=pivots {
                    if self.dual_pivot().is_none()
                        || self.basis.objective >= cutoff
                        || (count % 32 == 0 && self.clock.is_over())
                    {
                        return;
                    }
                }
            },
        );
    }

    #[inline(always)]
    fn dual_pivot(&mut self) -> Option<()> {
        let Scratch { scores, upper_bounds, norms, slackness, .. } = &mut self.scratch;
        let positions = self.basis.values.iter().zip(&*upper_bounds).zip(&*norms).zip(&*slackness);
        let steepness = positions.map(|(((&value, upper), norm), slackness)| {
            let excess = if value < 0.0 { -value } else { value - upper };
            if excess > FEASIBLE {
                -(excess * excess) as f32 / (norm + slackness) as f32
            } else {
                f32::INFINITY
            }
        });
        let (position, _) = choose(scores, self.columns.rows, steepness)?;
        let value = self.basis.values[position];
        let (sign, bound) = if value < 0.0 { (-1.0, 0.0) } else { (1.0, upper_bounds[position]) };
        self.compute_pivot_row(position);

        let Self { basis, scratch, .. } = self;
        let (count, tolerance) = (basis.nonbasic_status.len(), self.tolerance as f32);
        // The row has single precision, so its noise grows with its length.
        let smallest = (PIVOT * (1.0 + scratch.norms[position].sqrt())) as f32;
        let variables = || basis.nonbasic_status.iter().zip(&basis.reduced).zip(&scratch.row);
        let room_and_rate = |((direction, reduced), alpha): ((&f32, &f32), &f32)| {
            let room = direction * reduced;
            (if room > 0.0 { room } else { 0.0 }, sign * direction * alpha)
        };
        let loose = |(room, rate): (f32, f32)| {
            if rate > smallest { (room + tolerance) / rate } else { f32::INFINITY }
        };
        let (_, most) =
            choose(&mut scratch.scores, count, variables().map(room_and_rate).map(loose))?;
        let most = most * 1.000_001;
        let firm = |(room, rate): (f32, f32)| {
            if (rate > smallest) & (room <= most * rate) { -rate } else { f32::INFINITY }
        };
        let (entering, _) =
            choose(&mut scratch.scores, count, variables().map(room_and_rate).map(firm))?;
        let (room, rate) = room_and_rate(variables().nth(entering)?);

        basis.solve_column(&self.columns, entering, &mut scratch.column);
        if scratch.column[position] / f64::from(scratch.row[entering]) < 0.5 {
            return None;
        }
        basis.objective += f64::from(room / rate) * (value - bound).abs();
        self.pivot(position, entering, bound, sign * room / rate, KeepNorms::Yes);
        Some(())
    }

    /// Primal simplex with Devex pricing. Returns the number of steps.
    fn primal(&mut self, pivots: usize) -> usize {
        self.describe_positions();
        self.scratch.edges.clear();
        self.scratch.edges.resize(self.basis.nonbasic_status.len(), 1.0);
        self.columns.packed.simd.run(
            #[inline(always)]
            || {
                let mut count = 0;
                while count < pivots
                    && !(count % 32 == 31 && self.clock.is_over())
                    && self.primal_step().is_some()
                {
                    count += 1;
                }
                count
            },
        )
    }

    #[inline(always)]
    fn primal_step(&mut self) -> Option<()> {
        let Self { columns, basis, scratch, .. } = self;
        let tolerance = self.tolerance as f32;
        let variables = basis.nonbasic_status.iter().zip(&basis.reduced).zip(&scratch.edges);
        let steepness = variables.map(|((direction, reduced), edge)| {
            if direction * reduced < -tolerance { -reduced * reduced / edge } else { f32::INFINITY }
        });
        let (entering, _) = choose(&mut scratch.scores, basis.nonbasic_status.len(), steepness)?;
        basis.solve_column(columns, entering, &mut scratch.column);
        let reduced =
            columns.costs[entering] - dot(scratch.costs.as_chunks().0.iter(), &scratch.column);
        let direction = f64::from(basis.nonbasic_status[entering]);
        basis.reduced[entering] = reduced as f32;
        if direction * reduced > -self.tolerance / 2.0 {
            return Some(());
        }

        let positions = || basis.values.iter().zip(&scratch.upper_bounds).zip(&scratch.column);
        let room_and_rate = |((&value, upper), alpha): ((&f64, &f64), &f64)| {
            let room = if direction * alpha > 0.0 { value } else { upper - value } as f32;
            (if room > 0.0 { room } else { 0.0 }, alpha.abs() as f32)
        };
        let (smallest, slack) = ((PIVOT / 100.0) as f32, FEASIBLE as f32 / 2.0);
        let loose = |(room, rate): (f32, f32)| {
            if rate > smallest { (room + slack) / rate } else { f32::INFINITY }
        };
        let most =
            choose(&mut scratch.scores, columns.rows, positions().map(room_and_rate).map(loose));
        let most = most.map_or(f32::INFINITY, |(_, most)| most * 1.000_001);
        let upper = basis.upper_bounds[entering];
        if upper < f64::from(most) {
            for (value, alpha) in basis.values.iter_mut().zip(&scratch.column) {
                *value -= direction * upper * alpha;
            }
            basis.nonbasic_status[entering] = -basis.nonbasic_status[entering];
            return Some(());
        }
        let firm = |(room, rate): (f32, f32)| {
            if (rate > smallest) & (room < f32::INFINITY) & (room <= most * rate) {
                -rate
            } else {
                f32::INFINITY
            }
        };
        let (position, _) =
            choose(&mut scratch.scores, columns.rows, positions().map(room_and_rate).map(firm))?;
        let pivot = scratch.column[position];
        let bound = if direction * pivot > 0.0 { 0.0 } else { scratch.upper_bounds[position] };

        self.compute_pivot_row(position);
        let Scratch { edges, row, .. } = &mut self.scratch;
        let length = (edges[entering] / (pivot * pivot) as f32).min(1e12);
        for (edge, alpha) in edges.iter_mut().zip(&*row) {
            let through = alpha * alpha * length;
            *edge = if through > *edge { through } else { *edge };
        }
        edges[self.basis.variables[position] as usize] = length.max(1.0);
        self.pivot(position, entering, bound, (reduced / pivot) as f32, KeepNorms::No);
        Some(())
    }
}

/// Whether a pivot updates the row lengths, which only the dual method reads.
#[derive(Clone, Copy, PartialEq, Eq)]
enum KeepNorms {
    Yes,
    No,
}
