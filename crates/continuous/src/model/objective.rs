//! The tables of a problem, and what the energy aims at on each lattice.

use calvaria_geometry::{Point, Vector};
use rayon::prelude::*;

use super::field::Field;
use super::probes::Probes;
use crate::descent::{Lever, Schedule};
use crate::{Cut, Design, Limits, Problem};

/// A cut is tilted by its unknowns as a lever of this length would be, in mm.
pub(super) const CUT_ARM: f64 = 25.0;
/// A region's table reaches at least this far beyond it, in mm: past the largest block of probes.
const MARGIN: f64 = 28.0;
/// The middle of a gap lies between probes, so it looks narrower by about this many spacings.
const UNSEEN_GAP: f64 = 0.7;

/// How many probes the ideal gets.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Grain {
    Coarse,
    Medium,
    Fine,
}

impl Grain {
    pub(super) const ALL: [Self; 3] = [Self::Coarse, Self::Medium, Self::Fine];

    pub(super) fn probes(self) -> usize {
        match self {
            Self::Coarse => 800,
            Self::Medium => 2400,
            Self::Fine => 14_000,
        }
    }
}

/// The tables of one problem.
pub(crate) struct Model {
    pub(super) fields: Vec<Field>,
    probes: Vec<Probes>,
    /// Each region's centroid, near which its cuts are hinged.
    pub(super) middles: Vec<Point>,
    pub(super) centre: Point,
    pub(super) margin: f64,
}

/// The energy on one lattice, for one set of limits.
#[derive(Clone, Copy)]
pub(crate) struct Objective<'a> {
    pub(super) model: &'a Model,
    pub(super) grain: Grain,
    /// What the penalties aim at. They give a little, so these are tighter than the user's.
    pub aims: Limits,
    /// Scales every penalty.
    pub(super) stiffness: f64,
    /// Distances are rounded off below this, in mm, so that they have a gradient at zero.
    pub(super) smoothing: f64,
}

impl Model {
    pub fn new(problem: &Problem<'_>, limits: &Limits) -> Self {
        // No bare disc that matters is wider than a head.
        let margin = (0.5 * limits.max_gap + 0.3 * MARGIN).clamp(MARGIN, 2.5 * MARGIN);
        let field = |region| Field::new(region, problem.centre, margin);
        let (fields, probes) = rayon::join(
            || problem.regions.par_iter().map(field).collect(),
            || Grain::ALL.par_iter().map(|grain| Probes::new(problem, grain.probes())).collect(),
        );
        let middles = problem.regions.iter().map(|region| region.centroid().unwrap_or_default());
        Self { fields, probes, middles: middles.collect(), centre: problem.centre, margin }
    }

    pub(super) fn hinge(&self, cut: &Cut) -> Point {
        let middle = self.middles[cut.region];
        middle - cut.normal() * cut.height(&middle)
    }

    /// A cut's three unknowns are a vector: the plane drops by its part along the normal, and
    /// tilts by the rest. This is how a sum of heights changes with them, for points of the given
    /// total `weight` and weighted sum `moment`.
    pub(super) fn cut_lever(
        &self,
        design: &Design,
        index: usize,
        weight: f64,
        moment: Vector,
    ) -> Lever {
        let cut = &design.cuts[index];
        let (normal, arm) = (cut.normal(), moment - self.hinge(cut).coords * weight);
        let lever = normal * weight + (arm - normal * normal.dot(&arm)) / CUT_ARM;
        (first_of_cut(design, index), lever)
    }
}

pub(super) fn first_of_cut(design: &Design, index: usize) -> usize {
    6 * design.placements.len() + 3 * index
}

impl<'a> Objective<'a> {
    pub const SCHEDULE: Schedule = Schedule {
        steps: 12,
        settled: 5e-4,
        first_damping: 5e-4,
        least_damping: 1e-5,
        most_damping: 1.0,
    };

    /// A finer lattice has stiffer penalties and less smoothing. Soft penalties let pieces pass
    /// over each other on the way to a good fit, and aim at more coverage to make up for it.
    pub fn new(model: &'a Model, grain: Grain, limits: &Limits) -> Self {
        let (stiffness, smoothing, more_coverage) = match grain {
            Grain::Coarse => (0.01, 0.2, 3.0),
            Grain::Medium => (1.0, 0.08, 0.1),
            Grain::Fine => (4.0, 0.04, 0.0),
        };
        let unseen = UNSEEN_GAP * model.probes[grain as usize].spacing;
        let (coverage, max_gap) =
            (limits.coverage + more_coverage, (limits.max_gap - unseen).max(0.0));
        Self { model, grain, aims: Limits { coverage, max_gap, ..*limits }, stiffness, smoothing }
    }

    pub(super) fn probes(&self) -> &Probes {
        &self.model.probes[self.grain as usize]
    }
}
