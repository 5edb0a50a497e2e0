//! A plan for people: pictures, the page, and the figures in words.

mod page;
mod picture;
mod words;

use std::collections::BTreeSet;

use calvaria_geometry::{Mesh, Polyline};
use calvaria_intake::MeshSource;
use calvaria_ip_model::RegionId;

pub use picture::Picture;

use crate::{PlacedPiece, PlanError, Prepared, Summary};

pub(crate) const DISCLAIMER: &str = "Research software, not a medical device.";

/// The meshes that a summary speaks of, where the bone was.
pub(crate) struct Cast<'a> {
    pub placed: Vec<(&'a PlacedPiece, &'a Mesh)>,
    /// Bone that is not put back, with the name of its region.
    pub unused: Vec<(&'a str, &'a Mesh)>,
    /// The lines of the cuts that are made, with the name of their region.
    pub cuts: Vec<(&'a str, &'a Polyline)>,
}

impl<'a> Cast<'a> {
    pub fn new(prepared: &'a Prepared, summary: &'a Summary) -> Result<Self, PlanError> {
        let bones = prepared.problem.pieces();
        let mut cast = Self { placed: Vec::new(), unused: Vec::new(), cuts: Vec::new() };
        for piece in &summary.pieces {
            let bone = bones.get(piece.piece.index()).filter(|bone| {
                (bone.region(), bone.cut()) == (piece.region, piece.cut)
                    && (bone.area() - piece.area).abs() <= 1e-6 * piece.area
            });
            cast.placed.push((piece, bone.ok_or(PlanError::Mismatch("stored plan"))?.mesh()));
        }
        let placed: BTreeSet<usize> = summary.pieces.iter().map(|p| p.piece.index()).collect();
        for (id, region) in (0..).map(RegionId).zip(&prepared.regions.regions) {
            let name = region.name.as_str();
            match summary.pieces.iter().find(|piece| piece.region == id).map(|piece| piece.cut) {
                None => cast.unused.push((name, &region.mesh)),
                Some(None) => {}
                Some(Some(cut)) => {
                    cast.cuts.extend(prepared.problem.cut_lines(cut).iter().map(|l| (name, l)));
                    let left = (bones.iter().enumerate())
                        .filter(|(index, bone)| bone.cut() == Some(cut) && !placed.contains(index));
                    cast.unused.extend(left.map(|(_, bone)| (name, bone.mesh())));
                }
            }
        }
        Ok(cast)
    }
}

impl Prepared {
    /// Names files without their folders, which can hold a patient's name.
    pub(crate) fn title(&self) -> String {
        let name = |source: &MeshSource| match source {
            MeshSource::File(path) => path.file_name().unwrap_or_default().display().to_string(),
            _ => source.to_string(),
        };
        format!("{} on {}", name(&self.heads.skull.mesh), name(&self.heads.ideal.mesh))
    }

    /// How far each vertex lies from the ideal.
    fn distances(&self, mesh: &Mesh) -> Vec<f64> {
        mesh.vertices().iter().map(|vertex| self.target().distance(vertex)).collect()
    }
}
