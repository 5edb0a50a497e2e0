//! Kabsch's algorithm on every placement, before solving (§2.4).

use calvaria_geometry::{Motion, Point, Vector};
use calvaria_kabsch::rotation_from_covariance;
use nalgebra::{Matrix3, UnitQuaternion};

use crate::BonePiece;
use crate::chart::Chart;
use crate::frame::first_greatest;

/// How many points stand for a piece.
const SAMPLES: usize = 32;
/// Height and tilt settle in a few rounds. More would only let pieces slide off their sites.
const ROUNDS: usize = 4;

/// Points spread over a piece, each with the share of the area that is nearest to it.
pub(crate) struct Samples {
    /// In the piece's own frame.
    centroid: Point,
    /// From the centroid.
    points: Vec<(Vector, f64)>,
}

impl Samples {
    /// Takes face centres one by one, each the furthest from those before.
    pub(crate) fn new(piece: &BonePiece) -> Self {
        let (mesh, to_own) = (piece.mesh(), piece.frame.inverse());
        let centres: Vec<_> =
            (0..mesh.triangles().len()).map(|t| (to_own * mesh.face_centre(t)).coords).collect();
        let mut squared: Vec<_> = centres.iter().map(Vector::norm_squared).collect();
        let mut owners = vec![0; centres.len()];
        let mut points = Vec::new();
        let tolerance = 1e-9 * piece.area();
        for sample in 0..SAMPLES.min(centres.len()) {
            let point = centres[first_greatest(&squared, tolerance).unwrap_or(0)];
            points.push((point, 0.0));
            for ((centre, least), owner) in centres.iter().zip(&mut squared).zip(&mut owners) {
                let distance = (centre - point).norm_squared();
                if sample == 0 || distance < *least - tolerance {
                    (*least, *owner) = (distance, sample);
                }
            }
        }
        for (triangle, owner) in owners.into_iter().enumerate() {
            points[owner].1 += mesh.area_vector(triangle).norm() / piece.area();
        }
        let centroid: Vector = points.iter().map(|(point, share)| point * *share).sum();
        points.iter_mut().for_each(|(point, _)| *point -= centroid);
        Self { centroid: centroid.into(), points }
    }

    /// Improves a motion from the piece's own frame by rounds of closest points and a rigid fit.
    pub(crate) fn fit(&self, chart: &Chart, start: &Motion) -> Motion {
        let start = chart.frame.inv_mul(start);
        let (mut rotation, mut middle) =
            (start.rotation.to_rotation_matrix(), (start * self.centroid).coords);
        for _ in 0..ROUNDS {
            let (mut covariance, mut mean) = (Matrix3::zeros(), Vector::zeros());
            for (point, share) in &self.points {
                let target = chart.closest(&(rotation * point + middle)) * *share;
                // The points' weighted mean is zero, so the targets need no centring.
                covariance += point * target.transpose();
                mean += target;
            }
            (rotation, middle) = (rotation_from_covariance(&covariance), mean);
        }
        let translation = (middle - rotation * self.centroid.coords).into();
        let rotation =
            UnitQuaternion::new_normalize(*UnitQuaternion::from_rotation_matrix(&rotation));
        chart.frame * Motion::from_parts(translation, rotation)
    }
}
