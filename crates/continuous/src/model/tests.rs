use calvaria_audit::BESIDE;
use calvaria_geometry::{Motion, Point, Vector};
use calvaria_system::simd::{Simd, WIDTH};
use fastrand::Rng;
use nalgebra::DVector;

use super::cover::{SEED_AREA, TRAVEL_SMOOTHING};
use super::field::Entry;
use super::lattice::Block;
use super::shape::Shape;
use super::{Objective, Resolution, Tables};
use crate::search::moves::{Moves, direction};
use crate::tests::{Leash, METOPIC};
use crate::{Design, Limit, Limits, OwnLimit, Placement, Search};

/// The energy probe by probe, on every piece and in double precision.
struct Plain<'a> {
    objective: &'a Objective<'a>,
    design: &'a Design,
    /// Each probe keeps the entries that it has under this design, since between entries the
    /// energy jumps a little.
    frozen: &'a Design,
    areas: Vec<f64>,
    distance: f64,
    travel: f64,
    sunk: f64,
    penalty: f64,
}

#[derive(Clone, Copy)]
struct Dropped {
    entry: Entry,
    point: Point,
    foot: Point,
    height: f64,
    depth: f64,
    inward: Vector,
}

fn ramp(depth: f64, width: f64) -> f64 {
    let t = (depth / width + 0.5).clamp(0.0, 1.0);
    t * t * (3.0 - 2.0 * t)
}

impl<'a> Plain<'a> {
    fn energy(objective: &'a Objective<'a>, design: &'a Design, frozen: &'a Design) -> f64 {
        let areas = vec![0.0; design.placements.len()];
        let mut plain = Self {
            objective,
            design,
            frozen,
            areas,
            distance: 0.0,
            travel: 0.0,
            sunk: 0.0,
            penalty: 0.0,
        };
        for block in &objective.lattice.blocks {
            (0..WIDTH).for_each(|lane| plain.add_probe(block, lane));
        }
        plain.add_fixed_edge();
        let tuning = objective.tuning();
        let aims = objective.aims;
        let covered = plain.areas.iter().sum::<f64>() + SEED_AREA;
        let coverage = 100.0 * covered / objective.lattice.wanted;
        plain.penalise(tuning.coverage_weight, aims.coverage - coverage);
        plain.penalise(tuning.travel_weight, aims.excess(Limit::Travel, plain.travel / covered));
        let room = objective.tables.room.unwrap();
        let lost = plain.sunk / covered * objective.lattice.wanted / room.percent;
        plain.penalise(
            tuning.volume_weight,
            aims.excess(Limit::VolumeGain, room.gain_on_ideal - lost),
        );
        for placement in &design.placements {
            let turn = placement.motion.rotation.angle().to_degrees();
            plain.penalise(tuning.turn_weight, aims.excess(Limit::Turn, turn));
        }
        for area in plain.areas.clone() {
            plain.penalise(tuning.area_weight, tuning.piece_area - area);
        }
        for cut in &design.cuts {
            plain.penalise(
                tuning.bevel_weight,
                cut.height(&objective.tables.centre).abs() - tuning.bevel,
            );
        }
        let distance = (plain.distance + objective.smoothing) / covered;
        1.0 + (distance / objective.smoothing).ln() + objective.stiffness * plain.penalty
    }

    fn penalise(&mut self, weight: f64, excess: f64) {
        self.penalty += weight * excess.max(0.0).powi(2) / 2.0;
    }

    /// A probe, dropped onto one piece.
    fn drop_onto(&self, piece: usize, probe: &Point) -> Dropped {
        let placement = &self.design.placements[piece];
        let was = self.frozen.placements[piece].motion.inverse() * probe;
        let entry = *self.objective.tables.fields[placement.region].entry(&was);
        let point = placement.motion.inverse() * probe;
        let normal = entry.above().normal;
        let height = entry.above().depth(&point);
        let foot = point - normal * height;
        let mut depth = entry.inside().depth(&point);
        let mut inward = entry.inside().normal;
        for side in self.design.sides(placement.region, placement.part) {
            let behind =
                side.sign * self.design.cuts[side.cut].height(&foot) - self.design.kerf / 2.0;
            if behind < depth {
                depth = behind;
                // The gradient leaves out that an edge turns with its cut.
                inward = self.frozen.cuts[side.cut].normal() * side.sign;
            }
        }
        Dropped { entry, point, foot, height, depth, inward: inward - normal * normal.dot(&inward) }
    }

    fn add_fixed_edge(&mut self) {
        let objective = self.objective;
        let tuning = objective.tuning();
        let Some(aim) = objective.aims.get(Limit::Step) else { return };
        let border = &objective.lattice.border;
        let mut met = 0.0;
        for (block, lane) in
            border.blocks.iter().flat_map(|block| (0..WIDTH).map(move |lane| (block, lane)))
        {
            let length = block.length.lane(lane);
            let mut meets = 0.0;
            let pieces = 0..self.design.placements.len();
            let dropped =
                pieces.map(|piece| self.drop_onto(piece, &block.points.lane(lane).into()));
            let dropped: Vec<Dropped> = dropped.collect();
            let gaps = dropped.iter().map(|on| -on.depth / on.inward.norm().max(0.5));
            let nearest = gaps
                .fold(objective.tables.margin - tuning.facing - tuning.step_fade, f64::min)
                .max(0.0);
            for (on, placement) in dropped.iter().zip(&self.design.placements) {
                let steepness = on.inward.norm().max(0.5);
                let gap = -on.depth / steepness;
                let way = on.point - (on.foot + on.inward / steepness * gap.max(0.0));
                let beside = ramp(
                    BESIDE + tuning.step_reach + tuning.step_fade / 2.0 - gap,
                    tuning.step_fade,
                );
                let fixed_normal = placement.motion.inverse() * block.normals.lane(lane);
                let own_normal = on.entry.above().normal;
                let facing = ramp(nearest + tuning.facing - gap, tuning.step_fade) * (1.0 - beside);
                let mean_normal = (own_normal + fixed_normal) / 2.0;
                for (normal, share) in
                    [(own_normal, beside), (fixed_normal, beside), (mean_normal, facing)]
                {
                    self.penalise(
                        tuning.step_weight * length,
                        share * (way.dot(&normal).abs() - aim),
                    );
                }
                meets += ramp(
                    BESIDE - tuning.step_reach - gap,
                    tuning.step_fade.max(objective.lattice.blur.into()),
                );
            }
            met += length * meets.min(1.0);
        }
        let wanted = objective.aims.get(Limit::EdgeMet).unwrap();
        self.penalise(tuning.retreat_weight, wanted - 100.0 * met / border.length);
    }

    fn add_seams(&mut self, dropped: &[Dropped], area: f64) {
        let tuning = self.objective.tuning();
        let Some(aim) = self.objective.aims.get(Limit::Step) else { return };
        let touch = f64::from(self.objective.lattice.touch);
        let near = |on: &Dropped| ramp(on.depth + touch - tuning.step_fade / 2.0, tuning.step_fade);
        for (index, later) in dropped.iter().enumerate() {
            for earlier in &dropped[..index] {
                let excess = (earlier.height - later.height).abs() - aim;
                self.penalise(
                    tuning.step_weight * area / BESIDE,
                    near(earlier) * near(later) * excess,
                );
            }
        }
    }

    fn add_overlaps(&mut self, dropped: &[Dropped], room: f64, area: f64) {
        let Some(clearance) = self.objective.clearance() else { return };
        let touch = f64::from(self.objective.lattice.touch);
        let depths: Vec<f64> = dropped.iter().map(|on| on.depth).chain([-room]).collect();
        let mut pairs = Vec::new();
        for (index, &later) in depths.iter().enumerate() {
            pairs.extend(depths[..index].iter().map(|&earlier| [earlier, later]));
        }
        let placed = dropped.iter().zip(&self.design.placements);
        pairs.extend(placed.map(|(on, at)| [on.depth, -(at.motion * on.foot).z]));
        for [earlier, later] in pairs {
            let near = ramp(earlier + touch / 2.0, touch) * ramp(later + touch / 2.0, touch);
            let weight = self.objective.tuning().overlap_weight * area / touch;
            self.penalise(weight, near * (earlier + later + clearance));
        }
    }

    fn add_probe(&mut self, block: &Block, lane: usize) {
        let Self { objective, design, .. } = *self;
        let tables = objective.tables;
        let probe = Point::from(block.points.lane(lane));
        let area = block.area.lane(lane);
        let room = block.room.lane(lane);
        let blur = objective.lattice.blur.into();
        let mut free = ramp(room, blur);
        let mut clearance = tables.margin;
        let dropped: Vec<Dropped> =
            (0..design.placements.len()).map(|piece| self.drop_onto(piece, &probe)).collect();
        self.add_seams(&dropped, area * free);
        self.add_overlaps(&dropped, room, area);
        for (piece, placement) in design.placements.iter().enumerate() {
            let Dropped { entry, point, foot, height, depth, .. } = dropped[piece];
            let inside = ramp(depth, blur);
            let share = inside.min(free);
            free -= share;
            self.areas[piece] += area * share;
            self.distance += area * share * (height + objective.lift()).hypot(objective.smoothing);
            self.sunk += area * share * height;
            self.travel += area * share * (point - probe).norm().hypot(TRAVEL_SMOOTHING.into());
            for limit in tables.own_limits {
                let aim = objective.aims.get(Limit::Own).unwrap();
                let excess = limit.excess(&foot, &(placement.motion * foot)) - aim;
                self.penalise(objective.tuning().own_weight * area, inside * excess);
            }
            let shape = Shape::new(&tables.fields, design, placement);
            let approach = shape.approach_by(&entry, point, clearance);
            clearance = approach.map_or(clearance, |approach| approach.distance);
        }
        let is_forehead = probe.y >= objective.lattice.forehead.into();
        let on_forehead = objective.aims.get(Limit::ForeheadGap).filter(|_| is_forehead);
        let radius = on_forehead.or(objective.aims.get(Limit::Gap)).unwrap() / 2.0;
        let weight = objective.tuning().gap_weight * area * (room - radius).clamp(0.0, 1.0);
        self.penalise(weight, clearance - radius);
    }
}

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
                let on = shape.project(block.points);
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
    let joins = checked.laid(|placed| search.operation.fixed.unwrap().joins(placed));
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
