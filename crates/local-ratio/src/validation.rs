//! What a shape must be like, and its one normal form.

use crate::geometry::convex;
use crate::{Fault, Shape};

pub(crate) fn in_range(name: &'static str, value: f64) -> Result<(), Fault> {
    if value.abs() <= 1e100 { Ok(()) } else { Err(Fault::OutOfRange(name, value)) }
}

fn size(name: &'static str, value: f64) -> Result<(), Fault> {
    in_range(name, value)?;
    if value < 0.0 { Err(Fault::NegativeSize(name, value)) } else { Ok(()) }
}

impl Shape {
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
