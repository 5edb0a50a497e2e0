//! One kind of plot a file.

pub(crate) mod comparison;
pub(crate) mod curves;
pub(crate) mod distance;
pub(crate) mod objective;
pub(crate) mod run_time;
pub(crate) mod severity;
