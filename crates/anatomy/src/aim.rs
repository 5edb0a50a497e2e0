//! Adapts a scaled ideal to one operation.

use calvaria_geometry::{Bvh, Mesh, Point, Ray, Vector};

use crate::{Advance, Vault};

/// The ideal is slid by no more than this, in mm, and is then found to within 0.01.
const FURTHEST: f64 = 20.0;
const NARROWINGS: usize = 21;
/// The fit looks at about so many faces of the bone.
const SAMPLES: usize = 400;

/// Bone is on the forehead, where sliding can clear it, if it faces the front by this cosine.
const FACING: f64 = 0.55;

impl Vault {
    /// This vault, slid along the midline until it just clears all of `bone` that faces the front.
    pub fn clearing(&self, bone: &Mesh) -> Self {
        let surface = Bvh::new(self.mesh());

        let lacking =
            bone.vertices().iter().zip(bone.vertex_normals()).filter_map(|(point, normal)| {
                // A ray in the base plane would only graze the rim.
                let ray = Ray::new(Point::new(point.x, 0.0, point.z.max(1e-6)), Vector::y());
                let hit = surface.last_hit(&ray, 0.0..=f64::INFINITY)?;
                (normal.y.min(self.mesh().face_normal(hit.triangle).y) > FACING)
                    .then_some(point.y - hit.point.y)
            });
        let shift = Vector::y() * lacking.reduce(f64::max).unwrap_or_default();
        Self::new(self.mesh().mapped(|point| point + shift), self.to_patient())
    }

    /// This vault, brought forward by so much at `lateral` mm to each side, and evenly between.
    pub fn advanced(&self, Advance { left, right }: Advance, lateral: f64) -> Self {
        let forward = |point: &Point| {
            point + Vector::y() * (left + (right - left) * (point.x / lateral + 1.0) / 2.0)
        };
        Self::new(self.mesh().mapped(forward), self.to_patient())
    }

    /// This vault, slid along the midline to where it is closest to `bone` by least squares.
    pub fn slid_to(&self, bone: &Mesh) -> Self {
        let surface = Bvh::new(self.mesh());
        let faces = bone.triangles().len();
        let misfit = |forwards: f64| {
            let squares = (0..faces).step_by(faces.div_ceil(SAMPLES).max(1)).filter_map(|face| {
                let on = surface.closest(&(bone.face_centre(face) - Vector::y() * forwards))?;
                Some(bone.area_vector(face).norm() * on.distance.powi(2))
            });
            squares.sum::<f64>()
        };
        let mut low = -FURTHEST;
        let mut high = FURTHEST;
        for _ in 0..NARROWINGS {
            let third = (high - low) / 3.0;
            if misfit(low + third) < misfit(high - third) {
                high -= third;
            } else {
                low += third;
            }
        }
        let shift = Vector::y() * (low + high) / 2.0;
        Self::new(self.mesh().mapped(|point| point + shift), self.to_patient())
    }

    /// This vault, carried on beyond itself by `share` of its way from `skull`, along rays from the
    /// origin.
    pub fn beyond(&self, skull: &Vault, share: f64) -> Self {
        let surface = Bvh::new(skull.mesh());
        let further = |point: &Point| {
            // A ray in the base plane would only graze the rim.
            let ray = Ray::new(Point::origin(), Vector::new(point.x, point.y, point.z.max(1e-6)));
            let radius = point.coords.norm();
            let before =
                surface.last_hit(&ray, 0.0..=f64::INFINITY).map_or(radius, |hit| hit.distance);
            point * (1.0 + share * (radius - before) / radius).max(0.5)
        };
        Self::new(self.mesh().mapped(further), self.to_patient())
    }
}
