mod bending;
mod carving;
mod search;

use std::sync::LazyLock;

use calvaria_anatomy::{Ideal, Regions, SINUS_WIDTH, Scaling, Synthetic};
use calvaria_audit::{FixedBone, Target};
use calvaria_geometry::{Mesh, Point};

use crate::*;

pub(crate) struct Case {
    regions: Vec<Mesh>,
    ideal: Ideal,
    target: Target,
    fixed: FixedBone,
}

pub(crate) static METOPIC: LazyLock<Case> =
    LazyLock::new(|| Case::new("metopic,seed=77", Scaling::Volume));

impl Case {
    fn new(name: &str, scaling: Scaling) -> Self {
        let vault = |name: &str| name.parse::<Synthetic>().unwrap().vault();
        let skull = vault(name);
        let ideal = Ideal::new(&vault("normal"), &skull, scaling, 40, SINUS_WIDTH).unwrap();
        let Regions { regions, strip } = skull.regions(SINUS_WIDTH).unwrap();
        let fixed = FixedBone::new(skull.mesh(), &strip);
        let target = Target::new(ideal.mesh(), 25.0, |point| ideal.over_sinus(point));
        Self {
            regions: regions.into_iter().map(|region| region.mesh).collect(),
            ideal,
            target,
            fixed,
        }
    }

    pub(crate) fn operation(&self) -> Operation<'_> {
        let operation = Operation::new(
            &self.regions,
            &self.target,
            Some(self.ideal.strip()),
            self.ideal.centre(),
        );
        Operation { fixed: Some(&self.fixed), ..operation }
    }
}

/// No bone may move further than this.
pub(crate) struct Leash(pub f64);

impl OwnLimit for Leash {
    fn name(&self) -> &str {
        "leash"
    }

    fn excess(&self, from: &Point, to: &Point) -> f64 {
        (to - from).norm() - self.0
    }
}

/// This coverage, with other limits replaced.
pub(crate) fn limits(coverage: f64, others: &[(crate::Limit, f64)]) -> crate::Limits {
    let mut limits = crate::Limits::new(coverage);
    others.iter().for_each(|&(limit, value)| limits.set(limit, value));
    limits
}
