//! The energy probe by probe, on every piece and in double precision.

use calvaria_audit::BESIDE;
use calvaria_geometry::{Point, Vector};
use calvaria_system::simd::WIDTH;

use crate::model::Objective;
use crate::model::cover::{SEED_AREA, TRAVEL_SMOOTHING};
use crate::model::field::Entry;
use crate::model::lattice::Block;
use crate::model::shape::Shape;
use crate::{Design, Limit};

pub(super) struct Plain<'a> {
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
    pub fn energy(objective: &'a Objective<'a>, design: &'a Design, frozen: &'a Design) -> f64 {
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
