//! The bone that stays, and the opening that it leaves on the ideal.

use std::sync::OnceLock;

use calvaria_audit::{Brow, FixedBone, Target};
use calvaria_continuous::{Carving, Design, Limit, Operation, Trimming};
use calvaria_geometry::{Bvh, Mesh, Point};

use crate::prepare::BANDEAU;
use crate::{Limits, Prepared, Sinus};

/// The user's own regions need not abut exactly, so bone within this of one, in mm, goes with it.
const REGION_MARGIN: f64 = 0.3;
/// Less bone than this, in mm², is a crumb between regions, and holds nothing.
const CRUMB: f64 = 100.0;
/// A point of the ideal this near the closed part, in mm, is in it.
const ON_CLOSED: f64 = 1e-6;

/// A part of the ideal that must stay bare, or that does not count in the coverage.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Closed {
    Nothing,
    /// The ideal's own strip, as in the thesis.
    Sinus,
    /// What lies under or over the fixed bone.
    FixedBone,
    /// Both.
    FixedBoneAndSinus,
}

pub(crate) struct Staying {
    pub bone: FixedBone,
    /// For each part that does not count in the coverage.
    openings: [OnceLock<Opening>; 4],
}

struct Opening {
    closed: Mesh,
    /// The ideal, knowing which of its probes are closed.
    target: Target,
}

impl Staying {
    pub fn new(vault: &Mesh, bone: &Mesh, brow: Option<Brow>) -> Self {
        Self { bone: FixedBone::new(vault, bone).advancing(brow), openings: Default::default() }
    }
}

/// What is left of `bone` once `taken` is out.
pub(crate) fn left_of(vault: &calvaria_anatomy::Vault, bone: &Mesh, taken: &[&Mesh]) -> Mesh {
    let parts = vault.without(bone, taken, REGION_MARGIN).components();
    Mesh::merged(parts.iter().filter(|part| part.area() >= CRUMB))
}

impl Prepared {
    pub(crate) fn staying(&self) -> &Staying {
        self.staying.get_or_init(|| Staying::new(self.vault().mesh(), &self.fixed, self.brow))
    }

    /// What does not count in the coverage. It is all that the thesis's method keeps bare.
    fn uncounted(&self, limits: &Limits) -> Closed {
        let joins_fixed_bone = self.settings.operate.is_some() || limits.get(Limit::Step).is_some();
        let has_own_regions = self.skull.has_own_regions();
        match limits.sinus {
            // The user's own regions leave no strip of the skull's.
            Sinus::Forbidden if joins_fixed_bone && has_own_regions => Closed::FixedBoneAndSinus,
            _ if joins_fixed_bone => Closed::FixedBone,
            Sinus::Forbidden => Closed::Sinus,
            Sinus::Allowed => Closed::Nothing,
        }
    }

    /// What must stay bare by the audit. The patient's own fixed bone counts under every setting.
    pub(crate) fn closed(&self, limits: &Limits) -> Closed {
        match self.uncounted(limits) {
            Closed::Nothing | Closed::FixedBone => Closed::FixedBone,
            Closed::Sinus | Closed::FixedBoneAndSinus => Closed::FixedBoneAndSinus,
        }
    }

    /// What a design's pieces are trimmed against. That is part of its stored form.
    pub(crate) fn closed_in(&self, design: &Design, limits: &Limits) -> Closed {
        match design.trimming {
            Trimming::Straight => Closed::Nothing,
            Trimming::WithinReach | Trimming::NearWall => self.uncounted(limits),
            _ => self.closed(limits),
        }
    }

    /// The pieces of a design that was made within `limits`.
    pub(crate) fn carve(&self, design: &Design, limits: &Limits) -> Carving {
        match design.trimming {
            Trimming::Opening => self.operation(limits).carve(design),
            _ => self.operation_in_thesis(limits).carve(design),
        }
    }

    /// The bone and the ideal, as the continuous solver and the audit take them.
    pub(crate) fn operation(&self, limits: &Limits) -> Operation<'_> {
        self.operation_beside(self.staying(), limits)
    }

    /// The same as the integer program and its refinement take them.
    pub(crate) fn operation_in_thesis(&self, limits: &Limits) -> Operation<'_> {
        let strip = match self.uncounted(limits) {
            Closed::Nothing => None,
            Closed::Sinus => Some(self.ideal.strip()),
            Closed::FixedBone | Closed::FixedBoneAndSinus => return self.operation(limits),
        };
        Operation::new(&self.meshes, self.target(), strip, self.vault().centre())
    }

    /// The same as [`Self::operation`] where other bone stays.
    pub(crate) fn operation_beside<'a>(
        &'a self,
        staying: &'a Staying,
        limits: &Limits,
    ) -> Operation<'a> {
        let opening = &staying.openings[self.uncounted(limits) as usize];
        let Opening { target, closed } =
            opening.get_or_init(|| self.opening(&staying.bone, limits));
        let mut operation =
            Operation::new(&self.meshes, target, Some(closed), self.vault().centre());
        operation.fixed = Some(&staying.bone);
        operation.thickness = limits.thickness();
        operation.bandeau = self.brow.map(|_| BANDEAU);
        operation
    }

    fn opening(&self, bone: &FixedBone, limits: &Limits) -> Opening {
        let closes_sinus = self.closed(limits) == Closed::FixedBoneAndSinus;
        let clearance =
            |point: &Point| if closes_sinus { self.ideal.off_sinus(point) } else { f64::MAX };
        let closed = bone.shadow(self.target(), clearance);
        let surface = Bvh::new(&closed);
        let is_closed = |point: &Point| surface.closest_within(point, ON_CLOSED).is_some();
        let uncounted = self.uncounted(limits);
        let is_uncounted = |point: &Point| match uncounted {
            Closed::Nothing => false,
            Closed::Sinus => self.ideal.over_sinus(point),
            Closed::FixedBone | Closed::FixedBoneAndSinus => is_closed(point),
        };
        let target = Target::new(self.ideal.mesh(), self.settings.reach, is_uncounted);
        Opening { target: target.closing(is_closed), closed }
    }
}
