//! Ways to good plans that prove nothing.

mod core;
mod join;
mod local_search;
mod neighbourhood;
mod pair_move;
mod pressure;
mod recombination;

pub(crate) use self::core::Core;
pub(crate) use local_search::GuidedLocalSearch;
pub(crate) use neighbourhood::Neighbourhood;
pub(crate) use recombination::recombine;
