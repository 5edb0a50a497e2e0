//! Messages for settings that are out of range.

use std::fmt::Display;
use std::ops::RangeInclusive;

use crate::PlanError;

pub(super) fn at_least<T: PartialOrd + Display>(
    name: &str,
    value: T,
    least: T,
) -> Result<(), PlanError> {
    if value >= least {
        return Ok(());
    }
    Err(PlanError::Setting(format!("{name} must be at least {least}, not {value}")))
}

pub(super) fn within<T: PartialOrd + Display>(
    name: &str,
    value: T,
    range: RangeInclusive<T>,
) -> Result<(), PlanError> {
    if range.contains(&value) {
        return Ok(());
    }
    let (least, most) = range.into_inner();
    Err(PlanError::Setting(format!("{name} must be from {least} to {most}, not {value}")))
}
