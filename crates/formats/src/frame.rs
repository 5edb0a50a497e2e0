//! The one frame rule: the user's word, else the file's, else RAS and millimetres.

use std::fmt;
use std::str::FromStr;

use calvaria_geometry::Point;

use crate::axes::{Axes, Units};
use crate::error::{Fault, quoted};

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
pub enum Basis {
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
    pub axes_basis: Basis,
    /// The unit of its coordinates.
    pub units: Units,
    /// Who said so.
    pub units_basis: Basis,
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
            Basis::Given => "as given",
            Basis::Declared => "stated in the file",
            Basis::Assumed => assumed,
        };
        let axes = words(self.axes_basis, "assumed: the file does not say");
        let units = words(self.units_basis, "assumed");
        write!(formatter, "{} ({axes}), {} ({units})", self.axes, self.units)
    }
}

/// Everything that a file says about its frame, in its own words.
#[derive(Debug, Default)]
pub(crate) struct Declarations {
    pub axes: Vec<String>,
    pub units: Vec<String>,
}

impl Declarations {
    /// Notes `SPACE=...` or `CoordinateSystem = ...` in a header or comment.
    pub fn scan(&mut self, comment: &[u8]) {
        let text = String::from_utf8_lossy(comment);
        let is_word = |c: char| c.is_ascii_alphanumeric();
        for (at, _) in text.match_indices(['=', ':']) {
            let key = text[..at].trim_end().rsplit(|c| !is_word(c)).next().unwrap_or("");
            let value = text[at + 1..].trim_start().split(|c| !is_word(c)).next().unwrap_or("");
            let value = match (key.to_ascii_lowercase().as_str(), value) {
                // Slicer's numbers, before version 4.11.
                ("coordinatesystem", "0") => "RAS",
                ("coordinatesystem", "1") => "LPS",
                ("coordinatesystem", "2") => "IJK",
                ("coordinatesystem", _) => value,
                // In lower case it may be a colour space.
                ("space", _) if key == "SPACE" || value.parse::<Axes>().is_ok() => value,
                _ => continue,
            };
            self.axes.push(value.to_owned());
        }
    }

    pub fn resolve(&self, given: FrameOverride) -> Result<Frame, Fault> {
        let (axes, axes_basis) = settle("axes", given.axes, &self.axes, Axes::RAS)?;
        let (units, units_basis) = settle("units", given.units, &self.units, Units::Millimetres)?;
        Ok(Frame { axes, axes_basis, units, units_basis })
    }
}

fn settle<T: FromStr + PartialEq>(
    what: &str,
    given: Option<T>,
    declared: &[String],
    default: T,
) -> Result<(T, Basis), Fault> {
    if let Some(value) = given {
        return Ok((value, Basis::Given));
    }
    let Some(first) = declared.first() else { return Ok((default, Basis::Assumed)) };
    let refuse = |problem: String| {
        Fault::new(format!(
            "it states its {what} as {}, {problem}; export it in RAS or LPS and mm, or give \
             its {what} explicitly",
            quoted(first)
        ))
    };
    let value = first.parse::<T>().map_err(|_| refuse("which cannot be used".to_owned()))?;
    match declared.iter().find(|other| other.parse().ok().as_ref() != Some(&value)) {
        Some(other) => Err(refuse(format!("but also as {}", quoted(other)))),
        None => Ok((value, Basis::Declared)),
    }
}
