//! A smooth model of the audit, with derivatives in every cut, motion and bend.
//!
//! Each probe of the ideal is taken back to where a piece's bone was, and is shared out among the
//! pieces in the order in which they are laid. So trimming is part of the model. The energy is the
//! logarithm of the mean distance, plus a quadratic penalty on each limit.

mod bending;
mod border;
mod cover;
mod field;
mod gather;
mod gradient;
mod lattice;
mod objective;
mod penalties;
mod polygon;
mod shape;
mod shed;
mod springs;
mod step;
mod stranded;
mod tables;
#[cfg(test)]
mod tests;
mod trim;
mod twins;

pub(crate) use self::objective::{Objective, State};
pub(crate) use self::penalties::pins::Pin;
pub(crate) use self::tables::{Resolution, Tables};
