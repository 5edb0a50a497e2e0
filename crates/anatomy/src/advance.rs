//! How much further a forehead is brought than the ideal that just clears it.

use std::fmt;
use std::str::FromStr;

use serde::{Deserialize, Deserializer, de::Error};
use serde_with::SerializeDisplay;

use crate::NameError;

/// In mm.
const FURTHEST: f64 = 30.0;

/// The mm at the patient's left and right lateral rims, written as `5` for both or as `8,2`.
#[derive(Clone, Copy, Debug, Default, PartialEq, SerializeDisplay)]
pub struct Advance {
    pub(crate) left: f64,
    pub(crate) right: f64,
}

impl FromStr for Advance {
    type Err = NameError;

    fn from_str(text: &str) -> Result<Self, NameError> {
        let (left, right) = text.split_once(',').unwrap_or((text, text));
        let read = |side: &str| side.trim().parse().ok().filter(|mm| (0.0..=FURTHEST).contains(mm));
        let remedy = || {
            NameError(format!(
                "give the mm for both sides, such as 5, or for the left and the right, such as 8,2.5; each from 0 to {FURTHEST}"
            ))
        };
        read(left).zip(read(right)).map(|(left, right)| Self { left, right }).ok_or_else(remedy)
    }
}

impl fmt::Display for Advance {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self.left == self.right {
            true => write!(f, "{}", self.left),
            false => write!(f, "{},{}", self.left, self.right),
        }
    }
}

/// A spec may give one number as such.
impl<'de> Deserialize<'de> for Advance {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        #[derive(Deserialize)]
        #[serde(untagged, expecting = "a number of mm, or text such as \"8,2\"")]
        enum Written {
            Both(f64),
            Text(String),
        }
        let text = match Written::deserialize(deserializer)? {
            Written::Both(mm) => mm.to_string(),
            Written::Text(text) => text,
        };
        text.parse().map_err(D::Error::custom)
    }
}
