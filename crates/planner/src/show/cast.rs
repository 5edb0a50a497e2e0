//! The meshes that a summary speaks of, made again from the regions.

use std::collections::BTreeSet;

use calvaria_continuous::{Cut, Design, Placement};
use calvaria_geometry::{Mesh, Polyline};
use calvaria_ip_model::RegionId;

use crate::{PlacedPiece, PlanError, Prepared, Summary};

const MISMATCH: PlanError = PlanError::Mismatch("stored plan");

/// All of it lies where the bone was.
#[derive(Default)]
pub(crate) struct Cast<'a> {
    pub placed: Vec<(&'a PlacedPiece, Mesh)>,
    /// Bone that is not put back, with a name: its region's, if it has but one.
    pub unused: Vec<(&'a str, Mesh)>,
    /// The lines of the cuts that are made, with the name of their region.
    pub cuts: Vec<(&'a str, Polyline)>,
    /// The lines of the trims, with the number of their piece.
    pub trims: Vec<(usize, Polyline)>,
}

impl<'a> Cast<'a> {
    pub fn new(prepared: &'a Prepared, summary: &'a Summary) -> Result<Self, PlanError> {
        let cast = match &summary.continuous {
            Some(continuous) => Self::carved(prepared, summary, &continuous.cuts),
            None => Self::chosen(prepared, summary).ok_or(MISMATCH)?,
        };
        let fits = |(piece, mesh): &(&PlacedPiece, Mesh)| {
            (mesh.area() - piece.area).abs() <= 1e-6 * piece.area
        };
        let is_whole = cast.placed.len() == summary.pieces.len() && cast.placed.iter().all(fits);
        if is_whole { Ok(cast) } else { Err(MISMATCH) }
    }

    fn carved(prepared: &'a Prepared, summary: &'a Summary, cuts: &[Cut]) -> Self {
        let placements = summary.pieces.iter().filter_map(|piece| {
            Some(Placement::new(piece.region.index(), piece.part?, piece.refined_motion))
        });
        let design = Design::new(cuts.to_vec(), placements.collect());
        let carving = prepared.on_the_bone(summary.limits.sinus).carve(&design);
        let name = |region: usize| prepared.regions.regions[region].name.as_str();
        // They come by the dozen, so they are shown as one.
        let offcuts = Mesh::merged(&carving.offcuts);
        let meshes = carving.pieces.into_iter().map(|(_, mesh)| mesh);
        Self {
            placed: summary.pieces.iter().zip(meshes).collect(),
            unused: Vec::from_iter((!carving.offcuts.is_empty()).then_some(("offcuts", offcuts))),
            cuts: carving.cuts.into_iter().map(|(region, line)| (name(region), line)).collect(),
            trims: carving.trims.into_iter().map(|(piece, line)| (piece + 1, line)).collect(),
        }
    }

    fn chosen(prepared: &'a Prepared, summary: &'a Summary) -> Option<Self> {
        let bones = prepared.problem.pieces();
        let mut cast = Self::default();
        for piece in &summary.pieces {
            let bone = bones.get(piece.piece.index());
            let bone =
                bone.filter(|bone| (bone.region(), bone.cut()) == (piece.region, piece.cut))?;
            cast.placed.push((piece, bone.mesh().clone()));
        }
        let placed: BTreeSet<usize> = summary.pieces.iter().map(|p| p.piece.index()).collect();
        for (id, region) in (0..).map(RegionId).zip(&prepared.regions.regions) {
            let name = region.name.as_str();
            match summary.pieces.iter().find(|piece| piece.region == id).map(|piece| piece.cut) {
                None => cast.unused.push((name, region.mesh.clone())),
                Some(None) => {}
                Some(Some(cut)) => {
                    let lines = prepared.problem.cut_lines(cut).iter();
                    cast.cuts.extend(lines.map(|line| (name, line.clone())));
                    let left = (bones.iter().enumerate())
                        .filter(|(index, bone)| bone.cut() == Some(cut) && !placed.contains(index));
                    cast.unused.extend(left.map(|(_, bone)| (name, bone.mesh().clone())));
                }
            }
        }
        Some(cast)
    }
}
