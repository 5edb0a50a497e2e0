//! The one frame rule: the user's word, else the file's, else RAS and millimetres.

use std::fmt;

use calvaria_geometry::Point;

use crate::{Axes, Units};

/// What the user says about a file's frame. It takes precedence over what the file says.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub struct FrameOverride {
    /// Where the file's axes point.
    pub axes: Option<Axes>,
    /// The unit of its coordinates.
    pub units: Option<Units>,
}

/// How a file's axes or units came to be known.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum SaidBy {
    /// The user gave them.
    Given,
    /// The file states them.
    Declared,
    /// Nobody said, so the default holds.
    Assumed,
}

/// The frame in which a file was read. It displays as words for the user.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Frame {
    /// Where the file's axes point.
    pub axes: Axes,
    /// Who said so.
    pub axes_basis: SaidBy,
    /// The unit of its coordinates.
    pub units: Units,
    /// Who said so.
    pub units_basis: SaidBy,
}

impl Frame {
    /// A point of the file, in RAS and millimetres.
    pub fn to_ras(&self, point: Point) -> Point {
        self.axes.to_ras(point * self.units.in_millimetres())
    }
}

impl fmt::Display for Frame {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        let words = |basis, assumed| match basis {
            SaidBy::Given => "as given",
            SaidBy::Declared => "stated in the file",
            SaidBy::Assumed => assumed,
        };
        let axes = words(self.axes_basis, "assumed: the file does not say");
        let units = words(self.units_basis, "assumed");
        write!(formatter, "{} ({axes}), {} ({units})", self.axes, self.units)?;
        if let Units::Other(_) = self.units {
            write!(formatter, ", which undoes a scale of {}", self.units.scale())?;
        }
        Ok(())
    }
}
