//! Bone that trims part from the rest of its piece. The energy counts it as cover, but it is lost.

use calvaria_geometry::Vector;

use super::Objective;
use super::cover::State;
use super::lanes::WIDTH;

/// Probes of one piece are joined if they are within this many spacings.
const NEIGHBOURLY: f64 = 1.6;

impl Objective<'_> {
    /// The points of coverage that lie outside the largest connected part of each piece.
    pub fn stranded(&self, state: &State<'_>) -> f64 {
        let probes = self.probes();
        let mut pieces = vec![Vec::new(); state.shapes.len()];
        for touch in &state.touches {
            let block = &probes.blocks[touch.block];
            let own = (0..WIDTH).filter(|&lane| touch.kept.0[lane] > 0.5 * block.area.0[lane]);
            pieces[touch.piece].extend(own.map(|lane| block.points.lane(lane)));
        }
        let reach = NEIGHBOURLY * probes.spacing;
        let lost: usize = pieces.into_iter().map(|own| own.len() - largest_group(own, reach)).sum();
        100.0 * lost as f64 * probes.spacing.powi(2) / probes.wanted
    }
}

fn largest_group(mut points: Vec<Vector>, reach: f64) -> usize {
    let mut largest = 0;
    while let Some(first) = points.pop() {
        let (mut open, mut size) = (vec![first], 0);
        while let Some(point) = open.pop() {
            size += 1;
            open.extend(
                points.extract_if(.., |other| (*other - point).norm_squared() < reach * reach),
            );
        }
        largest = largest.max(size);
    }
    largest
}
