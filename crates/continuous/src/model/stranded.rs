//! Bone that trims part from the rest of its piece. The energy counts it as cover, but it is lost.

use calvaria_geometry::Vector;
use calvaria_system::simd::WIDTH;

use super::Objective;
use super::cover::Cover;
use crate::Design;

/// Probes of one piece are joined if they are within this many spacings.
const NEIGHBOURLY: f64 = 1.6;

impl Objective<'_> {
    /// The points of coverage that lie outside the largest connected part of each piece.
    pub fn stranded(&self, cover: &Cover<'_>) -> f64 {
        let lost: usize = self.stranded_probes(cover).into_iter().sum();
        100.0 * lost as f64 * self.lattice.spacing.powi(2) / self.lattice.wanted
    }

    /// The design with the piece that loses most in this way laid first, where none can trim it.
    pub fn unstranded(&self, cover: &Cover<'_>) -> Option<Design> {
        let lost = self.stranded_probes(cover);
        let worst =
            (1..lost.len()).filter(|&piece| lost[piece] > 0).max_by_key(|&piece| lost[piece])?;
        let mut design = cover.design.clone();
        design.placements[..=worst].rotate_right(1);
        Some(design)
    }

    /// For each piece.
    fn stranded_probes(&self, cover: &Cover<'_>) -> Vec<usize> {
        let lattice = self.lattice;
        let mut pieces = vec![Vec::new(); cover.shapes.len()];
        for contact in &cover.contacts {
            let block = &lattice.blocks[contact.block];
            let own = (0..WIDTH).filter(|&lane| contact.kept.0[lane] > 0.5 * block.area.0[lane]);
            pieces[contact.piece].extend(own.map(|lane| block.points.lane(lane)));
        }
        let reach = NEIGHBOURLY * lattice.spacing;
        pieces.into_iter().map(|own| own.len() - largest_group(own, reach)).collect()
    }
}

fn largest_group(mut points: Vec<Vector>, reach: f64) -> usize {
    let mut largest = 0;
    while let Some(first) = points.pop() {
        let mut open = vec![first];
        let mut size = 0;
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
