//! Keeps a symmetric design so through a descent.

use calvaria_geometry::{Point, Vector};

use super::Objective;
use super::cover::Cover;
use super::tables::CUT_ARM;
use crate::Design;
use crate::descent::Expansion;
use crate::design::Side;
use crate::mirror::{centred, mirrored, mirrored_motion};

/// Far stiffer than anything in the energy, so that a step is the best of the symmetric ones.
const TIE: f64 = 100.0;

impl Objective<'_> {
    /// Ties each piece and cut to its twin, at three points.
    pub(super) fn tie_twins(&self, cover: &Cover<'_>, expansion: &mut Expansion) {
        let Some(mirror) = &self.tables.mirror else { return };
        let design = &cover.design;
        let axes = [Vector::x(), Vector::y(), Vector::z()];
        for (piece, pivot) in cover.pivots.iter().enumerate() {
            let Some(twin) = mirror.piece(design, piece).filter(|&twin| twin <= piece) else {
                continue;
            };
            for point in axes.map(|axis| pivot.centre + axis * pivot.radius) {
                for direction in axes {
                    let image = Point::from(mirrored(point.coords));
                    let own = pivot.levers(&point, direction);
                    let twins = cover.pivots[twin].levers(&image, -mirrored(direction));
                    expansion.add_spring(TIE, 0.0, [own, twins].as_flattened());
                }
            }
        }
        for (index, cut) in design.cuts.iter().enumerate() {
            let Some(twin) = mirror.side(design, Side { cut: index, sign: 1.0 }) else { continue };
            let hinge = self.tables.hinge(cut).coords;
            for point in axes.map(|axis| hinge + axis * CUT_ARM).into_iter().chain([hinge]) {
                let own = cover.cut_lever(index, 1.0, point);
                let twins = cover.cut_lever(twin.cut, -twin.sign, mirrored(point) * -twin.sign);
                expansion.add_spring(TIE, 0.0, &[own, twins]);
            }
        }
    }

    /// The ties hold only to first order, so each twin of `before` is made exact again.
    pub(super) fn restore_twins(&self, before: &Design, after: &mut Design) {
        let Some(mirror) = &self.tables.mirror else { return };
        for piece in 0..after.placements.len() {
            let Some(twin) = mirror.piece(before, piece).filter(|&twin| twin <= piece) else {
                continue;
            };
            let leader = after.placements[twin];
            after.placements[piece].motion = match twin == piece {
                true => centred(&leader.motion, &self.tables.middles[leader.region]),
                false => mirrored_motion(&leader.motion),
            };
        }
        for index in 0..after.cuts.len() {
            match mirror.side(before, Side { cut: index, sign: 1.0 }) {
                Some(twin) if twin.cut == index => after.cuts[index] = before.cuts[index],
                Some(twin) if twin.cut < index => {
                    let leader = after.cuts[twin.cut];
                    after.cuts[index].normal = (mirrored(leader.normal()) * twin.sign).into();
                    after.cuts[index].offset = leader.offset * twin.sign;
                }
                _ => {}
            }
        }
    }
}
