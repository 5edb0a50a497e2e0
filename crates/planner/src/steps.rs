//! What an earlier plan does to a skull, in the head frame, before any of it is measured.

use std::path::PathBuf;

use calvaria_audit::Bent;
use calvaria_continuous::Design;
use calvaria_geometry::{Mesh, Motion};
use calvaria_ip_model::{CutId, PieceId, PlacementId, RegionId};

use crate::{Chosen, Origin, PlacedPiece, Plan, Prepared};

pub(crate) enum Steps {
    Placements(Vec<ListedPiece>),
    Design(Design),
    Meshes(Vec<GivenPiece>),
}

/// A piece of the integer program, and where it goes.
pub(crate) struct ListedPiece {
    pub region: RegionId,
    pub cut: Option<CutId>,
    /// Which of the cut's pieces. Without it, the area tells.
    pub part: Option<usize>,
    pub area: Option<f64>,
    /// The number of its placement, if the rest still goes with it.
    pub placement: Option<PlacementId>,
    /// A number that someone has put in, which overrules all the rest.
    pub renumbered: Option<PlacementId>,
    pub motion: Motion,
    pub refined_motion: Motion,
}

/// A piece that comes as a mesh.
pub(crate) struct GivenPiece {
    pub file: PathBuf,
    /// Its outer wall, where the bone was.
    pub mesh: Mesh,
    pub bent: Option<Bent>,
    pub motion: Motion,
}

impl GivenPiece {
    /// One that comes from no file.
    pub fn unnamed(mesh: Mesh, motion: Motion) -> Self {
        Self { file: PathBuf::new(), mesh, bent: None, motion }
    }
}

impl Steps {
    pub fn of(plan: Option<&Plan>) -> Self {
        let Some(Plan { pieces, origin, .. }) = plan else { return Self::Meshes(Vec::new()) };
        let listed = |(piece, chosen): (&PlacedPiece, &Chosen)| ListedPiece {
            region: piece.region,
            cut: piece.cut,
            part: None,
            area: Some(piece.area),
            placement: chosen.placement,
            renumbered: None,
            motion: chosen.motion,
            refined_motion: piece.motion,
        };
        let given = |piece: &PlacedPiece| GivenPiece {
            bent: piece.bent.clone(),
            ..GivenPiece::unnamed(piece.mesh.clone(), piece.motion)
        };
        match origin {
            Origin::Placements(choice) => {
                Self::Placements(pieces.iter().zip(&choice.placements).map(listed).collect())
            }
            Origin::Design(design) => Self::Design(design.clone()),
            Origin::Meshes => Self::Meshes(pieces.iter().map(given).collect()),
        }
    }

    pub fn is_empty(&self) -> bool {
        match self {
            Self::Placements(pieces) => pieces.is_empty(),
            Self::Design(design) => design.placements.is_empty(),
            Self::Meshes(pieces) => pieces.is_empty(),
        }
    }
}

impl Prepared {
    /// The pieces that a cut frees, or the whole region.
    pub(crate) fn parts_of(&self, region: RegionId, cut: Option<CutId>) -> Vec<PieceId> {
        let all = (0..).map(PieceId).zip(self.placer.pieces());
        let own = all.filter(|(_, piece)| piece.region() == region && piece.cut() == cut);
        own.map(|(id, _)| id).collect()
    }

    /// The piece that is listed, if it was listed under this model's numbering.
    pub(crate) fn find_piece(&self, listed: &ListedPiece) -> Option<PieceId> {
        let parts = self.parts_of(listed.region, listed.cut);
        match listed.part {
            Some(part) => parts.get(part).copied(),
            None => parts.into_iter().find(|&piece| self.has_area_of(piece, listed)),
        }
    }

    pub(crate) fn has_area_of(&self, piece: PieceId, listed: &ListedPiece) -> bool {
        let area = self.placer.piece(piece).area();
        listed.area.is_some_and(|listed| (listed - area).abs() <= 1e-9 * area)
    }
}
