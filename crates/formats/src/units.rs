//! How long one unit of a file's coordinates is.

use std::fmt;
use std::ops::RangeInclusive;
use std::str::FromStr;

use serde_with::{DeserializeFromStr, SerializeDisplay};

use crate::error::{ParseFrameError, quoted};

/// The unit of a file's coordinates.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, SerializeDisplay, DeserializeFromStr)]
pub enum Units {
    /// `mm`
    Millimetres,
    /// `cm`
    Centimetres,
    /// `m`
    Metres,
    /// `in`
    Inches,
    /// `um`
    Micrometres,
    /// Any other length, parsed from text: `0.5mm`, or `mm/1.2` for a model enlarged 1.2 times.
    Other(UnitLength),
}

/// The length of a unit that has no name.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub struct UnitLength {
    /// The bits of the millimetres, since a float can be neither `Eq` nor `Hash`.
    bits: u64,
}

impl fmt::Debug for UnitLength {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        fmt::Display::fmt(&Units::Other(*self), formatter)
    }
}

/// Millimetres. From a nanometre to a kilometre, every coordinate and area stays finite.
const USABLE: RangeInclusive<f64> = 1e-6..=1e6;
/// Exporters print six digits, so a scale of 0.0393701 means inches.
const SAME_LENGTH: f64 = 1e-5;

impl Units {
    /// All but [`Self::Other`].
    pub const NAMED: [Self; 5] =
        [Self::Millimetres, Self::Centimetres, Self::Metres, Self::Inches, Self::Micrometres];

    /// The length of one unit.
    pub fn in_millimetres(self) -> f64 {
        match self {
            Self::Millimetres => 1.0,
            Self::Centimetres => 10.0,
            Self::Metres => 1000.0,
            Self::Inches => 25.4,
            Self::Micrometres => 0.001,
            Self::Other(length) => f64::from_bits(length.bits),
        }
    }

    /// The unit that is this many millimetres long, by its name if it has one.
    pub(crate) fn of_length(millimetres: f64) -> Option<Self> {
        let is_it = |units: &Self| (millimetres / units.in_millimetres() - 1.0).abs() < SAME_LENGTH;
        let other = Self::Other(UnitLength { bits: millimetres.to_bits() });
        USABLE.contains(&millimetres).then(|| Self::NAMED.into_iter().find(is_it).unwrap_or(other))
    }

    /// The unit that one word names, in any letter case and in British or American spelling.
    pub(crate) fn named(word: &str) -> Option<Self> {
        let word = word.trim().to_lowercase().replace("meter", "metre");
        Self::of_length(match word.as_str() {
            "um" | "µm" | "μm" | "micron" | "microns" | "micrometre" | "micrometres" => 0.001,
            "mm" | "millimetre" | "millimetres" => 1.0,
            "cm" | "centimetre" | "centimetres" => 10.0,
            // In brackets are the codes of UCUM, which Slicer uses.
            "in" | "inch" | "inches" | "[in_i]" => 25.4,
            "dm" | "decimetre" | "decimetres" => 100.0,
            "ft" | "foot" | "feet" | "[ft_i]" => 304.8,
            "m" | "metre" | "metres" => 1000.0,
            _ => return None,
        })
    }

    /// Whether a word names the step of an image's grid, which has no known length.
    pub(crate) fn is_grid_step(word: &str) -> bool {
        ["voxel", "voxels", "pixel", "pixels", "px"].contains(&word.to_lowercase().as_str())
    }

    /// How many times larger than life the numbers are as millimetres, without rounding noise.
    pub(crate) fn scale(self) -> f64 {
        let scale = self.in_millimetres().recip();
        format!("{scale:.5e}").parse().unwrap_or(scale)
    }
}

impl FromStr for Units {
    type Err = ParseFrameError;

    fn from_str(text: &str) -> Result<Self, Self::Err> {
        let number = |text: &str| text.trim().parse::<f64>().ok();
        let length = |name: &str| Self::named(name).map(Self::in_millimetres);
        let unnamed = || match text.split_once('/') {
            Some((name, scale)) => Self::of_length(length(name)? / number(scale)?),
            None => {
                let count = text.trim_end().trim_end_matches(char::is_alphabetic);
                Self::of_length(number(count)? * length(&text[count.len()..])?)
            }
        };
        Self::named(text).or_else(unnamed).ok_or_else(|| {
            ParseFrameError(format!(
                "{} is not a unit; use mm, cm, m, in or um, or a length such as 0.5mm",
                quoted(text)
            ))
        })
    }
}

impl fmt::Display for Units {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Millimetres => formatter.pad("mm"),
            Self::Centimetres => formatter.pad("cm"),
            Self::Metres => formatter.pad("m"),
            Self::Inches => formatter.pad("in"),
            Self::Micrometres => formatter.pad("um"),
            // Whichever form is shorter and parses back to the very same length.
            Self::Other(_) => {
                let length = format!("{}mm", self.in_millimetres());
                let fraction = format!("mm/{}", self.scale());
                let is_better = fraction.len() < length.len() && fraction.parse() == Ok(*self);
                formatter.pad(if is_better { &fraction } else { &length })
            }
        }
    }
}
