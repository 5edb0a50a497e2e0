//! Tests a plan whose pieces are carved by planes.

use calvaria_continuous::{Bend, Carved, Design, Placement, SMALLEST_PIECE};

use super::Verdict;
use crate::steps::GivenPiece;
use crate::{Limits, PlanError, Prepared};

/// In mm.
const MOST_KERF: f64 = 5.0;
/// No bend moves bone this far, in mm, and no kerf lies this many degrees from the front or folds by as many.
const FURTHEST_BEND: f64 = 100.0;
const RIGHT_ANGLE: f64 = 90.0;

impl Prepared {
    pub(super) fn judge_design(
        &self,
        design: &Design,
        limits: &Limits,
    ) -> Result<Verdict, PlanError> {
        self.validate_design(design)?;
        let carving = self.carve(design, limits);
        let checked = self.operation(limits).judge(design, carving, &limits.audited(), &[]);
        let is_lost = |placement: &Placement| !checked.design.placements.contains(placement);
        let lost = design.placements.iter().zip(1..).filter(|(placement, _)| is_lost(placement));
        let notices = lost.map(|(_, number)| {
            format!(
                "piece {number} is left out, and later pieces move up: trimming where it is put \
                 leaves it under {SMALLEST_PIECE} mm²"
            )
        });
        let notices = notices.collect();
        let breaches = checked.breaches.clone();
        Ok(Verdict { plan: self.carved_plan(checked, limits), breaches, notices })
    }

    /// The pieces as they are trimmed under `limits`, for judging under others that trim otherwise.
    pub(crate) fn carved_pieces(
        &self,
        design: &Design,
        limits: &Limits,
    ) -> Result<Vec<GivenPiece>, PlanError> {
        self.validate_design(design)?;
        let pieces = self.carve(design, limits).pieces.into_iter();
        Ok(pieces
            .map(|Carved { placement, mesh, bent }| GivenPiece {
                bent,
                ..GivenPiece::unnamed(mesh, placement.motion)
            })
            .collect())
    }

    /// Carving passes over what names no bone, but here that is someone's slip.
    pub(crate) fn validate_design(&self, design: &Design) -> Result<(), PlanError> {
        let refuse = |cause: String| Err(PlanError::Setting(cause));
        if !(0.0..=MOST_KERF).contains(&design.kerf) {
            return refuse(format!(
                "its `kerf` is {}; give one from 0 to {MOST_KERF}",
                design.kerf
            ));
        }
        if self.brow.is_none() && !design.creases.is_empty() {
            return refuse("it has `kerfs`, but no bandeau; take them out".into());
        } else if design
            .creases
            .iter()
            .any(|crease| crease.bearing.abs().max(crease.angle.abs()) >= RIGHT_ANGLE)
        {
            return refuse(format!(
                "the `bearing` and the `angle` of a kerf must be within {RIGHT_ANGLE}°"
            ));
        }
        let last_region = self.meshes.len() - 1;
        for (index, cut) in design.cuts.iter().enumerate() {
            let number = index + 1;
            // A trim follows all cuts, wherever it is listed.
            let is_before = |other: &usize| *other < index || !cut.role.is_cut();
            let made = design.cuts_of(cut.region).into_iter().filter(is_before).count();
            if cut.region > last_region {
                return refuse(format!(
                    "cut {number} is of region {}; give one from 0 to {last_region}",
                    cut.region
                ));
            } else if cut.part > made {
                return refuse(format!(
                    "cut {number} divides part {}, which no earlier cut has made; give one from 0 to {made}",
                    cut.part
                ));
            }
        }
        let parts = self.operation(&Limits::default()).parts(design);
        for (index, placement) in design.placements.iter().enumerate() {
            let Placement { region, part, .. } = *placement;
            let number = index + 1;
            let Some(parts) = parts.get(region) else {
                return refuse(format!(
                    "piece {number} is of region {region}; give one from 0 to {last_region}"
                ));
            };
            let Some(bone) = parts.get(part) else {
                return refuse(format!(
                    "piece {number} is part {part} of its region; give one from 0 to {}, or add a cut",
                    parts.len() - 1
                ));
            };
            let is_sound = |bend: &Bend| {
                bone.vertices()
                    .iter()
                    .all(|point| (bend.apply(point) - point).norm() < FURTHEST_BEND)
            };
            if !design.bend_of(placement).is_none_or(is_sound) {
                return refuse(format!(
                    "the bend of piece {number} makes no sense; undo the edit, or take it out of `bends`"
                ));
            }
            let is_same = |other: &Placement| other.region == region && other.part == part;
            if let Some(earlier) = design.placements[..index].iter().position(is_same) {
                return refuse(format!(
                    "pieces {} and {number} are the same bone; take one out",
                    earlier + 1
                ));
            } else if bone.area() < SMALLEST_PIECE {
                return refuse(format!(
                    "the cuts of region {region} leave piece {number} with {:.0} mm² of bone, and \
                     a piece needs {SMALLEST_PIECE}; move the cut back across the bone, or take the piece out",
                    bone.area().abs()
                ));
            }
        }
        Ok(())
    }
}
