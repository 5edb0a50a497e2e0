//! Kabsch refinement, one piece at a time (§2.1.2).

use calvaria_geometry::{Motion, Point};
use calvaria_kabsch::{Freedom, Priced, refine};

use crate::layout::{Layout, Place};
use crate::{Limits, Refined};

/// A piece that the limits hold back may be freed once its neighbours have moved.
const PASSES: usize = 3;

/// Turns each piece about its own centre, which stays on its site.
pub(super) fn rotate(layout: &Layout<'_>) -> Vec<Place> {
    let places = layout.solved.iter().enumerate().map(|(index, start)| {
        let centre = layout.prepared.problem.piece(layout.pieces[index]).centre();
        fit(layout, index, start, Freedom::RotationAbout(start.motion * centre), |_| true)
    });
    places.collect()
}

pub(super) fn kabsch(layout: &Layout<'_>) -> Vec<Place> {
    let starts = layout.solved.iter().enumerate();
    starts.map(|(index, start)| fit(layout, index, start, Freedom::Rigid, |_| true)).collect()
}

pub(super) fn within_limits(layout: &Layout<'_>) -> Vec<Place> {
    let limits = Limits::new(layout.model.overlap(), layout.model.coverage(), layout.sinus);
    let mut places = layout.solved.clone();
    for index in (0..PASSES).flat_map(|_| 0..layout.pieces.len()) {
        let mut trial = places.clone();
        places[index] = fit(layout, index, &places[index], Freedom::Rigid, |place| {
            trial[index] = place;
            broken_limits(&limits, &layout.tally(&trial)).is_empty()
        });
    }
    places
}

/// The names of the model's limits that a refined plan no longer keeps.
pub(super) fn broken_limits(limits: &Limits, refined: &Refined) -> Vec<&'static str> {
    let tests = [
        ("coverage", refined.coverage < limits.coverage.get() - 1e-7),
        ("overlap", !limits.omega.allows(refined.max_overlap)),
        ("sinus", refined.sinus_faces_covered > 0),
    ];
    tests.into_iter().filter_map(|(name, broken)| broken.then_some(name)).collect()
}

fn fit(
    layout: &Layout<'_>,
    index: usize,
    start: &Place,
    freedom: Freedom,
    mut admits: impl FnMut(Place) -> bool,
) -> Place {
    let ideal = layout.prepared.target().surface();
    let closest = |point: &Point| ideal.closest(point).map_or(*point, |closest| closest.point);
    let cost = |&motion: &Motion| {
        let score = layout.prepared.problem.score(layout.pieces[index], &motion);
        let cost = score.cost?;
        admits(Place { motion, cost, covers: score.covers }).then_some(cost)
    };
    let priced = Priced { motion: start.motion, cost: start.cost };
    let best = refine(&layout.bodies[index].points(), priced, freedom, closest, cost);
    if best == priced { start.clone() } else { layout.place(index, best.motion) }
}
