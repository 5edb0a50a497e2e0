//! Closest-point refinement (§2.1.2).

use calvaria_geometry::{Motion, Point};

use crate::fit::{fit_about, rigid_fit};

/// Closest points converge only linearly, so the rounds are capped.
const ROUNDS: usize = 30;
/// A round that moves no point further than this has converged.
const SETTLED: f64 = 1e-3;

/// The motions that a refinement may use.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Freedom {
    /// Rotations about this point of the target's space: Algorithm 1 as written.
    RotationAbout(Point),
    /// Rotations and translations.
    Rigid,
}

/// A motion and what it costs.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Priced {
    /// Takes the points to their place.
    pub motion: Motion,
    /// The caller's cost of that place.
    pub cost: f64,
}

/// Pairs each point with its `closest` point on a surface, fits, and repeats.
///
/// The fit lowers squared distances, which need not lower the caller's cost. So every round is
/// priced by `cost`, which gives `None` to forbid a motion, and the cheapest is returned:
/// `start` if none is cheaper.
pub fn refine(
    points: &[Point],
    start: Priced,
    freedom: Freedom,
    closest: impl Fn(&Point) -> Point,
    mut cost: impl FnMut(&Motion) -> Option<f64>,
) -> Priced {
    let mut best = start;
    let mut motion = start.motion;
    for _ in 0..ROUNDS {
        let moved: Vec<Point> = points.iter().map(|point| motion * point).collect();
        let targets: Vec<Point> = moved.iter().map(&closest).collect();
        let step = match freedom {
            Freedom::RotationAbout(pivot) => fit_about(&moved, &pivot, &targets, &pivot),
            Freedom::Rigid => rigid_fit(&moved, &targets),
        };
        let Ok(step) = step else { break };
        motion = step * motion;
        if let Some(cost) = cost(&motion).filter(|&cost| cost < best.cost) {
            best = Priced { motion, cost };
        }
        if moved.iter().all(|point| (step * point - point).norm() < SETTLED) {
            break;
        }
    }
    best
}
