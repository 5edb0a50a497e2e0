//! What a caller may force. Whatever is left open is chosen for the best guarantee.

use std::str::FromStr;

use strum::{Display, EnumString, VariantArray};

use crate::{Error, Order};

/// The weight α of a conflict in the decomposition: any finite number above 0.
#[derive(Clone, Copy, Debug, PartialEq, serde::Serialize)]
pub struct Alpha(pub(crate) f64);

impl Alpha {
    /// Refuses zero, negative numbers, infinity and NaN.
    pub fn new(alpha: f64) -> Result<Self, Error> {
        let valid = alpha > 0.0 && alpha.is_finite();
        if valid { Ok(Self(alpha)) } else { Err(Error::Alpha(alpha.to_string())) }
    }

    /// The number.
    pub fn get(self) -> f64 {
        self.0
    }
}

impl FromStr for Alpha {
    type Err = Error;

    fn from_str(text: &str) -> Result<Self, Error> {
        Self::new(text.trim().parse().map_err(|_| Error::Alpha(text.to_owned()))?)
    }
}

/// How instances of different widths are handled.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Display, EnumString, VariantArray)]
#[strum(serialize_all = "kebab-case", ascii_case_insensitive)]
pub enum Scheme {
    /// One run over all instances, as the thesis writes it.
    Single,
    /// One run over the widths up to 1/2, one over the rest as if they were 1, and the better
    /// of the two schedules.
    NarrowWide,
}

/// How to schedule. Start from [`Settings::default`].
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub struct Settings {
    /// The order of every run.
    pub order: Option<Order>,
    /// The α of every run. Without a `method`, it also means a single run.
    pub alpha: Option<Alpha>,
    /// One run or two.
    pub method: Option<Scheme>,
}
