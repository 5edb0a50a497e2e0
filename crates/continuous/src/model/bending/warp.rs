//! Takes sixteen probes back through a bend.

use calvaria_system::simd::{Row, Rows, single};
use nalgebra::Matrix3xX;

use super::Basis;
use crate::bend::{CHART_END, MOST_DEGREE};

/// Newton's steps, from the probe itself.
const ROUNDS: usize = 2;
/// Far from its part a bend means nothing. These bound what it may do there: the shift along each
/// axis, in mm, and the factor by which it shrinks an area.
const MOST_SLIP: f32 = 20.0;
const LEAST_AREA: f32 = 0.3;

pub(in crate::model) struct Warp<'a> {
    degrees: &'a [[usize; 2]],
    highest: [usize; 2],
    shifts: Vec<[f32; 3]>,
    /// The chart, in single precision.
    origin: [f32; 3],
    axes: [[f32; 3]; 3],
    middle: [f32; 2],
    scale: [f32; 2],
}

/// One axis of the chart at sixteen points.
struct Axis {
    values: [Row; MOST_DEGREE + 1],
    slopes: [Row; MOST_DEGREE + 1],
    /// That of the place along it.
    gradient: Rows,
}

/// Where probes were before a bend, and how the bend distorts the space around them.
pub(in crate::model) struct Unbent {
    pub points: Rows,
    /// The bend's Jacobian is the identity, and each slope times its gradient.
    slopes: [Rows; 2],
    gradients: [Rows; 2],
    /// The small matrix by which Woodbury's identity inverts that.
    inverse: [[Row; 2]; 2],
}

impl Unbent {
    /// The gradient that a quantity has among the probes, from that where the bone was.
    #[inline(always)]
    pub fn gradient(&self, before: Rows) -> Rows {
        let [[a, b], [c, d]] = self.inverse;
        let first = self.slopes[0].dot(before);
        let second = self.slopes[1].dot(before);
        before
            - self.gradients[0] * (a * first + c * second)
            - self.gradients[1] * (b * first + d * second)
    }

    /// The way before the bend that becomes this one.
    #[inline(always)]
    fn way(&self, after: Rows) -> Rows {
        let [[a, b], [c, d]] = self.inverse;
        let first = self.gradients[0].dot(after);
        let second = self.gradients[1].dot(after);
        after
            - self.slopes[0] * (a * first + b * second)
            - self.slopes[1] * (c * first + d * second)
    }
}

impl<'a> Warp<'a> {
    pub(super) fn new(basis: &'a Basis, shifts: &Matrix3xX<f64>) -> Self {
        let chart = &basis.chart;
        Self {
            degrees: &basis.degrees[..shifts.ncols()],
            highest: basis.highest(shifts.ncols()),
            shifts: shifts.column_iter().map(|shift| single(&shift.into_owned())).collect(),
            origin: chart.origin.map(|x| x as f32),
            axes: chart.axes().each_ref().map(single),
            middle: chart.middle.map(|x| x as f32),
            scale: chart.half_width.map(|half| half.recip() as f32),
        }
    }

    /// Each probe takes the bend from `towards` further on, and the tangent to it from there.
    #[inline(always)]
    pub fn unbend(&self, probes: Rows, towards: Rows) -> Unbent {
        let mut axes = [Axis::EMPTY, Axis::EMPTY];
        let mut unbent = Unbent {
            points: probes,
            slopes: [Rows::default(); 2],
            gradients: [Rows::default(); 2],
            inverse: [[Row::ZERO; 2]; 2],
        };
        for _ in 0..ROUNDS {
            let near = unbent.points + towards;
            self.fill(&mut axes, near);
            let [x, y] = &axes;
            let mut shift = Rows::default();
            let mut slopes = [Rows::default(); 2];
            for (&[i, j], &coefficients) in self.degrees.iter().zip(&self.shifts) {
                let coefficients = Rows::splat(coefficients);
                shift += coefficients * (x.values[i] * y.values[j]);
                slopes[0] += coefficients * (x.slopes[i] * y.values[j]);
                slopes[1] += coefficients * (x.values[i] * y.slopes[j]);
            }
            let a = x.gradient.dot(slopes[0]) + 1.0;
            let b = x.gradient.dot(slopes[1]);
            let c = y.gradient.dot(slopes[0]);
            let d = y.gradient.dot(slopes[1]) + 1.0;
            let scale = Row::from(1.0) / (a * d - b * c).max(LEAST_AREA);
            unbent.inverse = [[d * scale, b * scale * -1.0], [c * scale * -1.0, a * scale]];
            unbent.slopes = slopes;
            unbent.gradients = [x.gradient, y.gradient];
            let mut slip = near + unbent.way(probes - near - shift) - probes;
            for along in &mut slip.0 {
                *along = along.max(-MOST_SLIP).min(MOST_SLIP);
            }
            unbent.points = probes + slip;
        }
        unbent
    }

    /// The value of each term at some points where the bone was.
    #[inline(always)]
    pub(super) fn terms(&self, points: Rows, values: &mut Vec<Row>) {
        let mut axes = [Axis::EMPTY, Axis::EMPTY];
        self.fill(&mut axes, points);
        values.clear();
        for &[i, j] in self.degrees {
            values.push(axes[0].values[i] * axes[1].values[j]);
        }
    }

    #[inline(always)]
    fn fill(&self, axes: &mut [Axis; 2], points: Rows) {
        let way = points - Rows::splat(self.origin);
        let length = way.dot(way).sqrt().max(1.0);
        let out = Rows::splat(self.axes[2]);
        let per_depth = Row::from(1.0) / (length + way.dot(out)).max(1.0);
        let deepening = way * (Row::from(1.0) / length) + out;
        for (index, axis) in axes.iter_mut().enumerate() {
            let direction = Rows::splat(self.axes[index]);
            let mapped = way.dot(direction) * per_depth;
            axis.gradient = (direction - deepening * mapped) * (per_depth * self.scale[index]);
            axis.evaluate((mapped - self.middle[index]) * self.scale[index], self.highest[index]);
        }
    }
}

impl Axis {
    const EMPTY: Self = Self {
        values: [Row::ZERO; MOST_DEGREE + 1],
        slopes: [Row::ZERO; MOST_DEGREE + 1],
        gradient: Rows([Row::ZERO; 3]),
    };

    #[inline(always)]
    fn evaluate(&mut self, place: Row, highest: usize) {
        let x = place.max(-1.0).min(1.0);
        let beyond = place.max(-CHART_END as f32).min(CHART_END as f32) - x;
        self.values[0] = Row::from(1.0);
        self.values[1] = x;
        self.slopes[1] = Row::from(1.0);
        for degree in 2..=highest {
            let last = self.values[degree - 1];
            self.values[degree] = x * last * 2.0 - self.values[degree - 2];
            self.slopes[degree] =
                (last + x * self.slopes[degree - 1]) * 2.0 - self.slopes[degree - 2];
        }
        for degree in 1..=highest {
            self.values[degree] += beyond * self.slopes[degree];
        }
    }
}
