//! Rays that left thin bone through a small hole, and last met its inner wall or the hole's edge.

use crate::dome::Dome;

/// A pit lies this far under its surroundings, as a share of the radius.
const DEPTH: f64 = 0.008;
/// It is no more than twice this many rays wide.
const RINGS: usize = 2;

/// What a fan of rays does about pits.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Pits {
    Kept,
    Filled,
}

/// Which rays end in a pit, given each radius and that of the smooth dome.
pub(super) fn find(dome: &Dome, radii: &[Option<f64>], smooth: &[f64]) -> Vec<bool> {
    let neighbours = dome.neighbours();
    let heights: Vec<f64> = (radii.iter().zip(smooth))
        .map(|(radius, smooth)| radius.map_or(f64::NEG_INFINITY, |radius| radius / smooth))
        .collect();
    // A morphological closing fills hollows, and keeps slopes and bosses.
    let mut closed = heights.clone();
    let picks: [fn(f64, f64) -> f64; 2] = [f64::max, f64::min];
    for pick in picks.into_iter().flat_map(|pick| [pick; RINGS]) {
        let around = |(vertex, others): (usize, &Vec<usize>)| {
            others.iter().map(|&other| closed[other]).fold(closed[vertex], pick)
        };
        closed = neighbours.iter().enumerate().map(around).collect();
    }
    heights
        .iter()
        .zip(closed)
        .map(|(&own, closed)| own.is_finite() && closed - own > DEPTH)
        .collect()
}
