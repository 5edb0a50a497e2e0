use calvaria_geometry::Point;
use calvaria_system::simd::{Rows, WIDTH};
use fastrand::Rng;
use nalgebra::DVector;

use crate::descent::descend;
use crate::model::{Objective, Resolution, State, Tables};
use crate::search::moves::Moves;
use crate::tests::{METOPIC, limits};
use crate::{Design, Limit, Search};

fn search() -> Search<'static> {
    let given =
        [(Limit::Strain, 2.0), (Limit::Step, 5.0), (Limit::Inward, 6.0), (Limit::Kerf, 1.0)];
    Search::new(METOPIC.operation(), limits(85.0, &given))
}

/// A random design, after so many steps.
fn descended<'a>(
    search: &Search<'_>,
    objective: &Objective<'a>,
    seed: u64,
    steps: usize,
) -> State<'a> {
    let design: Design = Moves::new(search).fresh(&mut Rng::with_seed(seed));
    descend(objective, objective.evaluate(design), &objective.schedule(steps, 0.0, 1e-3), &|| false)
}

#[test]
fn the_lanes_undo_what_a_stored_bend_does() {
    let search = search();
    let tables = Tables::new(&search);
    let objective = Objective::new(&tables, Resolution::Fine, &search.limits);
    let cover = descended(&search, &objective, 1, 10).cover;
    assert!(cover.shells().any(|shell| shell.reach > 1.0));
    for (shape, placement) in cover.shapes.iter().zip(&cover.design.placements) {
        let flexed = shape.flexed.as_ref().unwrap();
        let bend = cover.design.bend_of(placement).unwrap();
        for samples in flexed.shell.samples.chunks_exact(WIDTH) {
            let before = |lane: usize| samples[lane].held.sample.point;
            let unbent = flexed
                .warp
                .unbend(Rows::from_lanes(|lane| bend.apply(&before(lane)).coords), Rows::default());
            for lane in (0..WIDTH).filter(|&lane| samples[lane].held.area > 0.0) {
                let missed = (Point::from(unbent.points.lane(lane)) - before(lane)).norm();
                // The lanes leave out that bone off the smooth surface turns with it.
                assert!(missed < 0.01 + 0.1 * flexed.shell.reach, "{missed}");
                assert!((bend.undo(&bend.apply(&before(lane))) - before(lane)).norm() < 1e-4);
            }
        }
    }
}

#[test]
fn the_gradient_of_a_bent_design_is_the_slope_of_its_energy() {
    const STEP: f64 = 0.01;
    let search = search();
    let tables = Tables::new(&search);
    let objective = Objective::new(&tables, Resolution::Fine, &search.limits);
    for seed in 0..3 {
        let state = descended(&search, &objective, seed, 3);
        let gradient = objective.expansion(&state).gradient;
        let cuts = state.cover.unknowns.cut(0).first();
        let bends = state.cover.unknowns.bend(0).first();
        for unknowns in [0..cuts, cuts..bends, bends..gradient.len()] {
            let own = |row: usize, _| if unknowns.contains(&row) { gradient[row] } else { 0.0 };
            let along = DVector::from_fn(gradient.len(), own).normalize();
            let at = |step: f64| {
                objective.evaluate(objective.stepped(&state.cover, &(&along * step))).energy
            };
            let measured = (at(STEP) - at(-STEP)) / (2.0 * STEP);
            let claimed = gradient.dot(&along);

            assert!(
                (measured / claimed - 1.0).abs() < 0.1,
                "{unknowns:?}: {measured} against {claimed}"
            );
        }
    }
}
