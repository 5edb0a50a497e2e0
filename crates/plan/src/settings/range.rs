//! Messages for settings that are out of range.

use std::fmt::Display;
use std::ops::RangeInclusive;

/// A setting is out of range, or does not go with another.
#[derive(Debug, thiserror::Error)]
#[error("{0}")]
pub struct SettingError(pub String);

pub(super) fn at_least<T: PartialOrd + Display>(
    name: &str,
    value: T,
    least: T,
) -> Result<(), SettingError> {
    if value >= least {
        return Ok(());
    }
    Err(SettingError(format!("{name} must be at least {least}, not {value}")))
}

pub(super) fn within<T: PartialOrd + Display>(
    name: &str,
    value: T,
    range: RangeInclusive<T>,
) -> Result<(), SettingError> {
    if range.contains(&value) {
        return Ok(());
    }
    let (least, most) = range.into_inner();
    Err(SettingError(format!("{name} must be from {least} to {most}, not {value}")))
}
