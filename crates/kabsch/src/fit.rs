//! The least-squares rotation and rigid motion between paired points.

use calvaria_geometry::{Motion, Point, Vector};
use nalgebra::{Matrix3, Rotation3, UnitQuaternion};

/// Why two lists of points cannot be fitted.
#[derive(Clone, Copy, Debug, PartialEq, Eq, thiserror::Error)]
pub enum FitError {
    /// The lists differ in length.
    #[error("{from} points cannot be paired with {to}")]
    Unpaired {
        /// How many points are to be moved.
        from: usize,
        /// How many targets there are.
        to: usize,
    },
    /// The lists are empty.
    #[error("there are no points to fit")]
    Empty,
    /// A coordinate is NaN or infinite, or so large that its square is.
    #[error("a point has a coordinate that is not finite, or too large to square")]
    NotFinite,
}

/// A point, and where it should go.
#[derive(Clone, Copy, Debug)]
pub struct WeightedPair {
    /// The point.
    pub from: Point,
    /// Its target.
    pub to: Point,
    /// How much it counts.
    pub weight: f64,
}

/// Algorithm 1 of the thesis: the rotation U about the origin that minimises Σ ‖U qᵢ − pᵢ‖²,
/// where q is `from` and p is `to`. It never reflects.
pub fn rotation_fit(from: &[Point], to: &[Point]) -> Result<Rotation3<f64>, FitError> {
    check_paired(from, to)?;
    rotation_about(from, &Point::origin(), to, &Point::origin())
}

/// The rigid motion that minimises the same sum: Algorithm 1 about the two centroids.
pub fn rigid_fit(from: &[Point], to: &[Point]) -> Result<Motion, FitError> {
    check_paired(from, to)?;
    fit_about(from, &centroid(from), to, &centroid(to))
}

/// The same for pairs of points that do not all count alike. Without any weight, it is the identity.
pub fn weighted_fit(pairs: &[WeightedPair]) -> Motion {
    let total = pairs.iter().map(|pair| pair.weight).sum::<f64>().max(f64::MIN_POSITIVE);
    let from: Vector = pairs.iter().map(|pair| pair.from.coords * (pair.weight / total)).sum();
    let to: Vector = pairs.iter().map(|pair| pair.to.coords * (pair.weight / total)).sum();
    let product = |pair: &WeightedPair| {
        (pair.from.coords - from) * (pair.to.coords - to).transpose() * pair.weight
    };
    let rotation = rotation_from_covariance(&pairs.iter().map(product).sum());
    let rotation = UnitQuaternion::new_normalize(*UnitQuaternion::from_rotation_matrix(&rotation));
    Motion::from_parts((to - rotation * from).into(), rotation)
}

/// Lines 2 to 9 of Algorithm 1, given M = Σ qᵢ pᵢᵀ. A matrix that is not finite gives the identity.
pub fn rotation_from_covariance(covariance: &Matrix3<f64>) -> Rotation3<f64> {
    let scale = covariance.amax();
    if scale == 0.0 || !covariance.iter().all(|entry| entry.is_finite()) {
        return Rotation3::identity();
    }
    let svd = (covariance / scale).svd(true, true);
    let (Some(v), Some(w_transposed)) = (svd.u, svd.v_t) else {
        return Rotation3::identity();
    };
    let last = if (v * w_transposed).determinant() > 0.0 { 1.0 } else { -1.0 };
    let signs = Matrix3::from_diagonal(&Vector::new(1.0, 1.0, last));
    Rotation3::from_matrix_unchecked(w_transposed.transpose() * signs * v.transpose())
}

/// The best motion among those that take `from_pivot` to `to_pivot`.
pub(crate) fn fit_about(
    from: &[Point],
    from_pivot: &Point,
    to: &[Point],
    to_pivot: &Point,
) -> Result<Motion, FitError> {
    let rotation = rotation_about(from, from_pivot, to, to_pivot)?;
    let rotation = UnitQuaternion::new_normalize(*UnitQuaternion::from_rotation_matrix(&rotation));
    Ok(Motion::from_parts((to_pivot - rotation * from_pivot).into(), rotation))
}

fn rotation_about(
    from: &[Point],
    from_pivot: &Point,
    to: &[Point],
    to_pivot: &Point,
) -> Result<Rotation3<f64>, FitError> {
    let products = from.iter().zip(to).map(|(q, p)| (q - from_pivot) * (p - to_pivot).transpose());
    let covariance: Matrix3<f64> = products.sum();
    if !covariance.iter().all(|entry| entry.is_finite()) {
        return Err(FitError::NotFinite);
    }
    Ok(rotation_from_covariance(&covariance))
}

fn check_paired(from: &[Point], to: &[Point]) -> Result<(), FitError> {
    match (from.len(), to.len()) {
        (0, 0) => Err(FitError::Empty),
        (from, to) if from != to => Err(FitError::Unpaired { from, to }),
        _ => Ok(()),
    }
}

fn centroid(points: &[Point]) -> Point {
    Point::from(points.iter().map(|point| point.coords).sum::<Vector>() / points.len() as f64)
}
