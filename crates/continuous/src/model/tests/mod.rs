mod plain;

use calvaria_geometry::{Motion, Vector};
use calvaria_system::simd::Simd;
use fastrand::Rng;
use nalgebra::DVector;

use self::plain::Plain;
use super::shape::Shape;
use super::{Objective, Resolution, Tables};
use crate::search::moves::{Moves, direction};
use crate::tests::{Leash, METOPIC};
use crate::{Design, Limit, Limits, OwnLimit, Placement, Search};

/// Random designs with 0 to 4 cuts. Each limit in turn is tight, so that no term hides another.
fn for_random_designs(check: impl Fn(&Objective<'_>, Design, &mut Rng)) {
    let loose = crate::tests::limits(0.0, &[(Limit::Gap, 99.0), (Limit::Travel, 99.0)]);
    let mut search = Search::new(METOPIC.operation(), Limits::new(90.0));
    let leash: [&dyn OwnLimit; 1] = [&Leash(3.0)];
    search.limits.set(Limit::Step, 9.0);
    search.limits.set(Limit::VolumeGain, 0.0);
    let mut tables = Tables::new(&search);
    let tight = [
        (Limit::Coverage, 0.0),
        (Limit::Coverage, 99.0),
        (Limit::Gap, 4.0),
        (Limit::ForeheadGap, 2.0),
        (Limit::Travel, 1.0),
        (Limit::Turn, 3.0),
        (Limit::Own, 0.0),
        (Limit::VolumeGain, 8.0),
        (Limit::Step, 1.0),
        (Limit::EdgeMet, 100.0),
        (Limit::Trespass, 0.0),
    ];
    let mut checked = Vec::new();
    for (seed, &(limit, value)) in (0..4).flat_map(|_| &tight).enumerate() {
        let mut random = Rng::with_seed(seed as u64);
        search.options.cuts_per_region = random.usize(..=4);
        let mut search = search;
        if limit == Limit::Trespass {
            search.limits.set(Limit::Trims, 6.0);
            search.limits.set(Limit::Kerf, 1.0);
        }
        let moves = Moves::new(&search);
        let mut design = moves.exchanged(&moves.fresh(&mut random), &mut random);
        for placement in &mut design.placements {
            let shift = direction(&mut random) * 3.0;
            placement.motion *= Motion::new(shift, direction(&mut random) * 0.08);
        }
        design.cuts.iter_mut().take(1).for_each(|cut| cut.offset += 27.0);
        tables.own_limits = if limit == Limit::Own { &leash } else { &[] };
        let mut objective = Objective::new(&tables, Resolution::Coarse, &loose);
        if matches!(limit, Limit::Step | Limit::EdgeMet) {
            objective.aims.set(Limit::Step, 99.0);
            objective.aims.set(Limit::EdgeMet, 0.0);
        }
        objective.aims.set(limit, value);
        objective.stiffness = 0.5;
        // A field is narrow as seen from far under the bone, where the audit counts no cover either.
        let is_far = |placement: &Placement| {
            let shape = Shape::new(&tables.fields, &design, placement);
            objective.lattice.blocks.iter().any(|block| {
                let on = shape.project(block.points, f32::INFINITY);
                let mut near = (on.depth + objective.lattice.touch).positive_lanes();
                near.any(|lane| on.height.lane(lane).abs() > search.operation.target.reach())
            })
        };
        if !design.placements.iter().any(is_far) {
            println!("seed {seed}: {limit}");
            check(&objective, design, &mut random);
            checked.push(limit);
        }
    }
    assert!(tight.iter().all(|(limit, _)| checked.contains(limit)), "{checked:?}");
}

#[test]
fn the_vectorised_energy_is_the_plain_one() {
    for_random_designs(|objective, design, _| {
        let slow = Plain::energy(objective, &design, &design);
        let fast = objective.evaluate(design).energy;
        assert!((fast / slow - 1.0).abs() < 1e-3, "{fast} against {slow}");
    });
}

#[test]
fn the_gradient_is_the_slope_of_the_energy() {
    const STEP: f64 = 1e-5;
    for_random_designs(|objective, design, random| {
        let state = objective.evaluate(design);
        let gradient = objective.expansion(&state).gradient;
        let cuts = state.cover.design.unknowns().cut(0).first();
        for unknowns in [0..cuts, cuts..gradient.len()].into_iter().filter(|some| !some.is_empty())
        {
            let mut along = DVector::zeros(gradient.len());
            unknowns.clone().for_each(|unknown| along[unknown] = random.f64() - 0.5);
            along.normalize_mut();
            let at = |step: f64| {
                let stepped = objective.stepped(&state.cover, &(&along * step));
                Plain::energy(objective, &stepped, &state.cover.design)
            };
            let measured = (at(STEP) - at(-STEP)) / (2.0 * STEP);
            let claimed = gradient.dot(&along);
            let typical =
                gradient.rows_range(unknowns.clone()).norm() / (unknowns.len() as f64).sqrt();
            assert!((measured - claimed).abs() < 0.04 * typical, "{measured} against {claimed}");
        }
    });
}

#[test]
fn every_instruction_set_gives_the_same_bits() {
    let mut search = Search::new(METOPIC.operation(), Limits::new(99.0));
    search.limits.set(Limit::Travel, 1.0);
    search.limits.set(Limit::Step, 1.0);
    let mut random = Rng::with_seed(1);
    let moves = Moves::new(&search);
    let design = moves.exchanged(&moves.fresh(&mut random), &mut random);
    let mut tables = Tables::new(&search);
    let mut with = |simd| {
        tables.simd = simd;
        let objective = Objective::new(&tables, Resolution::Medium, &search.limits);
        let state = objective.evaluate(design.clone());
        let expansion = objective.expansion(&state);
        (state.energy, expansion.gradient, expansion.curvature)
    };
    let portable = with(Simd::PORTABLE);
    for simd in <Simd>::available() {
        assert!(with(simd) == portable, "{simd:?}");
    }
}

#[test]
fn the_probes_have_the_area_to_cover() {
    let operation = METOPIC.operation();
    let area = operation.target.surface().mesh().area() - operation.forbidden.unwrap().area();
    let tables = Tables::new(&Search::new(operation, Limits::new(90.0)));
    for resolution in Resolution::ALL {
        let wanted = tables.lattice(resolution).wanted;
        assert!((wanted / area - 1.0).abs() < 3e-3, "{wanted} of {area} with {resolution:?}");
    }
}

#[test]
fn a_polygon_has_about_the_offcut_of_the_mesh() {
    let mut search = Search::new(METOPIC.operation(), Limits::new(0.0));
    search.limits.set(Limit::Trims, 8.0);
    search.options.cuts_per_region = 0;
    let tables = Tables::new(&search);
    for seed in 0..4 {
        for trim in Moves::new(&search).fresh(&mut Rng::with_seed(seed)).cuts {
            let mesh = search.operation.regions[trim.region].split(&trim.plane().unwrap()).below;
            let beyond = super::field::HalfSpace::beside(&trim, -1.0, 0.0);
            let share = tables.polygons[trim.region].reach_into(&beyond, &tables.centre)
                / mesh.area().sqrt();
            assert!((0.8..1.1).contains(&share), "{share} of {}", mesh.area());
        }
    }
}

#[test]
fn a_pin_holds_the_audits_step_and_has_its_slope() {
    let mut search = Search::new(METOPIC.operation(), Limits::new(0.0));
    search.limits.set(Limit::Step, 1.0);
    let mut design = Design::unmoved(search.operation.regions.len(), &search.limits);
    design.placements[0].motion = Motion::new(Vector::new(0.0, 4.0, 2.0), Vector::x() * 0.02);
    let checked = search.check(&design);
    let joins = checked.carving.laid(|placed| search.operation.fixed.unwrap().joins(placed));
    let step = joins.largest().unwrap();
    let tables = Tables::new(&search);
    let free = Objective::new(&tables, Resolution::Medium, &search.limits);
    let mut pinned = Objective::new(&tables, Resolution::Medium, &search.limits);
    pinned.pins.push(super::Pin::new(step, &checked.design));
    let of_pin = |design: &Design| {
        pinned.evaluate(design.clone()).energy - free.evaluate(design.clone()).energy
    };
    let excess = pinned.aims.excess(Limit::Step, step.height);
    let expected = pinned.stiffness * pinned.tuning().step_weight * excess * excess / 2.0;
    assert!(excess > 1.0 && (of_pin(&design) / expected - 1.0).abs() < 1e-6);

    let gradient = |objective: &Objective<'_>| {
        objective.expansion(&objective.evaluate(design.clone())).gradient
    };
    let slope = gradient(&pinned) - gradient(&free);
    let nudged = free.stepped(&free.evaluate(design.clone()).cover, &(slope.normalize() * 1e-3));
    assert!(((of_pin(&nudged) - expected) / 1e-3 / slope.norm() - 1.0).abs() < 0.01);
}

#[test]
fn a_trim_goes_where_two_pieces_overlap() {
    let mut search = Search::new(METOPIC.operation(), Limits::new(0.0));
    search.limits.set(Limit::Trims, 1.0);
    let mut design = Design::unmoved(search.operation.regions.len(), &search.limits);
    design.placements.retain(|at| [1, 3].contains(&at.region));
    // The left back region is turned forwards, under the left front one.
    design.placements[1].motion = Motion::rotation(Vector::z() * -0.15);
    let tables = Tables::new(&search);
    let objective = Objective::new(&tables, Resolution::Medium, &search.limits);
    let trimmed = objective.trim(objective.evaluate(design.clone())).cover.design;
    let [before, after] = [&design, &trimmed].map(|design| search.check(design).audit);
    assert_eq!(after.trims, Some(1));
    assert!(before.overlap_area > 300.0 && after.overlap_area < 0.25 * before.overlap_area);
    assert!(before.coverage - after.coverage < 1.0);
}
