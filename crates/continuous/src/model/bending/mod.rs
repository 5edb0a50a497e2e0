//! Bending in the model.
//!
//! A [`Basis`] gives each region its polynomials, and a [`Survey`] the points at which strain is
//! taken. A part's bend is then a [`Warp`] to the probes, and a [`Shell`] to the energy. It has over
//! a hundred coefficients, nearly all held fast by the limit on stretch, so each step moves only a
//! few [`Modes`].

mod basis;
mod forces;
mod leeway;
mod modes;
mod shell;
mod survey;
#[cfg(test)]
mod tests;
mod warp;

use std::cell::OnceCell;

pub(super) use self::basis::Basis;
pub(super) use self::forces::{BendSums, Pushes, Rates};
pub(super) use self::leeway::Leeway;
use self::modes::Modes;
pub(super) use self::shell::{Material, Shell, Tolerance};
pub(super) use self::survey::{Held, Survey};
use self::warp::Warp;

/// A placed part with its bend.
pub(super) struct Flexed<'a> {
    pub warp: Warp<'a>,
    pub shell: Shell<'a>,
    /// Most designs are tried and dropped, and never need them.
    modes: OnceCell<Modes>,
}

impl<'a> Flexed<'a> {
    pub fn new(shell: Shell<'a>) -> Self {
        Self { warp: Warp::new(shell.basis, &shell.shifts), shell, modes: OnceCell::new() }
    }

    pub fn modes(&self) -> &Modes {
        self.modes.get_or_init(|| Modes::new(&self.shell))
    }
}
