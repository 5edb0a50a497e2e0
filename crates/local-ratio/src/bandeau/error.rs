//! What can be wrong with a curve or a setting.

/// Why a bandeau cannot be planned.
#[derive(Clone, Debug, PartialEq, thiserror::Error)]
pub enum BandeauError {
    /// A coordinate of this point, counted from 1, is NaN or absurd.
    #[error("point {0} has a coordinate that is not a number of millimetres: correct or remove it")]
    Coordinate(usize),
    /// There are not two distinct points.
    #[error("a curve needs at least two distinct points: give x and y, one point a row")]
    TooShort,
    /// The ends nearly meet.
    #[error("the curve ends about where it begins: give only the bandeau, from temple to temple")]
    Closed,
    /// The points are not in order.
    #[error("the curve crosses itself after ({}, {}): list its points in order from one end", .0[0], .0[1])]
    Crosses([f64; 2]),
    /// A setting is out of range.
    #[error("{name} is {value}: give {wanted}")]
    Setting {
        /// What was set.
        name: &'static str,
        /// Its value.
        value: f64,
        /// What it may be.
        wanted: String,
    },
    /// The scheduler refused the placements.
    #[error(transparent)]
    Scheduling(#[from] crate::Error),
}

pub(crate) fn count_within(
    name: &'static str,
    value: usize,
    [least, most]: [usize; 2],
) -> Result<(), BandeauError> {
    if (least..=most).contains(&value) {
        return Ok(());
    }
    Err(BandeauError::Setting { name, value: value as f64, wanted: format!("{least} to {most}") })
}
