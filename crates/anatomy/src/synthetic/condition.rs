//! The kinds of craniosynostosis.

use std::fmt::{self, Display, Formatter};
use std::str::FromStr;

use crate::NameError;

/// Which suture has fused. One-sided conditions are on the left.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Condition {
    /// None.
    Normal,
    /// Long and narrow, with a bossed forehead, a pointed occiput and a ridge.
    Sagittal,
    /// A keeled, triangular forehead and narrow temples.
    Metopic,
    /// The forehead is set back on the left and bulges on the right.
    Unicoronal,
    /// Short and tall, with a flat brow and a flat occiput.
    Bicoronal,
    /// The occiput is flat on the left and bulges on the right; its base turns left.
    Lambdoid,
}

// Not by `words!`, whose `ALL` is a slice: this one was released as an array.
impl Condition {
    /// Every condition.
    pub const ALL: [Self; 6] = [
        Self::Normal,
        Self::Sagittal,
        Self::Metopic,
        Self::Unicoronal,
        Self::Bicoronal,
        Self::Lambdoid,
    ];
}

impl Display for Condition {
    fn fmt(&self, out: &mut Formatter<'_>) -> fmt::Result {
        out.write_str(match self {
            Self::Normal => "normal",
            Self::Sagittal => "sagittal",
            Self::Metopic => "metopic",
            Self::Unicoronal => "unicoronal",
            Self::Bicoronal => "bicoronal",
            Self::Lambdoid => "lambdoid",
        })
    }
}

impl FromStr for Condition {
    type Err = NameError;

    fn from_str(text: &str) -> Result<Self, NameError> {
        let named = |kind: &Self| kind.to_string().eq_ignore_ascii_case(text.trim());
        Self::ALL.into_iter().find(named).ok_or_else(|| {
            let kinds = Self::ALL.map(|kind| kind.to_string()).join(", ");
            NameError(format!("`{text}` is no synthetic skull; the kinds are {kinds}"))
        })
    }
}
