//! Arithmetic on sixteen numbers at once.
//!
//! These are plain loops, which the compiler turns into vector instructions. Nothing is fused or
//! reordered, so every instruction set gives the same bits.

use std::array::from_fn;
use std::ops::{Add, AddAssign, Div, Mul, Sub};

type Vector = nalgebra::Vector3<f64>;

/// How many numbers are worked on together.
pub const WIDTH: usize = 16;

/// One number for each lane.
#[derive(Clone, Copy, Debug, Default)]
#[repr(C, align(64))]
pub struct Row(pub [f32; WIDTH]);

/// One vector for each lane.
#[derive(Clone, Copy, Debug, Default)]
pub struct Rows(pub [Row; 3]);

macro_rules! lanes {
    ($lane:ident => $value:expr) => {{
        let mut row = Row::ZERO;
        for $lane in 0..WIDTH {
            row.0[$lane] = $value;
        }
        row
    }};
}

macro_rules! operators {
    ($($name:ident $method:ident $sign:tt),*) => {$(
        impl<T: Into<Row>> $name<T> for Row {
            type Output = Self;

            #[inline(always)]
            fn $method(self, other: T) -> Self {
                let other = other.into();
                lanes!(lane => self.0[lane] $sign other.0[lane])
            }
        }
    )*};
}
operators!(Add add +, Sub sub -, Mul mul *, Div div /);

impl From<f32> for Row {
    #[inline(always)]
    fn from(value: f32) -> Self {
        Self([value; WIDTH])
    }
}

impl AddAssign for Row {
    #[inline(always)]
    fn add_assign(&mut self, other: Self) {
        *self = *self + other;
    }
}

impl Row {
    /// Zero in every lane.
    pub const ZERO: Self = Self([0.0; WIDTH]);

    /// `then` in the lanes that are under `limit`, and `otherwise` in the rest.
    #[inline(always)]
    pub fn below(
        self,
        limit: impl Into<Self>,
        then: impl Into<Self>,
        otherwise: impl Into<Self>,
    ) -> Self {
        let limit = limit.into();
        let then = then.into();
        let otherwise = otherwise.into();
        lanes!(lane => {
            // Both are read first, so that the choice is no branch.
            let then = then.0[lane];
            let otherwise = otherwise.0[lane];
            if self.0[lane] < limit.0[lane] { then } else { otherwise }
        })
    }

    /// The lesser in each lane.
    #[inline(always)]
    pub fn min(self, other: impl Into<Self> + Copy) -> Self {
        self.below(other, self, other)
    }

    /// A lane that is no number takes `other`.
    #[inline(always)]
    pub fn max(self, other: impl Into<Self> + Copy) -> Self {
        other.into().below(self, self, other)
    }

    /// The numbers without their signs.
    #[inline(always)]
    pub fn abs(self) -> Self {
        lanes!(lane => self.0[lane].abs())
    }

    /// What one lane holds.
    pub fn lane(&self, lane: usize) -> f64 {
        self.0[lane].into()
    }

    /// The lanes that hold a positive number.
    pub fn positive_lanes(self) -> impl Iterator<Item = usize> {
        let lanes = if self.any_positive() { 0..WIDTH } else { 0..0 };
        lanes.filter(move |&lane| self.0[lane] > 0.0)
    }

    /// The square roots.
    #[inline(always)]
    pub fn sqrt(self) -> Self {
        lanes!(lane => self.0[lane].sqrt())
    }

    /// Whether any lane holds a positive number.
    #[inline(always)]
    pub fn any_positive(self) -> bool {
        let mut any = false;
        for lane in 0..WIDTH {
            any |= self.0[lane] > 0.0;
        }
        any
    }

    /// The sum over the lanes.
    #[inline(always)]
    pub fn sum(self) -> f64 {
        let mut sums = self.0;
        for half in [8, 4, 2, 1] {
            for lane in 0..half {
                sums[lane] += sums[lane + half];
            }
        }
        sums[0].into()
    }
}

impl Rows {
    /// From the vector of each lane.
    pub fn from_lanes(vector: impl Fn(usize) -> Vector) -> Self {
        Self(from_fn(|axis| Row(from_fn(|lane| vector(lane)[axis] as f32))))
    }

    /// The same vector in every lane.
    #[inline(always)]
    pub fn splat([x, y, z]: [f32; 3]) -> Self {
        Self([x.into(), y.into(), z.into()])
    }

    /// What one lane holds.
    pub fn lane(&self, lane: usize) -> Vector {
        Vector::from_fn(|axis, _| self.0[axis].0[lane].into())
    }

    /// The scalar products.
    #[inline(always)]
    pub fn dot(self, other: Self) -> Row {
        self.0[0] * other.0[0] + self.0[1] * other.0[1] + self.0[2] * other.0[2]
    }

    /// The vector products.
    #[inline(always)]
    pub fn cross(self, other: Self) -> Self {
        let [a, b, c] = self.0;
        let [x, y, z] = other.0;
        Self([b * z - c * y, c * x - a * z, a * y - b * x])
    }

    /// The product with a matrix, given by rows.
    #[inline(always)]
    pub fn turned(self, [x, y, z]: [[f32; 3]; 3]) -> Self {
        Self([self.dot(Self::splat(x)), self.dot(Self::splat(y)), self.dot(Self::splat(z))])
    }

    /// The sum over the lanes.
    #[inline(always)]
    pub fn sum(self) -> Vector {
        Vector::new(self.0[0].sum(), self.0[1].sum(), self.0[2].sum())
    }
}

impl Add for Rows {
    type Output = Self;

    #[inline(always)]
    fn add(self, other: Self) -> Self {
        Self([self.0[0] + other.0[0], self.0[1] + other.0[1], self.0[2] + other.0[2]])
    }
}

impl Sub for Rows {
    type Output = Self;

    #[inline(always)]
    fn sub(self, other: Self) -> Self {
        Self([self.0[0] - other.0[0], self.0[1] - other.0[1], self.0[2] - other.0[2]])
    }
}

impl Mul<Row> for Rows {
    type Output = Self;

    #[inline(always)]
    fn mul(self, factor: Row) -> Self {
        Self([self.0[0] * factor, self.0[1] * factor, self.0[2] * factor])
    }
}

impl AddAssign for Rows {
    #[inline(always)]
    fn add_assign(&mut self, other: Self) {
        *self = *self + other;
    }
}

/// A vector in single precision.
pub fn single(vector: &Vector) -> [f32; 3] {
    vector.cast().into()
}
