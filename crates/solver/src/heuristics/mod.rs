//! Ways to good plans that prove nothing.

mod beam;
mod core;
mod local_search;
mod pressure;

pub(crate) use self::core::Core;
pub(crate) use beam::{BeamSearch, Groundwork};
pub(crate) use local_search::GuidedLocalSearch;
