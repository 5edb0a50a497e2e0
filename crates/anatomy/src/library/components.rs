//! The principal components of some shapes, and the score that they give.

use nalgebra::{DMatrix, DVector};

use super::shape::{Radii, product, ray_count};

const MOST_MODES: usize = 10;
/// Fewer heads than this for each mode would fit their noise.
const HEADS_PER_MODE: usize = 3;
/// No scan is surer than this, in mm, however alike the heads are.
const LEAST_DEVIATION: f64 = 0.05;
/// Leaving a head out turns the modes among so many components. Later ones hardly mix with them.
const MIXED: usize = 40;

/// A head's part along one mode, and the standard deviation of that among normal heads, in mm.
pub(super) struct Part {
    pub amount: f64,
    pub deviation: f64,
}

/// The Mahalanobis distance of a head whose mean square distance from the mean is `square`.
/// What the modes do not explain counts as one more mode, whose deviation is `rest`.
pub(super) fn score(parts: impl Iterator<Item = Part>, square: f64, rest: f64) -> f64 {
    let mut explained = 0.0;
    let mut sum = 0.0;
    for Part { amount, deviation } in parts {
        explained += amount * amount;
        sum += (amount / deviation).powi(2);
    }
    (sum + (square - explained).max(0.0) / (rest * rest)).sqrt()
}

pub(super) fn mean(shapes: &[&Radii]) -> Radii {
    shapes.iter().fold(Radii::zeros(ray_count()), |sum, &shape| sum + shape) / shapes.len() as f64
}

pub(super) fn mode_count(heads: usize) -> usize {
    (heads / HEADS_PER_MODE).min(MOST_MODES)
}

/// Of at least five shapes.
pub(super) struct Components {
    mean: Radii,
    /// Each head less the mean.
    offsets: Vec<Radii>,
    /// From the largest down. Each has a weight for every head.
    axes: Vec<Axis>,
}

struct Axis {
    /// The sum of the heads' squared parts along it.
    scatter: f64,
    direction: DVector<f64>,
}

fn principal_axes(scatter: DMatrix<f64>) -> Vec<Axis> {
    let eigen = scatter.symmetric_eigen();
    let pairs = eigen.eigenvalues.iter().zip(eigen.eigenvectors.column_iter());
    let mut axes: Vec<Axis> = pairs
        .map(|(value, vector)| Axis { scatter: value.max(0.0), direction: vector.into_owned() })
        .collect();
    axes.sort_by(|a, b| b.scatter.total_cmp(&a.scatter));
    axes
}

fn deviation(scatter: f64, heads: usize) -> f64 {
    (scatter / (heads - 1) as f64).sqrt().max(LEAST_DEVIATION)
}

impl Components {
    /// There are far fewer heads than rays, so it is the heads' products that are decomposed.
    pub fn of(shapes: &[&Radii]) -> Self {
        let mean = mean(shapes);
        let offsets: Vec<Radii> = shapes.iter().map(|&shape| shape - &mean).collect();
        let count = offsets.len();
        let products = DMatrix::from_fn(count, count, |a, b| product(&offsets[a], &offsets[b]));
        Self { mean, offsets, axes: principal_axes(products) }
    }

    pub fn deviation(&self, mode: usize) -> f64 {
        deviation(self.axes[mode].scatter, self.offsets.len())
    }

    /// How a mode moves each radius. Its mean square is 1, or 0 if the heads do not vary so.
    pub fn pattern(&self, mode: usize) -> Radii {
        let Axis { scatter, direction } = &self.axes[mode];
        let mut pattern = Radii::zeros(ray_count());
        if *scatter > 1e-9 {
            for (offset, weight) in self.offsets.iter().zip(direction) {
                pattern.axpy(weight / scatter.sqrt(), offset, 1.0);
            }
        }
        pattern
    }

    /// The standard deviation of each radius.
    pub fn spread(&self) -> Radii {
        Radii::from_fn(ray_count(), |ray, _| {
            let scatter = self.offsets.iter().map(|offset| offset[ray].powi(2)).sum();
            deviation(scatter, self.offsets.len())
        })
    }

    /// The score of another head.
    pub fn score(&self, shape: &Radii, modes: usize) -> f64 {
        let offset = shape - &self.mean;
        let parts = (0..modes).map(|mode| Part {
            amount: product(&offset, &self.pattern(mode)),
            deviation: self.deviation(mode),
        });
        score(parts, product(&offset, &offset), self.deviation(modes))
    }

    /// The score that one of these heads would get from all the others. Its own share is taken out
    /// of the scatter, which spares decomposing the others afresh.
    pub fn score_left_out(&self, head: usize, modes: usize) -> f64 {
        let others = self.offsets.len() - 1;
        let axes = &self.axes[..others.min(MIXED)];
        let own = DVector::from_fn(axes.len(), |axis, _| {
            axes[axis].scatter.sqrt() * axes[axis].direction[head]
        });
        // The others' mean lies further from the head than the mean of all does.
        let further = self.offsets.len() as f64 / others as f64;
        let turned = principal_axes(DMatrix::from_fn(axes.len(), axes.len(), |a, b| {
            let of_all = if a == b { axes[a].scatter } else { 0.0 };
            of_all - further * own[a] * own[b]
        }));
        let parts = turned[..modes].iter().map(|axis| Part {
            amount: further * own.dot(&axis.direction),
            deviation: deviation(axis.scatter, others),
        });
        let square = further * further * product(&self.offsets[head], &self.offsets[head]);
        score(parts, square, deviation(turned[modes].scatter, others))
    }
}
