//! The normal shape that lies nearest to a patient's bone.

use calvaria_geometry::{Bvh, Mesh, Point};
use nalgebra::{DMatrix, DVector};
use serde::{Deserialize, Serialize};
use strum::{Display, EnumString, VariantArray};

use super::model::Library;
use super::shape::{is_on_rim, radii, ray_count, reach};
use crate::Vault;

/// A shape is normal within this Mahalanobis distance of the mean. Then no radius, and no sum of
/// radii such as the length, is more than so many standard deviations from the mean's.
pub(super) const NORMAL: f64 = 2.0;
const HALVINGS: usize = 60;

/// Which of a library's shapes is the ideal.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash, Serialize, Deserialize)]
#[serde(rename_all = "kebab-case")]
#[derive(Display, EnumString, VariantArray)]
#[strum(serialize_all = "kebab-case", ascii_case_insensitive)]
pub enum IdealShape {
    /// The mean.
    #[default]
    Mean,
    /// The normal shape nearest to the patient's whole vault.
    Nearest,
    /// The normal shape nearest to the bone that stays.
    NearestFixed,
}

impl IdealShape {
    /// Whether it is the default, which is never stored.
    pub fn is_mean(&self) -> bool {
        *self == Self::Mean
    }
}

/// A ray of the fan that meets the bone.
struct Sighted {
    ray: usize,
    radius: f64,
}

impl Library {
    /// The normal shape that is nearest to `bone` and the rim of `skull` by least squares, once
    /// `place` has scaled and slid it. It is given unplaced. Too few heads give the mean.
    pub fn nearest(&self, skull: &Vault, bone: &Mesh, place: impl Fn(&Vault) -> Vault) -> Vault {
        let Some(variation) = &self.variation else { return self.mean() };
        let mean = self.mean_radii();
        let shape = |amounts: &DVector<f64>| {
            let modes = variation.modes.iter().zip(amounts);
            let radii = modes.fold(mean.clone(), |radii, (mode, amount)| {
                radii + mode.pattern() * (amount * mode.deviation)
            });
            self.vault(&radii.sup(&(&mean / 2.0)))
        };
        let seen = sighted(skull, bone);
        let misfit = |amounts: &DVector<f64>| {
            let placed = radii(&Bvh::new(place(&shape(amounts)).mesh()), Point::origin());
            DVector::from_iterator(seen.len(), seen.iter().map(|at| at.radius - placed[at.ray]))
        };
        // Over so short a way the misfit is as good as linear in the modes.
        let count = variation.modes.len();
        let of_mean = misfit(&DVector::zeros(count));
        let gain = |mode: usize| {
            let mut amounts = DVector::zeros(count);
            amounts[mode] = NORMAL;
            (&of_mean - misfit(&amounts)) / NORMAL
        };
        let gains: Vec<DVector<f64>> = (0..count).map(gain).collect();
        shape(&least_squares_within(NORMAL, &gains, &of_mean))
    }
}

fn sighted(skull: &Vault, bone: &Mesh) -> Vec<Sighted> {
    let skull = Bvh::new(skull.mesh());
    let bone = Bvh::new(bone);
    let sight = |ray| {
        let surface = if is_on_rim(ray) { &skull } else { &bone };
        Some(Sighted { ray, radius: reach(surface, Point::origin(), ray)? })
    };
    (0..ray_count()).filter_map(sight).collect()
}

/// The weights of `columns`, of norm at most `limit`, whose sum is nearest to `target`: ridge
/// regression with the least ridge that keeps the limit.
pub(super) fn least_squares_within(
    limit: f64,
    columns: &[DVector<f64>],
    target: &DVector<f64>,
) -> DVector<f64> {
    let count = columns.len();
    let eigen =
        DMatrix::from_fn(count, count, |a, b| columns[a].dot(&columns[b])).symmetric_eigen();
    let pull = DVector::from_fn(count, |column, _| columns[column].dot(target));
    let pull = eigen.eigenvectors.tr_mul(&pull);
    let weights =
        |ridge: f64| pull.zip_map(&eigen.eigenvalues, |pull, value| pull / (value.abs() + ridge));
    let mut too_little = 0.0;
    let mut enough = pull.norm() / limit + 1.0;
    for _ in 0..HALVINGS {
        let ridge = f64::midpoint(too_little, enough);
        if weights(ridge).norm() > limit {
            too_little = ridge;
        } else {
            enough = ridge;
        }
    }
    &eigen.eigenvectors * weights(enough)
}
