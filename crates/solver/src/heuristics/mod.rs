//! Ways to good plans that prove nothing.

mod core;
mod neighbourhood;
mod recombination;
mod walk;

pub(crate) use self::core::Core;
pub(crate) use neighbourhood::Neighbourhood;
pub(crate) use recombination::recombine;
pub(crate) use walk::Walk;
