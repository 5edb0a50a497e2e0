//! A bend: a smooth displacement of one part, as polynomials over a chart of its region.
//!
//! A stored plan holds only these numbers, so the points that they give must never change.

use calvaria_geometry::{Point, Vector};
use nalgebra::{Matrix3, Vector6};
use serde::{Deserialize, Serialize};

/// The highest degree of a term along either axis.
pub(crate) const MOST_DEGREE: usize = 16;
/// A chart ends this many half widths from its middle.
pub(crate) const CHART_END: f64 = 2.0;
/// Rounds of undoing a bend, each of which leaves about a fifth of the error.
const UNDOINGS: usize = 10;

/// A stereographic map of the directions from a point. Its region lies between −1 and 1 on both axes.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct Chart {
    pub(crate) origin: [f64; 3],
    /// Unit vectors. The third axis, square to both, points at the bone.
    pub(crate) right: [f64; 3],
    pub(crate) up: [f64; 3],
    pub(crate) middle: [f64; 2],
    pub(crate) half_width: [f64; 2],
}

impl Chart {
    pub(crate) fn axes(&self) -> [Vector; 3] {
        let right = Vector::from(self.right);
        let up = Vector::from(self.up);
        [right, up, right.cross(&up)]
    }

    pub(crate) fn place(&self, point: &Point) -> [f64; 2] {
        let way = point - Point::from(self.origin);
        let axes = self.axes();
        let depth = (way.norm() + way.dot(&axes[2])).max(1.0);
        [0, 1]
            .map(|axis| (way.dot(&axes[axis]) / depth - self.middle[axis]) / self.half_width[axis])
    }
}

/// A product of two Chebyshev polynomials, one along each axis of a chart.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
#[serde(try_from = "[f64; 8]", into = "[f64; 8]")]
pub struct Term {
    pub(crate) degrees: [usize; 2],
    /// Its coefficients in a smooth surface that follows the bone, and in the displacement of that.
    pub(crate) surface: [f32; 3],
    pub(crate) shift: [f32; 3],
}

/// Each number is written with no more digits than its single precision needs.
impl From<Term> for [f64; 8] {
    fn from(Term { degrees: [i, j], surface: [a, b, c], shift: [x, y, z] }: Term) -> Self {
        [i as f32, j as f32, a, b, c, x, y, z]
            .map(|number| number.to_string().parse().unwrap_or_default())
    }
}

impl TryFrom<[f64; 8]> for Term {
    type Error = String;

    fn try_from(row: [f64; 8]) -> Result<Self, String> {
        let [i, j, a, b, c, x, y, z] = row.map(|number| number as f32);
        let degrees = [i, j].map(|degree| degree as usize);
        if degrees.map(|degree| degree.min(MOST_DEGREE) as f32) != [i, j] {
            return Err(format!(
                "a term of a bend begins with two whole degrees from 0 to {MOST_DEGREE}"
            ));
        }
        Ok(Self { degrees, surface: [a, b, c], shift: [x, y, z] })
    }
}

/// How one part is bent, before its motion.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct Bend {
    /// The region, from 0.
    pub region: usize,
    /// The part, as [`Cut`](crate::Cut) numbers them.
    pub part: usize,
    pub(crate) chart: Chart,
    pub(crate) terms: Vec<Term>,
}

impl Bend {
    /// Where a point goes. Bone that lies off the smooth surface turns with it, and so is not sheared.
    pub fn apply(&self, point: &Point) -> Point {
        let polynomials = Polynomials::at(self.chart.place(point), [MOST_DEGREE; 2]);
        // The columns are a position, and its slopes along the two axes.
        let mut before = Matrix3::zeros();
        let mut shift = Matrix3::zeros();
        for term in &self.terms {
            let values = polynomials.term(term.degrees).xyz().transpose();
            before += Vector::from(term.surface.map(f64::from)) * values;
            shift += Vector::from(term.shift.map(f64::from)) * values;
        }
        let after = before + shift;
        let frame = |surface: Matrix3<f64>| {
            let [right, up] = [1, 2].map(|axis| surface.column(axis).into_owned());
            Matrix3::from_columns(&[
                right,
                up,
                right.cross(&up).try_normalize(0.0).unwrap_or_default(),
            ])
        };
        let turn =
            frame(before).try_inverse().map_or(Matrix3::identity(), |into| frame(after) * into);
        Point::from(after.column(0) + turn * (point.coords - before.column(0)))
    }

    /// The point that goes to this one.
    pub(crate) fn undo(&self, point: &Point) -> Point {
        (0..UNDOINGS).fold(*point, |guess, _| guess + (point - self.apply(&guess)))
    }
}

/// A function of one variable, with its first two derivatives.
#[derive(Clone, Copy, Default)]
struct Jet {
    value: f64,
    slope: f64,
    curve: f64,
}

/// The Chebyshev polynomials at one place of a chart. Beyond ±1 they run straight on.
pub(crate) struct Polynomials([[Jet; MOST_DEGREE + 1]; 2]);

impl Polynomials {
    /// Up to these degrees.
    pub fn at(place: [f64; 2], degrees: [usize; 2]) -> Self {
        let mut axes = [[Jet::default(); MOST_DEGREE + 1]; 2];
        for ((jets, place), most) in axes.iter_mut().zip(place).zip(degrees) {
            let x = place.clamp(-1.0, 1.0);
            jets[0].value = 1.0;
            jets[1] = Jet { value: x, slope: 1.0, curve: 0.0 };
            for degree in 2..=most {
                let last = jets[degree - 1];
                let earlier = jets[degree - 2];
                jets[degree] = Jet {
                    value: 2.0 * x * last.value - earlier.value,
                    slope: 2.0 * (last.value + x * last.slope) - earlier.slope,
                    curve: 2.0 * (2.0 * last.slope + x * last.curve) - earlier.curve,
                };
            }
            let beyond = place.clamp(-CHART_END, CHART_END) - x;
            jets[..=most].iter_mut().for_each(|jet| jet.value += beyond * jet.slope);
        }
        Self(axes)
    }

    pub fn value(&self, [i, j]: [usize; 2]) -> f64 {
        self.0[0][i].value * self.0[1][j].value
    }

    /// A term's value, and its derivatives by x, y, xx, yy and xy.
    pub fn term(&self, [i, j]: [usize; 2]) -> Vector6<f64> {
        let x = self.0[0][i];
        let y = self.0[1][j];
        Vector6::new(
            x.value * y.value,
            x.slope * y.value,
            x.value * y.slope,
            x.curve * y.value,
            x.value * y.curve,
            x.slope * y.slope,
        )
    }
}
