//! The layout of a descent's unknowns, and how lengths change with them.
//!
//! All unknowns are in mm, so that one damping suits them. They come in threes: each piece's shift
//! and turn, then each cut's plane, and last the modes of each piece's bend.

use calvaria_geometry::{Motion, Point, Vector};
use nalgebra::DVector;

/// Three unknowns that make a vector, by the index of the first.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) struct Triple(usize);

impl Triple {
    /// The one that follows so many later.
    pub fn later(self, triples: usize) -> Self {
        Self(self.0 + 3 * triples)
    }

    pub fn first(self) -> usize {
        self.0
    }

    pub fn of(self, unknowns: &DVector<f64>) -> Vector {
        unknowns.fixed_rows::<3>(self.0).into_owned()
    }

    pub fn add_to(self, unknowns: &mut DVector<f64>, vector: Vector) {
        let mut rows = unknowns.fixed_rows_mut::<3>(self.0);
        rows += vector;
    }
}

/// How many pieces and cuts there are to move.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Unknowns {
    pub pieces: usize,
    pub cuts: usize,
    /// Those of one bend: a multiple of three.
    pub modes: usize,
}

impl Unknowns {
    pub fn count(self) -> usize {
        self.bend(self.pieces).first()
    }

    /// The first of a piece's modes.
    pub fn bend(self, piece: usize) -> Triple {
        Triple(self.cut(self.cuts).first() + self.modes * piece)
    }

    pub fn cut(self, cut: usize) -> Triple {
        Triple(6 * self.pieces + 3 * cut)
    }
}

/// How a length changes with three unknowns.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Lever {
    pub unknowns: Triple,
    pub rate: Vector,
}

impl Lever {
    /// Adds it to any of `levers` that has the same unknowns, or else to their list.
    pub fn merge_into(self, levers: &mut Vec<Self>) {
        match levers.iter_mut().find(|known| known.unknowns == self.unknowns) {
            Some(known) => known.rate += self.rate,
            None => levers.push(self),
        }
    }
}

/// A rigid body's six unknowns: a shift, and then a turn about its centre times its radius.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Pivot {
    pub shift: Triple,
    pub turn: Triple,
    pub centre: Point,
    pub radius: f64,
}

impl Pivot {
    pub fn new(piece: usize, centre: Point, radius: f64) -> Self {
        Self { shift: Triple(6 * piece), turn: Triple(6 * piece + 3), centre, radius }
    }

    /// How far `point` moves along `direction` for a unit of each unknown.
    pub fn levers(&self, point: &Point, direction: Vector) -> [Lever; 2] {
        let arm = (point - self.centre) / self.radius;
        self.levers_of(direction, arm.cross(&direction))
    }

    /// The same for a sum of such directions, and the sum of their moments in radii.
    pub fn levers_of(&self, force: Vector, torque: Vector) -> [Lever; 2] {
        [Lever { unknowns: self.shift, rate: force }, Lever { unknowns: self.turn, rate: torque }]
    }

    /// About how far a step moves the body's edge.
    pub fn stride(&self, step: &DVector<f64>) -> f64 {
        self.shift.of(step).norm() + self.turn.of(step).norm()
    }

    /// The motion of `share` of a step.
    pub fn motion(&self, step: &DVector<f64>, share: f64) -> Motion {
        let turn = Motion::rotation(self.turn.of(step) * share / self.radius);
        let mut motion = Motion::rotation_wrt_point(turn.rotation, self.centre);
        motion.translation.vector += self.shift.of(step) * share;
        motion
    }
}
