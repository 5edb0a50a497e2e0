//! Which way a file's axes point.

use std::fmt;
use std::str::FromStr;

use calvaria_geometry::Point;
use serde_with::{DeserializeFromStr, SerializeDisplay};

use crate::error::{ParseFrameError, quoted};

/// Where +x, +y and +z point in the patient, as three letters: R or L, A or P, S or I, in any
/// order. `LSA` has x to the left, y up (superior) and z to the front (anterior).
#[derive(Clone, Copy, PartialEq, Eq, Hash, SerializeDisplay, DeserializeFromStr)]
pub struct Axes([u8; 3]);

/// The axis of RAS that a letter lies along, and its sign there.
fn direction(letter: u8) -> Option<(usize, f64)> {
    let index = b"RLAPSI".iter().position(|&known| known == letter)?;
    Some((index / 2, if index % 2 == 0 { 1.0 } else { -1.0 }))
}

impl Axes {
    /// Right, anterior, superior: the frame that everything is loaded into.
    pub const RAS: Self = Self(*b"RAS");
    /// Left, posterior, superior: the frame of DICOM, and of files from 3D Slicer.
    pub const LPS: Self = Self(*b"LPS");

    fn directions(self) -> impl Iterator<Item = (usize, f64)> {
        self.0.into_iter().filter_map(direction)
    }

    /// A point in these axes, expressed in RAS.
    pub fn to_ras(self, point: Point) -> Point {
        let mut result = point;
        for (own, (ras, sign)) in self.directions().enumerate() {
            result[ras] = sign * point[own] + 0.0;
        }
        result
    }

    /// A point in RAS, expressed in these axes.
    pub fn from_ras(self, point: Point) -> Point {
        let mut result = point;
        for (own, (ras, sign)) in self.directions().enumerate() {
            result[own] = sign * point[ras] + 0.0;
        }
        result
    }

    /// Left-handed axes mirror a mesh, which would turn it inside out.
    pub(crate) fn is_right_handed(self) -> bool {
        let axis = |x, y, z| self.to_ras(Point::new(x, y, z)).coords;
        axis(1.0, 0.0, 0.0).cross(&axis(0.0, 1.0, 0.0)) == axis(0.0, 0.0, 1.0)
    }
}

impl FromStr for Axes {
    type Err = ParseFrameError;

    fn from_str(text: &str) -> Result<Self, Self::Err> {
        let letters = <[u8; 3]>::try_from(text.trim().to_ascii_uppercase().as_bytes()).ok();
        let spans_space = |axes: &Self| (0..3).all(|i| axes.directions().any(|(a, _)| a == i));
        letters.map(Self).filter(spans_space).ok_or_else(|| {
            ParseFrameError(format!(
                "{} names no axes; give three letters for where +x, +y and +z point, one each \
                 of R/L, A/P and S/I, such as RAS, LPS or LSA",
                quoted(text)
            ))
        })
    }
}

impl fmt::Display for Axes {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter.pad(&String::from_utf8_lossy(&self.0))
    }
}

impl fmt::Debug for Axes {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        fmt::Display::fmt(self, formatter)
    }
}
