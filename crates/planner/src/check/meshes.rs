//! Tests a plan whose pieces come as meshes.

use calvaria_anatomy::intake::PieceFiles;
use calvaria_audit::{Allowance, Bone, Sawn};
use calvaria_continuous::{Limit, OwnLimit, SMALLEST_PIECE};
use calvaria_formats::FileError;
use calvaria_geometry::{Bvh, Mesh, Motion, Point, Polyline};
use calvaria_kabsch::match_surfaces;
use rayon::prelude::*;

use super::Verdict;
use super::bent::carried;
use crate::sawing::offcuts;
use crate::staying::{Staying, left_of};
use crate::steps::GivenPiece;
use crate::{Limits, Named, Origin, PlanError, Prepared, Sawing};

/// A piece may differ from its moved copy by this, in mm, as after saving it with other triangles.
const RIGID: f64 = 0.2;
/// Two pieces may share this much bone, in mm², as along a cut that was drawn twice.
const SHARED: f64 = 25.0;
/// Edges this near each other, in mm, are the two sides of one cut.
const SAME_CUT: f64 = 0.05;
/// A saw that is oblique to the bone takes up to this many times its width.
const KERF_SLANT: f64 = 1.3;
/// What is left of the regions is drawn only from this area up, in mm².
const CRUMB: f64 = 1.0;

impl Prepared {
    pub(super) fn read_pieces(
        &self,
        files: &[PieceFiles],
        limits: &Limits,
    ) -> Result<Vec<GivenPiece>, PlanError> {
        let read = |files: &PieceFiles| {
            let piece = self.skull.read_piece(&self.heads.skull, files)?;
            let may_bend = limits.get(Limit::Strain).is_some() || self.brow.is_some();
            let placed =
                may_bend.then(|| carried(&piece.wall, &piece.before, &piece.after)).flatten();
            let given =
                |mesh, motion| GivenPiece { file: files.before.clone(), mesh, bent: None, motion };
            if let Some(placed) = placed {
                return Ok(given(piece.wall, Motion::identity()).bent_into(&placed));
            }
            let found = match_surfaces(&piece.before, &piece.after);
            let misfit = found.map_or(f64::INFINITY, |found| found.misfit);
            let Some(found) = found.filter(|_| misfit <= RIGID) else {
                let cause = format!(
                    "this piece is not moved rigidly: at best it is {misfit:.1} mm from a moved copy of {}; \
                     shift and turn it only, and trim both files alike; if it is bent, give --max-strain, \
                     and keep its triangles and their order",
                    files.before.display()
                );
                return Err(PlanError::Plan(FileError::new(&files.after, cause)));
            };
            Ok(given(piece.wall, found.motion))
        };
        // Collected first, so that the error is always that of the first bad piece.
        files.par_iter().map(read).collect::<Vec<_>>().into_iter().collect()
    }

    pub(crate) fn judge_meshes(
        &self,
        mut pieces: Vec<GivenPiece>,
        limits: &Limits,
        own_limits: &[&dyn OwnLimit],
    ) -> Result<Verdict, PlanError> {
        self.refuse_shared_bone(&pieces)?;
        let creases = self.creases(limits);
        pieces.iter_mut().for_each(|piece| piece.score(&creases));
        let kerf = limits.get(Limit::Kerf).unwrap_or_default();
        let sawing = self.sawing_round(&pieces, kerf);
        let length = sawing.cuts.iter().fold(0.0, |sum, cut| sum + cut.shape.length());
        let regions: Vec<usize> =
            pieces.iter().map(|piece| self.region_under(&piece.mesh)).collect();
        let mut by_region = vec![Vec::new(); self.meshes.len()];
        for (piece, &region) in pieces.iter().zip(&regions) {
            by_region[region].push(&piece.mesh);
        }
        let cuts_per_region = self.settings.cuts_per_region;
        let allowance = Allowance { kerf, cuts_per_region, smallest_piece: SMALLEST_PIECE };
        let sawn = Sawn { length, ..Sawn::of_pieces(&self.meshes, &by_region, allowance) };
        let surfaces: Vec<Bvh> = pieces.iter().map(|piece| Bvh::new(&piece.mesh)).collect();
        let placed = pieces.iter().zip(&surfaces).map(|(piece, surface)| Bone {
            surface,
            bent: piece.bent.as_ref(),
            motion: piece.motion,
        });
        let placed = Vec::from_iter(placed);
        let left = self.staying_beside(&pieces);
        let staying = left.as_ref().unwrap_or_else(|| self.staying());
        let operation = self.operation_beside(staying, limits);

        let audit = operation.audit(&placed, &sawn);
        let breaches = operation.breaches(&placed, &audit, &limits.audited(), own_limits);
        let pieces = pieces.iter().zip(regions).map(|(piece, region)| {
            self.piece(
                region,
                by_region[region].len() > 1,
                piece.mesh.clone(),
                piece.bent.clone(),
                piece.motion,
            )
        });
        let mut plan = self.assembled(pieces.collect(), audit, Origin::Meshes, sawing, limits);
        plan.fixed = staying.bone.mesh().clone();
        Ok(Verdict { plan, breaches, notices: Vec::new() })
    }

    /// Bone that a piece takes does not stay, whatever the settings say. `None` if it takes none.
    fn staying_beside(&self, pieces: &[GivenPiece]) -> Option<Staying> {
        let takes_fixed = |mesh: &&Mesh| self.vault().shared_area(mesh, &self.fixed) > SHARED;
        let taken: Vec<&Mesh> =
            pieces.iter().map(|piece| &piece.mesh).filter(takes_fixed).collect();
        let left = || left_of(self.vault(), &self.fixed, &taken);
        (!taken.is_empty()).then(|| Staying::new(self.vault().mesh(), &left(), self.brow))
    }

    fn refuse_shared_bone(&self, pieces: &[GivenPiece]) -> Result<(), PlanError> {
        for (index, piece) in pieces.iter().enumerate() {
            for earlier in &pieces[..index] {
                let shared = self.vault().shared_area(&piece.mesh, &earlier.mesh);
                if shared > SHARED {
                    let cause = format!(
                        "this piece shares bone with {}, about {shared:.0} mm²; cut them so that no bone is used twice",
                        earlier.file.display()
                    );
                    return Err(PlanError::Plan(FileError::new(&piece.file, cause)));
                }
            }
        }
        Ok(())
    }

    /// The region that gives most of a piece.
    fn region_under(&self, piece: &Mesh) -> usize {
        let shares: Vec<f64> =
            self.meshes.iter().map(|region| self.vault().overlap(piece, region)).collect();
        (0..shares.len()).max_by(|&a, &b| shares[a].total_cmp(&shares[b])).unwrap_or_default()
    }

    /// A piece's edge is a cut wherever it follows neither a region's outline nor an earlier piece.
    fn sawing_round(&self, pieces: &[GivenPiece], kerf: f64) -> Sawing {
        let mut sawn: Vec<Bvh> = self.meshes.iter().map(Bvh::of_outline).collect();
        let width = SAME_CUT + KERF_SLANT * kerf;
        let mut cuts = Vec::new();
        for (piece, number) in pieces.iter().zip(1..) {
            let is_new = |ends: &[Point; 2]| {
                let middle = ends[0].lerp(&ends[1], 0.5);
                sawn.iter().all(|line| line.closest_within(&middle, width).is_none())
            };
            let lines = piece.mesh.boundaries();
            let stretches = joined(lines.iter().flat_map(Polyline::segments).filter(is_new));
            let named = |shape| Named { name: format!("cut of piece {number}"), shape };
            cuts.extend(stretches.into_iter().map(named));
            sawn.push(Bvh::of_outline(&piece.mesh));
        }
        let taken: Vec<&Mesh> = pieces.iter().map(|piece| &piece.mesh).collect();
        let mut left =
            self.vault().without(&Mesh::merged(&self.meshes), &taken, width).components();
        left.retain(|bone| bone.area() >= CRUMB);
        Sawing { unused: offcuts(&left), cuts, trims: Vec::new() }
    }
}

/// Joins each segment to the last, if it begins where that ends.
fn joined(segments: impl Iterator<Item = [Point; 2]>) -> Vec<Polyline> {
    let mut lines: Vec<Polyline> = Vec::new();
    for [from, to] in segments {
        match lines.last_mut() {
            Some(line) if line.points.last() == Some(&from) => line.points.push(to),
            _ => lines.push(Polyline { points: vec![from, to], closed: false }),
        }
    }
    lines
}
