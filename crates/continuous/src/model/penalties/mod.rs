//! The penalties. Each is one function, which adds a spring wherever its aim is missed.

mod gap;
mod own;
pub(super) mod sawing;
mod steps;

use super::Objective;
use super::cover::Cover;
use super::springs::{Slope, Springs};

pub(super) type Penalty = fn(&Objective<'_>, &Cover<'_>, &mut Springs);

pub(super) const PENALTIES: [Penalty; 10] = [
    coverage,
    travel,
    gap::gaps,
    piece_areas,
    bevels,
    steps::fixed_edge,
    steps::between_pieces,
    sawing::overlaps,
    sawing::outlines,
    own::own_limits,
];

fn coverage(objective: &Objective<'_>, cover: &Cover<'_>, springs: &mut Springs) {
    let shortfall = objective.aims.coverage - cover.coverage;
    springs.add(objective.tuning().coverage_weight, shortfall, Slope::Coverage);
}

fn travel(objective: &Objective<'_>, cover: &Cover<'_>, springs: &mut Springs) {
    let excess = cover.travel - objective.aims.max_travel;
    springs.add(objective.tuning().travel_weight, excess, Slope::Travel);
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
            let lever =
                objective.tables.cut_lever(&cover.design, index, sign, centre.coords * sign);
            springs.add_with(tuning.bevel_weight, height.abs() - tuning.bevel, [lever]);
        }
    }
}
