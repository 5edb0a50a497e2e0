//! Kabsch refinement, one piece at a time (§2.1.2).

use calvaria_geometry::{Motion, Point};
use calvaria_kabsch::{Freedom, Priced, refine};

use crate::assembly::{Assembly, Place};

/// A piece that the limits hold back may be freed once its neighbours have moved.
const PASSES: usize = 3;

/// Turns each piece about its own centre, which stays on its site.
pub(super) fn rotate(assembly: &Assembly<'_>) -> Vec<Place> {
    let places = assembly.solved.iter().enumerate().map(|(index, start)| {
        let centre = assembly.prepared.placer.piece(assembly.pieces[index]).centre();
        fit(assembly, index, start, Freedom::RotationAbout(start.motion * centre), |_| true)
    });
    places.collect()
}

pub(super) fn kabsch(assembly: &Assembly<'_>) -> Vec<Place> {
    let starts = assembly.solved.iter().enumerate();
    starts.map(|(index, start)| fit(assembly, index, start, Freedom::Rigid, |_| true)).collect()
}

pub(super) fn within_limits(assembly: &Assembly<'_>) -> Vec<Place> {
    let mut places = assembly.solved.clone();
    for index in (0..PASSES).flat_map(|_| 0..assembly.pieces.len()) {
        let mut trial = places.clone();
        places[index] = fit(assembly, index, &places[index], Freedom::Rigid, |place| {
            trial[index] = place;
            assembly.tally(&trial).breaches(assembly.limits).is_empty()
        });
    }
    places
}

fn fit(
    assembly: &Assembly<'_>,
    index: usize,
    start: &Place,
    freedom: Freedom,
    mut admits: impl FnMut(Place) -> bool,
) -> Place {
    let ideal = assembly.prepared.target().surface();
    let closest = |point: &Point| ideal.closest(point).map_or(*point, |closest| closest.point);
    let cost = |&motion: &Motion| {
        let score = assembly.prepared.placer.score(assembly.pieces[index], &motion);
        let cost = score.cost?;
        admits(Place { motion, cost, covers: score.covers }).then_some(cost)
    };
    let priced = Priced { motion: start.motion, cost: start.cost };
    let best = refine(&assembly.bodies[index].points(), priced, freedom, closest, cost);
    if best == priced { start.clone() } else { assembly.place(index, best.motion) }
}
