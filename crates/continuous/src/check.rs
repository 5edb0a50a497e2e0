//! The verdict on a design.

use calvaria_audit::{Audit, Bending, Bone, Sawability, Sawn, Surgery};
use calvaria_geometry::Mesh;

use crate::{Breach, Carving, Design, Limit, Limits, Operation, OwnLimit};

/// A design with its pieces, measured on the full meshes.
#[derive(Clone, Debug)]
pub struct Judged {
    /// The cuts, and the placements that give a piece.
    pub design: Design,
    /// The pieces.
    pub carving: Carving,
    /// What they do.
    pub audit: Audit,
    /// The limits that they break. The design is a plan only if there is none.
    pub breaches: Vec<Breach>,
}

impl Operation<'_> {
    /// Carves a design and audits it. The optimiser's model has no part in this.
    pub fn check(&self, design: &Design, limits: &Limits) -> Judged {
        self.judge(design, self.carve(design), limits, &[])
    }

    /// The same for a design that has been carved already, with limits of the caller's own as well.
    pub fn judge(
        &self,
        design: &Design,
        carving: Carving,
        limits: &Limits,
        own: &[&dyn OwnLimit],
    ) -> Judged {
        let (audit, breaches) = carving.laid(|placed| {
            let audit = self.audit(placed, &carving.sawn);
            (audit, self.breaches(placed, &audit, limits, own))
        });
        let placements: Vec<_> = carving.pieces.iter().map(|piece| piece.placement).collect();
        let bends = placements.iter().filter_map(|at| design.bend_of(at).cloned()).collect();
        let design = Design { bends, ..design.with(design.cuts.clone(), placements) }.tidied();
        Judged { design, carving, audit, breaches }
    }

    /// Measures pieces that have been cut in any way.
    pub fn audit(&self, placed: &[Bone<'_>], sawn: &Sawn) -> Audit {
        let available_area = self.regions.iter().map(Mesh::area).sum();
        let surgery = Surgery { placed, available_area, cut_length: sawn.length };
        let of_pieces = || {
            let mut audit = self.target.audit(&surgery, self.goal());
            audit.compare(self.target, placed);
            let gaps = self.target.gaps(placed, self.forbidden);
            audit.widest_gap = Some(gaps.widest.map_or(0.0, |disc| disc.diameter));
            audit.forehead_gap = Some(gaps.forehead.map_or(0.0, |disc| disc.diameter));
            audit.bending = Bending::measure(placed, self.thickness);
            audit.cuts = Some(sawn.cuts);
            audit.trims = Some(sawn.trims);
            audit.sawing = Some(Sawability::measure(self.regions, placed, sawn));
            audit
        };
        let of_head =
            || self.fixed.map(|fixed| fixed.head(self.target, placed, &fixed.joins(placed)));
        let (mut audit, head) = rayon::join(of_pieces, of_head);
        audit.head = head;
        audit
    }

    /// The limits that pieces with this audit break.
    pub fn breaches(
        &self,
        placed: &[Bone<'_>],
        audit: &Audit,
        limits: &Limits,
        own: &[&dyn OwnLimit],
    ) -> Vec<Breach> {
        let of_own = own.iter().enumerate().filter_map(|(index, limit)| {
            let breach = Breach::of(Limit::Own, 0.0, greatest_excess(*limit, placed))?;
            Some(Breach { own: Some(index), ..breach })
        });
        limits.breaches(audit).into_iter().chain(of_own).collect()
    }
}

/// An excess that is no number counts as the greatest there is.
fn greatest_excess(limit: &dyn OwnLimit, placed: &[Bone<'_>]) -> f64 {
    let excesses = placed.iter().flat_map(|bone| {
        let pairs = bone.surface.mesh().vertices().iter().zip(bone.shape().mesh().vertices());
        pairs.map(|(from, bent)| limit.excess(from, &(bone.motion * bent)))
    });
    // `min` passes over a NaN.
    excesses.map(|excess| excess.min(f32::MAX.into())).fold(f64::MIN, f64::max)
}
