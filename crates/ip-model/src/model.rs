//! One cell of an experiment: a table with its overlap, coverage and sinus limits.

use std::fmt;
use std::num::NonZeroU32;
use std::str::FromStr;

use crate::{FaceId, PlacementId, Table};

/// The share of the total weight by which rounding may miss the coverage.
const COVERAGE_SLACK: f64 = 1e-9;

/// Why a limit makes no sense.
#[derive(Clone, Debug, PartialEq, thiserror::Error)]
pub enum LimitError {
    /// The coverage is not a percentage.
    #[error("coverage {0} is not a percentage: give a number from 0 to 100")]
    Coverage(String),
    /// The coverage looks like a fraction.
    #[error("coverage is in percent, and {0} would cover almost nothing: did you mean {meant}?", meant = (.0 * 1e8).round() / 1e6)]
    Fraction(f64),
    /// The overlap limit is neither a positive whole number nor `unlimited`.
    #[error("omega {0} is not an overlap limit: give a whole number from 1, or `unlimited`")]
    Overlap(String),
}

/// How many pieces may cover one face: ω of §2.2.1.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub enum Overlap {
    /// No more than this many.
    AtMost(NonZeroU32),
    /// Any number.
    Unlimited,
}

impl Overlap {
    /// No two pieces on one face: ω = 1.
    pub const ONE: Self = Self::AtMost(NonZeroU32::MIN);

    /// Whether this many pieces may lie on one face.
    pub fn allows(self, pieces: u32) -> bool {
        match self {
            Self::AtMost(limit) => pieces <= limit.get(),
            Self::Unlimited => true,
        }
    }
}

impl FromStr for Overlap {
    type Err = LimitError;

    fn from_str(text: &str) -> Result<Self, LimitError> {
        if text.trim().eq_ignore_ascii_case("unlimited") {
            return Ok(Self::Unlimited);
        }
        text.trim().parse().map(Self::AtMost).map_err(|_| LimitError::Overlap(text.to_owned()))
    }
}

impl fmt::Display for Overlap {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::AtMost(limit) => limit.fmt(f),
            Self::Unlimited => f.pad("unlimited"),
        }
    }
}

impl serde::Serialize for Overlap {
    fn serialize<S: serde::Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        match self {
            Self::AtMost(limit) => serializer.serialize_u32(limit.get()),
            Self::Unlimited => serializer.collect_str(self),
        }
    }
}

impl<'de> serde::Deserialize<'de> for Overlap {
    fn deserialize<D: serde::Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        #[derive(serde::Deserialize)]
        #[serde(untagged, expecting = "omega must be a whole number from 1, or \"unlimited\"")]
        enum Written {
            Number(f64),
            Word(String),
        }
        match Written::deserialize(deserializer)? {
            Written::Number(number) => number.to_string().parse(),
            Written::Word(word) => word.parse(),
        }
        .map_err(serde::de::Error::custom)
    }
}

/// The share of the allowed faces' weight that a plan must cover, in percent.
#[derive(Clone, Copy, Debug, PartialEq, PartialOrd, serde::Serialize, serde::Deserialize)]
#[serde(try_from = "f64", into = "f64")]
pub struct Coverage(f64);

impl Coverage {
    /// Nothing need be covered.
    pub const NONE: Self = Self(0.0);

    /// Takes 0, or more than 1 and up to 100. What lies between is most likely a fraction.
    pub fn percent(percent: f64) -> Result<Self, LimitError> {
        if !(0.0..=100.0).contains(&percent) {
            Err(LimitError::Coverage(percent.to_string()))
        } else if percent > 0.0 && percent <= 1.0 {
            Err(LimitError::Fraction(percent))
        } else {
            Ok(Self(percent))
        }
    }

    /// The percentage.
    pub fn get(self) -> f64 {
        self.0
    }
}

impl TryFrom<f64> for Coverage {
    type Error = LimitError;

    fn try_from(percent: f64) -> Result<Self, LimitError> {
        Self::percent(percent)
    }
}

impl From<Coverage> for f64 {
    fn from(coverage: Coverage) -> Self {
        coverage.0
    }
}

impl FromStr for Coverage {
    type Err = LimitError;

    fn from_str(text: &str) -> Result<Self, LimitError> {
        let number = text.trim().trim_end_matches('%').parse();
        Self::percent(number.map_err(|_| LimitError::Coverage(text.to_owned()))?)
    }
}

impl fmt::Display for Coverage {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.0.fmt(f)
    }
}

/// The integer program for one table and one set of limits.
#[derive(Clone, Debug)]
pub struct Model<'a> {
    table: &'a Table,
    overlap: Overlap,
    coverage: Coverage,
    forbidden: Vec<u64>,
}

impl<'a> Model<'a> {
    /// `forbidden` is the sinus S of §2.2.2, or empty. Faces beyond the table's are ignored.
    pub fn new(
        table: &'a Table,
        overlap: Overlap,
        coverage: Coverage,
        forbidden: &[FaceId],
    ) -> Self {
        let faces = table.weights().len();
        let mut words = vec![0; faces.div_ceil(64)];
        for face in forbidden.iter().filter(|face| face.index() < faces) {
            words[face.index() / 64] |= 1 << (face.0 % 64);
        }
        Self { table, overlap, coverage, forbidden: words }
    }

    /// The placement table.
    pub fn table(&self) -> &'a Table {
        self.table
    }

    /// The overlap limit ω.
    pub fn overlap(&self) -> Overlap {
        self.overlap
    }

    /// The coverage asked for.
    pub fn coverage(&self) -> Coverage {
        self.coverage
    }

    /// Whether no piece may cover this face.
    pub fn forbids(&self, face: FaceId) -> bool {
        self.forbidden[face.index() / 64] >> (face.0 % 64) & 1 == 1
    }

    /// Whether a placement stays off every forbidden face.
    #[inline]
    pub fn admits(&self, placement: PlacementId) -> bool {
        self.table
            .cover(placement)
            .iter()
            .zip(&self.forbidden)
            .all(|(cover, sinus)| cover & sinus == 0)
    }

    /// The weight of the faces that may be covered: 100% coverage.
    pub fn allowed_weight(&self) -> f64 {
        let weights = (0..).map(FaceId).zip(self.table.weights());
        weights.filter(|(face, _)| !self.forbids(*face)).map(|(_, weight)| weight).sum()
    }

    /// The weight γ to cover, less a billionth of the whole so that rounding cannot fail 100%.
    pub fn required_weight(&self) -> f64 {
        self.allowed_weight() * (self.coverage.get() / 100.0 - COVERAGE_SLACK)
    }
}
