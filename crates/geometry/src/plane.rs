//! Oriented planes.

use crate::{Point, Vector};

/// A plane with an upper side.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Plane {
    point: Point,
    normal: Vector,
}

impl Plane {
    /// The plane through a point; `None` if the normal is zero or anything is not finite.
    pub fn new(point: Point, normal: Vector) -> Option<Self> {
        let normal = normal.try_normalize(0.0)?;
        point.iter().chain(&normal).all(|x| x.is_finite()).then_some(Self { point, normal })
    }

    /// The plane in which three points run anticlockwise from above; `None` if they are collinear.
    pub fn through(a: Point, b: Point, c: Point) -> Option<Self> {
        Self::new(a, (b - a).cross(&(c - a)))
    }

    /// The plane at this z, facing up.
    pub fn horizontal(z: f64) -> Self {
        Self { point: Point::new(0.0, 0.0, z), normal: Vector::z() }
    }

    /// A point of the plane.
    pub fn point(&self) -> Point {
        self.point
    }

    /// The unit normal, towards the upper side.
    pub fn normal(&self) -> Vector {
        self.normal
    }

    /// How far a point lies above the plane.
    #[inline]
    pub fn height(&self, point: &Point) -> f64 {
        self.normal.dot(&(point - self.point))
    }

    /// The nearest point of the plane.
    pub fn project(&self, point: &Point) -> Point {
        point - self.normal * self.height(point)
    }

    /// The same plane with its sides swapped.
    pub fn flipped(&self) -> Self {
        Self { point: self.point, normal: -self.normal }
    }
}
