//! A penalty is a set of springs. Each has a stretch and the slope of that stretch, from which its
//! value, its gradient and its curvature all follow.

use std::ops::Range;

use calvaria_geometry::{Point, Vector};

use crate::unknowns::Lever;

/// One of the ways in which a stretch changes.
#[derive(Clone, Copy)]
pub(super) enum Grip {
    Lever(Lever),
    /// By `rate` as a probe moves over a bent piece, at a `point` where the bone was. This becomes
    /// levers only if a step is to be made, since those need the piece's modes.
    Bend {
        piece: usize,
        point: Point,
        rate: Vector,
    },
}

impl From<Lever> for Grip {
    fn from(lever: Lever) -> Self {
        Self::Lever(lever)
    }
}

/// It adds `weight · stretch² / 2` to the energy.
pub(super) struct Spring {
    pub weight: f64,
    pub stretch: f64,
    pub slope: Slope,
}

/// How a stretch changes. The first four are sums over every probe, which one pass
/// differentiates for all springs together.
pub(super) enum Slope {
    /// It falls by one for each point of coverage.
    Coverage,
    /// It rises with the mean travel.
    Travel,
    /// It rises as the bone sinks inside the ideal.
    Volume,
    /// It falls with the area of this piece.
    Area(usize),
    /// It has these of [`Springs::levers`].
    Levers(Range<usize>),
}

#[derive(Default)]
pub(super) struct Springs {
    pub all: Vec<Spring>,
    pub levers: Vec<Grip>,
}

impl Springs {
    /// Adds a spring, unless it is slack.
    pub fn add(&mut self, weight: f64, stretch: f64, slope: Slope) {
        if stretch > 0.0 {
            self.all.push(Spring { weight, stretch, slope });
        }
    }

    /// The same for a stretch whose slope is known here.
    pub fn add_with(
        &mut self,
        weight: f64,
        stretch: f64,
        levers: impl IntoIterator<Item = impl Into<Grip>>,
    ) {
        let first = self.levers.len();
        self.levers.extend(levers.into_iter().map(Into::into));
        self.add(weight, stretch, Slope::Levers(first..self.levers.len()));
    }

    pub fn energy(&self) -> f64 {
        self.all.iter().map(|spring| spring.weight * spring.stretch.powi(2) / 2.0).sum()
    }
}
