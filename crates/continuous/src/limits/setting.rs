//! How a user gives a limit.

use std::ops::RangeInclusive;

/// What a user gives for a limit.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum LimitKind {
    /// A number in this unit, as in "in mm".
    Measure(&'static str),
    /// A whole number.
    Count,
    /// Yes or no. Yes stands for this value.
    Switch(f64),
}

/// How a user sets a limit.
#[derive(Clone, Debug, PartialEq)]
pub struct Setting {
    /// Its key in a spec and its column in a table. With dashes, it is its flag.
    pub key: &'static str,
    /// What is limited, as in "cannot limit the gap".
    pub noun: &'static str,
    /// What is given for it.
    pub kind: LimitKind,
    /// What the value means.
    pub help: &'static str,
    /// The value that the continuous solver keeps unless it is given another.
    pub default: Option<f64>,
    /// The value by which a plan from anywhere else is tested, unless another is given.
    pub baseline: Option<f64>,
    /// The values that may be given.
    pub range: RangeInclusive<f64>,
    /// The limit in force, in words, with `{}` for its value.
    pub(super) phrase: &'static str,
}

impl Setting {
    /// Its flag, without the dashes in front.
    pub fn flag(&self) -> String {
        self.key.replace('_', "-")
    }

    /// The limit at this value in words, such as "gaps to 12 mm".
    pub fn phrase(&self, value: f64) -> String {
        self.phrase.replace("{}", &value.to_string())
    }
}
