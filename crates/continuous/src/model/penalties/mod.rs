//! The penalties. Each is one function, which adds a spring wherever its aim is missed.

mod bandeau;
mod gap;
mod inward;
mod own;
pub(super) mod pins;
pub(super) mod sawing;
mod steps;

use super::Objective;
use super::cover::Cover;
use super::springs::{Slope, Springs};
use crate::Limit;
use crate::unknowns::Lever;

pub(super) type Penalty = fn(&Objective<'_>, &Cover<'_>, &mut Springs);

pub(super) const PENALTIES: [Penalty; 16] = [
    coverage,
    travel,
    turns,
    volume,
    gap::gaps,
    piece_areas,
    bevels,
    steps::fixed_edge,
    steps::between_pieces,
    pins::pins,
    sawing::overlaps,
    sawing::overhangs,
    sawing::outlines,
    inward::inward,
    bandeau::midline,
    own::own_limits,
];

fn coverage(objective: &Objective<'_>, cover: &Cover<'_>, springs: &mut Springs) {
    let shortfall = objective.aims.coverage - cover.coverage;
    springs.add(objective.tuning().coverage_weight, shortfall, Slope::Coverage);
}

fn travel(objective: &Objective<'_>, cover: &Cover<'_>, springs: &mut Springs) {
    let excess = objective.aims.excess(Limit::Travel, cover.travel);
    springs.add(objective.tuning().travel_weight, excess, Slope::Travel);
}

fn volume(objective: &Objective<'_>, cover: &Cover<'_>, springs: &mut Springs) {
    let Some(gain) = cover.volume_gain else { return };
    let shortfall = objective.aims.excess(Limit::VolumeGain, gain);
    springs.add(objective.tuning().volume_weight, shortfall, Slope::Volume);
}

fn turns(objective: &Objective<'_>, cover: &Cover<'_>, springs: &mut Springs) {
    for (placement, pivot) in cover.design.placements.iter().zip(&cover.pivots) {
        let Some((axis, angle)) = placement.motion.rotation.axis_angle() else { continue };
        let excess = objective.aims.excess(Limit::Turn, angle.to_degrees());
        // The unknowns turn the probes over the bone, so the bone turns the other way.
        let rate = -axis.into_inner() * pivot.radius.recip().to_degrees();
        let lever = Lever { unknowns: pivot.turn, rate };
        springs.add_with(objective.tuning().turn_weight, excess, [lever]);
    }
}

fn piece_areas(objective: &Objective<'_>, cover: &Cover<'_>, springs: &mut Springs) {
    let tuning = objective.tuning();
    for (piece, area) in cover.areas.iter().enumerate() {
        springs.add(tuning.area_weight, tuning.piece_area - area, Slope::Area(piece));
    }
}

/// Keeps each cut's plane near the skull's centre, so that it crosses the bone squarely.
fn bevels(objective: &Objective<'_>, cover: &Cover<'_>, springs: &mut Springs) {
    let tuning = objective.tuning();
    let centre = objective.tables.centre;
    for (index, cut) in cover.design.cuts.iter().enumerate() {
        let height = cut.height(&centre);
        if height.abs() > tuning.bevel {
            let sign = height.signum();
            let lever = cover.cut_lever(index, sign, centre.coords * sign);
            springs.add_with(tuning.bevel_weight, height.abs() - tuning.bevel, [lever]);
        }
    }
}
