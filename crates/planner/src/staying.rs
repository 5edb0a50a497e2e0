//! The bone that stays, and the opening that it leaves on the ideal.

use std::sync::OnceLock;

use calvaria_audit::{FixedBone, Target};
use calvaria_continuous::{Limit, Operation};
use calvaria_geometry::{Bvh, Mesh, Point};

use crate::{Limits, Prepared, Sinus};

/// The user's own regions need not abut exactly, so bone within this of one, in mm, goes with it.
const REGION_MARGIN: f64 = 0.3;
/// Less bone than this, in mm², is a crumb between regions, and holds nothing.
const CRUMB: f64 = 100.0;
/// A point of the ideal this near the closed part, in mm, is in it.
const ON_CLOSED: f64 = 1e-6;

/// What of the ideal must stay bare.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Closed {
    Nothing,
    /// The ideal's own strip, as in the thesis.
    Sinus,
    /// What lies under or over the fixed bone.
    FixedBone,
    /// Both, since the user's own regions leave no strip of the skull's.
    FixedBoneAndSinus,
}

pub(crate) struct Staying {
    pub bone: FixedBone,
    /// For [`Closed::FixedBone`] and [`Closed::FixedBoneAndSinus`].
    without_sinus: OnceLock<Opening>,
    with_sinus: OnceLock<Opening>,
}

struct Opening {
    closed: Mesh,
    /// The ideal, knowing which of its probes are closed.
    target: Target,
}

impl Staying {
    pub fn new(vault: &Mesh, bone: &Mesh) -> Self {
        Self {
            bone: FixedBone::new(vault, bone),
            without_sinus: OnceLock::new(),
            with_sinus: OnceLock::new(),
        }
    }
}

/// What is left of `bone` once `taken` is out.
pub(crate) fn left_of(vault: &calvaria_anatomy::Vault, bone: &Mesh, taken: &[&Mesh]) -> Mesh {
    let parts = vault.without(bone, taken, REGION_MARGIN).components();
    Mesh::merged(parts.iter().filter(|part| part.area() >= CRUMB))
}

impl Prepared {
    pub(crate) fn staying(&self) -> &Staying {
        self.staying.get_or_init(|| Staying::new(self.vault().mesh(), &self.fixed))
    }

    pub(crate) fn closed(&self, limits: &Limits) -> Closed {
        let joins_fixed_bone = self.settings.operate.is_some() || limits.get(Limit::Step).is_some();
        let has_own_regions = !self.heads.skull.regions.is_empty();
        match limits.sinus {
            Sinus::Forbidden if joins_fixed_bone && has_own_regions => Closed::FixedBoneAndSinus,
            _ if joins_fixed_bone => Closed::FixedBone,
            Sinus::Forbidden => Closed::Sinus,
            Sinus::Allowed => Closed::Nothing,
        }
    }

    /// The bone and the ideal, as the continuous solver and the audit take them.
    pub(crate) fn operation(&self, limits: &Limits) -> Operation<'_> {
        self.operation_beside(self.staying(), limits)
    }

    /// The same where other bone stays.
    pub(crate) fn operation_beside<'a>(
        &'a self,
        staying: &'a Staying,
        limits: &Limits,
    ) -> Operation<'a> {
        let mut operation =
            Operation::new(&self.meshes, self.target(), None, self.vault().centre());
        operation.fixed = Some(&staying.bone);
        let opening = match self.closed(limits) {
            Closed::Nothing => return operation,
            Closed::Sinus => {
                operation.forbidden = Some(self.ideal.strip());
                return operation;
            }
            Closed::FixedBone => {
                staying.without_sinus.get_or_init(|| self.opening(&staying.bone, |_| f64::MAX))
            }
            Closed::FixedBoneAndSinus => staying
                .with_sinus
                .get_or_init(|| self.opening(&staying.bone, |point| self.ideal.off_sinus(point))),
        };
        operation.target = &opening.target;
        operation.forbidden = Some(&opening.closed);
        operation
    }

    fn opening(&self, bone: &FixedBone, clearance: impl Fn(&Point) -> f64) -> Opening {
        let closed = bone.shadow(self.target(), clearance);
        let surface = Bvh::new(&closed);
        let is_closed = |point: &Point| surface.closest_within(point, ON_CLOSED).is_some();
        Opening { target: Target::new(self.ideal.mesh(), self.settings.reach, is_closed), closed }
    }
}
