//! How a thread divides its work between proving and finding plans.

use crate::Heuristics;
use crate::budgets::SECOND;
use crate::problem::Goal;

/// The work, over all threads, during which finding plans comes first: most users wait this long.
const EARLY: f64 = 9.0 * SECOND;
/// The same while there is no plan. After that, a proof that there is none is the likelier end.
const EARLY_WITHOUT_A_PLAN: f64 = 20.0 * SECOND;
/// The shares without a plan, early and late, in the order of [`ACTIVITIES`].
const SEEKING: [f64; 4] = [0.6, 0.1, 0.2, 0.1];
const DOUBTING: [f64; 4] = [0.25, 0.25, 0.1, 0.4];
/// The share that goes to finding plans, at some gaps and linear between them. Within 5%,
/// enumeration finds the best plan sooner. A wide gap means a long proof, which a better plan
/// shortens most. Beyond 15%, it is the plan that can still move.
const FINDING_EARLY: [(f64, f64); 2] = [(0.05, 0.05), (0.15, 0.85)];
const FINDING_LATE: [(f64, f64); 3] = [(0.01, 0.02), (0.1, 0.2), (0.2, 0.75)];
/// Of that, the part of guided local search. Neighbourhood search has the rest.
const LOCAL_SEARCH: f64 = 0.7;
/// The root's work at the default number of faces, and the most that is worth a head start.
const ROOT_WORK: f64 = 0.02 * SECOND;
const DEFAULT_FACES: f64 = 250.0;
const LONGEST_HEAD_START: f64 = 5.0 * SECOND;

#[derive(Clone, Copy)]
pub(super) enum Activity {
    LocalSearch,
    Neighbourhood,
    Tree(Goal),
}

pub(super) const ACTIVITIES: [Activity; 4] = [
    Activity::LocalSearch,
    Activity::Tree(Goal::Cost),
    Activity::Neighbourhood,
    Activity::Tree(Goal::Shortfall),
];

/// The work that each activity is owed at first. The root's grows with the cube of the faces,
/// and a first plan must not wait for it.
pub(super) fn head_start(faces: usize) -> [f64; 4] {
    [(ROOT_WORK * (faces as f64 / DEFAULT_FACES).powi(3)).min(LONGEST_HEAD_START), 0.0, 0.0, 0.0]
}

/// The share of each activity, given the work of all threads, and the gap if there is a plan.
pub(super) fn shares(heuristics: Heuristics, work: f64, gap: Option<f64>) -> [f64; 4] {
    match (heuristics, gap) {
        (Heuristics::None, Some(_)) => [0.0, 1.0, 0.0, 0.0],
        (Heuristics::None, None) => [0.0, 0.5, 0.0, 0.5],
        (Heuristics::LocalSearch, None) if work < EARLY_WITHOUT_A_PLAN => SEEKING,
        (Heuristics::LocalSearch, None) => DOUBTING,
        (Heuristics::LocalSearch, Some(gap)) => {
            let finding =
                interpolate(if work < EARLY { &FINDING_EARLY } else { &FINDING_LATE }, gap);
            [LOCAL_SEARCH * finding, 1.0 - finding, (1.0 - LOCAL_SEARCH) * finding, 0.0]
        }
    }
}

/// The broken line through the points, level beyond its ends.
fn interpolate(points: &[(f64, f64)], x: f64) -> f64 {
    let rise =
        |[(x0, y0), (x1, y1)]: &[(f64, f64); 2]| (y1 - y0) * ((x - x0) / (x1 - x0)).clamp(0.0, 1.0);
    points[0].1 + points.array_windows().map(rise).sum::<f64>()
}
