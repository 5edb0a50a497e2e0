//! The lines that a plan saws and the bone that it leaves, for each origin of its pieces.

use calvaria_audit::{Audit, Bent, Bone};
use calvaria_continuous::{Carved, Carving, Judged};
use calvaria_geometry::{Bvh, Mesh, Motion, Polyline};
use calvaria_ip_model::{CutId, PieceId, RegionId};

use crate::{Limits, Named, Origin, PlacedPiece, Plan, Prepared, Sawing};

impl Prepared {
    /// For pieces of the integer program.
    pub(crate) fn sawing_of(&self, placed: &[PieceId]) -> Sawing {
        let mut sawing = Sawing::default();
        for (index, region) in self.regions.regions.iter().enumerate() {
            let unused = |mesh: &Mesh| Named { name: region.name.clone(), shape: mesh.clone() };
            let mut pieces = placed.iter().map(|&piece| self.placer.piece(piece));
            let Some(piece) = pieces.find(|piece| piece.region().index() == index) else {
                sawing.unused.push(unused(&region.mesh));
                continue;
            };
            let Some(cut) = piece.cut() else { continue };
            let lines = self.placer.cut_lines(cut).iter();
            sawing.cuts.extend(lines.map(|line| self.cut_of(index, line)));
            let all = (0..).map(PieceId).zip(self.placer.pieces());
            let left = all.filter(|(id, piece)| piece.cut() == Some(cut) && !placed.contains(id));
            sawing.unused.extend(left.map(|(_, piece)| unused(piece.mesh())));
        }
        sawing
    }

    /// For carved pieces.
    pub(crate) fn sawing_in(&self, carving: &Carving) -> Sawing {
        let trim = |(piece, line): &(usize, Polyline)| Named {
            name: format!("trim of piece {}", piece + 1),
            shape: line.clone(),
        };
        Sawing {
            unused: offcuts(&carving.offcuts),
            cuts: carving.cuts.iter().map(|(region, line)| self.cut_of(*region, line)).collect(),
            trims: carving.trims.iter().map(trim).collect(),
        }
    }

    fn cut_of(&self, region: usize, line: &Polyline) -> Named<Polyline> {
        Named { name: format!("cut of {}", self.regions.regions[region].name), shape: line.clone() }
    }

    pub(crate) fn carved_plan(&self, checked: Judged, limits: &Limits) -> Plan {
        let sawing = self.sawing_in(&checked.carving);
        let pieces =
            checked.carving.pieces.into_iter().map(|Carved { placement: at, mesh, bent }| {
                let is_cut = !checked.design.cuts_of(at.region).is_empty();
                self.piece(at.region, is_cut, mesh, bent, at.motion)
            });
        let pieces = pieces.collect();
        self.assembled(pieces, checked.audit, Origin::Design(checked.design), sawing, limits)
    }

    /// Sets some audited pieces beside the skull as it is, and beside the ideal.
    pub(crate) fn assembled(
        &self,
        pieces: Vec<PlacedPiece>,
        audit: Audit,
        origin: Origin,
        sawing: Sawing,
        limits: &Limits,
    ) -> Plan {
        let unmoved = self.audit_unmoved(limits);
        let ideal = Some(self.staying().bone.ideal_head(self.target()));
        let severity = Some(self.severity(audit.volume));
        Plan { pieces, audit, unmoved, ideal, fixed: self.fixed.clone(), origin, severity, sawing }
    }

    /// A piece that is no placement of a table.
    pub(crate) fn piece(
        &self,
        region: usize,
        is_cut: bool,
        mesh: Mesh,
        bent: Option<Bent>,
        motion: Motion,
    ) -> PlacedPiece {
        let cost =
            self.target().volume(&Bone { surface: &Bvh::new(&mesh), bent: bent.as_ref(), motion });
        let region = RegionId(region as u32);
        let cut = is_cut.then_some(CutId(region.0));
        PlacedPiece { region, cut, area: mesh.area(), mesh, bent, motion, cost }
    }
}

/// They come by the dozen, so they are shown as one.
pub(crate) fn offcuts(meshes: &[Mesh]) -> Vec<Named<Mesh>> {
    let merged = Named { name: "offcuts".to_owned(), shape: Mesh::merged(meshes) };
    Vec::from_iter((!meshes.is_empty()).then_some(merged))
}
