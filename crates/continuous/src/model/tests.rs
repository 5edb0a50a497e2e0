use calvaria_geometry::{Point, Vector};
use fastrand::Rng;
use nalgebra::DVector;

use super::cover::{
    AREA_WEIGHT, BEVEL_WEIGHT, COVERAGE_WEIGHT, GAP_WEIGHT, TRAVEL_WEIGHT, lack_of_area,
};
use super::lanes::WIDTH;
use super::objective::{Grain, Model, Objective, first_of_cut};
use super::probes::Probes;
use super::shape::Shape;
use crate::moves::{Moves, direction};
use crate::tests::METOPIC;
use crate::{Design, Limits};

/// The energy probe by probe, on every piece and in double precision. Each probe keeps the table
/// entries that it has under `frozen`, since between entries the energy jumps a little.
fn energy_slowly(objective: &Objective<'_>, design: &Design, frozen: &Design) -> f64 {
    let (probes, aims, fields) = (objective.probes(), objective.aims, &objective.model.fields);
    let ramp = |depth: f64| {
        let t = (depth / f64::from(probes.blur) + 0.5).clamp(0.0, 1.0);
        t * t * (3.0 - 2.0 * t)
    };
    let mut areas = vec![0.0; design.placements.len()];
    let (mut volume, mut journeys, mut penalties) = (0.0, 0.0, Vec::new());
    for (block, lane) in probes.blocks.iter().flat_map(|b| (0..WIDTH).map(move |lane| (b, lane))) {
        let probe = Point::from(block.points.lane(lane));
        let [area, room] = [block.area, block.room].map(|row| f64::from(row.0[lane]));
        let (mut free, mut clearance) = (ramp(room), objective.model.margin);
        for (piece, placement) in design.placements.iter().enumerate() {
            let was = frozen.placements[piece].motion.inverse() * probe;
            let entry = fields[placement.region].entry(&was);
            let [a, b, c, level, x, y, z, offset] = entry.0.map(f64::from);
            let (point, normal) = (placement.motion.inverse() * probe, Vector::new(a, b, c));
            let height = normal.dot(&point.coords) - level;
            let sides = design.sides(placement.region, placement.part).into_iter();
            let depths =
                sides.map(|s| s.sign * design.cuts[s.cut].height(&(point - normal * height)));
            let depth = depths.fold(Vector::new(x, y, z).dot(&point.coords) - offset, f64::min);
            let share = ramp(depth).min(free);
            free -= share;
            areas[piece] += area * share;
            volume += area * share * height.hypot(objective.smoothing);
            journeys += area * share * (point - probe).norm().hypot(0.1);
            let approach =
                Shape::new(fields, design, placement).approach_by(entry, point, clearance);
            clearance = approach.map_or(clearance, |approach| approach.distance);
        }
        let radius = aims.max_gap / 2.0;
        penalties.push((GAP_WEIGHT * area * (room - radius).clamp(0.0, 1.0), clearance - radius));
    }
    let covered = areas.iter().sum::<f64>() + 1.0;
    penalties.push((COVERAGE_WEIGHT, aims.coverage - 100.0 * covered / probes.wanted));
    penalties.push((TRAVEL_WEIGHT, journeys / covered - aims.max_travel));
    penalties.extend(areas.iter().map(|&area| (AREA_WEIGHT, lack_of_area(area))));
    penalties.extend(design.cuts.iter().map(|cut| (BEVEL_WEIGHT, objective.bevel(cut).abs())));
    let penalty: f64 = penalties.iter().map(|(weight, x)| weight * x.max(0.0).powi(2) / 2.0).sum();
    let distance = (volume + objective.smoothing) / covered;
    1.0 + (distance / objective.smoothing).ln() + objective.stiffness * penalty
}

/// Random designs with 0 to 4 cuts. Each limit in turn is tight, so that no term hides another.
fn for_random_designs(check: impl Fn(&Objective<'_>, Design, &mut Rng)) {
    let (problem, loose) =
        (METOPIC.problem(), Limits { coverage: 0.0, max_gap: 99.0, max_travel: 99.0 });
    let model = Model::new(&problem, &Limits::new(90.0));
    for seed in 0..20 {
        let mut random = Rng::with_seed(seed);
        let moves = Moves::new(&problem, seed as usize % 5);
        let mut design = moves.exchanged(&moves.fresh(&mut random), &mut random);
        for placement in &mut design.placements {
            let shift = direction(&mut random) * 3.0;
            placement.motion *=
                calvaria_geometry::Motion::new(shift, direction(&mut random) * 0.08);
        }
        design.cuts.iter_mut().take(1).for_each(|cut| cut.offset += 27.0);
        let aims = [
            loose,
            Limits { coverage: 99.0, ..loose },
            Limits { max_gap: 4.0, ..loose },
            Limits { max_travel: 1.0, ..loose },
        ][seed as usize % 4];
        let objective =
            Objective { model: &model, grain: Grain::Coarse, aims, stiffness: 0.5, smoothing: 0.2 };
        check(&objective, design, &mut random);
    }
}

#[test]
fn the_vectorised_energy_is_the_plain_one() {
    for_random_designs(|objective, design, _| {
        let (slow, fast) =
            (energy_slowly(objective, &design, &design), objective.evaluate(design).energy);
        assert!((fast / slow - 1.0).abs() < 1e-3, "{fast} against {slow}");
    });
}

#[test]
fn the_gradient_is_the_slope_of_the_energy() {
    const STEP: f64 = 1e-5;
    for_random_designs(|objective, design, random| {
        let state = objective.evaluate(design);
        let (gradient, cuts) =
            (objective.expansion(&state).gradient, first_of_cut(&state.design, 0));
        for unknowns in [0..cuts, cuts..gradient.len()].into_iter().filter(|some| !some.is_empty())
        {
            let mut along = DVector::zeros(gradient.len());
            unknowns.clone().for_each(|unknown| along[unknown] = random.f64() - 0.5);
            along.normalize_mut();
            let at = |step: f64| {
                energy_slowly(
                    objective,
                    &objective.stepped(&state, &(&along * step)),
                    &state.design,
                )
            };
            let (measured, claimed) = ((at(STEP) - at(-STEP)) / (2.0 * STEP), gradient.dot(&along));
            let typical =
                gradient.rows_range(unknowns.clone()).norm() / (unknowns.len() as f64).sqrt();
            assert!((measured - claimed).abs() < 0.02 * typical, "{measured} against {claimed}");
        }
    });
}

#[test]
fn the_probes_have_the_area_to_cover() {
    let problem = METOPIC.problem();
    let area = problem.target.surface().mesh().area() - problem.forbidden.unwrap().area();
    for grain in Grain::ALL {
        let wanted = Probes::new(&problem, grain.probes()).wanted;
        assert!((wanted / area - 1.0).abs() < 3e-3, "{wanted} of {area} with {grain:?}");
    }
}
