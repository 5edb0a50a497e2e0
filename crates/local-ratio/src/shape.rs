//! The part of the line, the plane or a set of cells that an instance occupies.

use crate::Fault;
use crate::geometry::{Extent, convex};

/// What an instance occupies. Shapes that only touch do not conflict.
#[derive(Clone, Debug, PartialEq)]
pub enum Shape {
    /// `[start, end]`: the half-open interval.
    Interval([f64; 2]),
    /// `[x, y, width, height]`: the half-open axis-parallel rectangle with that lower left corner.
    Rectangle([f64; 4]),
    /// `[x, y, radius]`: the open disc.
    Disc([f64; 3]),
    /// The inside of a convex polygon, whose corners may run either way round.
    Polygon(Vec<[f64; 2]>),
    /// Numbered cells, such as the faces of a mesh.
    Cells(Vec<u32>),
}

/// Where shapes live. One problem has one domain.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Domain {
    Line,
    Plane,
    Cells,
}

impl Domain {
    pub(crate) fn member(self) -> &'static str {
        match self {
            Self::Line => "an interval",
            Self::Plane => "a shape in the plane",
            Self::Cells => "a set of cells",
        }
    }
}

impl Shape {
    /// The axis-parallel square with this lower left corner.
    pub fn square(x: f64, y: f64, side: f64) -> Self {
        Self::Rectangle([x, y, side, side])
    }

    pub(crate) fn domain(&self) -> Domain {
        match self {
            Self::Interval(_) => Domain::Line,
            Self::Rectangle(_) | Self::Disc(_) | Self::Polygon(_) => Domain::Plane,
            Self::Cells(_) => Domain::Cells,
        }
    }

    /// Whether the shape is its own extent, so that comparisons of coordinates decide everything.
    pub(crate) fn is_box(&self) -> bool {
        matches!(self, Self::Interval(_) | Self::Rectangle(_))
    }

    /// Whether the shape has no inside, and so conflicts with nothing.
    pub(crate) fn is_empty(&self) -> bool {
        match self {
            Self::Polygon(corners) => corners.len() < 3,
            _ => self.extent().is_empty(),
        }
    }

    /// The bounding box. Intervals and cells lie along x, with height 1.
    pub(crate) fn extent(&self) -> Extent {
        match self {
            &Self::Interval([start, end]) => Extent::new([start, 0.0], [end, 1.0]),
            &Self::Rectangle([x, y, width, height]) => Extent::new([x, y], [x + width, y + height]),
            &Self::Disc([x, y, r]) => Extent::new([x - r, y - r], [x + r, y + r]),
            Self::Polygon(corners) => Extent::around(corners),
            Self::Cells(cells) => match (cells.first(), cells.last()) {
                (Some(&first), Some(&last)) => {
                    Extent::new([first.into(), 0.0], [f64::from(last) + 1.0, 1.0])
                }
                _ => Extent::new([0.0; 2], [0.0; 2]),
            },
        }
    }

    /// The size along each axis, as given and so free of rounding. An interval has its rounded
    /// length and the rounding error, which together compare as the true length does.
    pub(crate) fn size(&self) -> [f64; 2] {
        let size = match self {
            &Self::Interval([start, end]) => {
                let length = end - start;
                let part = length - end;
                [length, (end - (length - part)) - (start + part)]
            }
            &Self::Rectangle([_, _, width, height]) => [width, height],
            &Self::Disc([_, _, radius]) => [2.0 * radius; 2],
            Self::Polygon(_) => self.extent().sides(),
            Self::Cells(cells) => [cells.len() as f64, 0.0],
        };
        size.map(|side| side + 0.0)
    }

    /// Checks the numbers, sorts cells, and turns a polygon anticlockwise.
    pub(crate) fn normalise(&mut self) -> Result<(), Fault> {
        let point = |x, y| in_range("x", x).and(in_range("y", y));
        match self {
            &mut Self::Interval([start, end]) => {
                in_range("start", start).and(in_range("end", end))?;
                if end < start { Err(Fault::Backwards(start, end)) } else { Ok(()) }
            }
            &mut Self::Rectangle([x, y, width, height]) => {
                point(x, y).and(size("side along x", width)).and(size("side along y", height))
            }
            &mut Self::Disc([x, y, radius]) => point(x, y).and(size("radius", radius)),
            Self::Polygon(corners) => {
                if !(3..=1000).contains(&corners.len()) {
                    return Err(Fault::Corners(corners.len()));
                }
                corners.iter().try_for_each(|&[x, y]| point(x, y))?;
                convex::normalise(corners)
            }
            Self::Cells(cells) => {
                cells.sort_unstable();
                cells.dedup();
                Ok(())
            }
        }
    }
}

pub(crate) fn in_range(name: &'static str, value: f64) -> Result<(), Fault> {
    if value.abs() <= 1e100 { Ok(()) } else { Err(Fault::OutOfRange(name, value)) }
}

fn size(name: &'static str, value: f64) -> Result<(), Fault> {
    in_range(name, value)?;
    if value < 0.0 { Err(Fault::NegativeSize(name, value)) } else { Ok(()) }
}
