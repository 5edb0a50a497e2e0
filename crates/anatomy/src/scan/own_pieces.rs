//! Pieces that another program has cut, made into sheets on the vault.

use calvaria_geometry::{Bvh, Mesh, Point, Polyline, Ray, Vector};

use super::own_regions::share;
use super::{REACH, tidy};
use crate::Vault;

/// A piece is thick if more than this share of it lies under the rest.
const INNER_SHARE: f64 = 0.25;
/// A face of a thick piece is sawn, unless its normal is within this cosine of the vault's.
const ALONG_THE_VAULT: f64 = 0.7;
/// A ray leaves a face from this far above it, in mm.
const CLEAR: f64 = 0.02;
/// The vault is a resampled scan, so a piece may lie this far off it on average, in mm.
const NEAR: f64 = 0.35;
/// Less of a piece than this share above the base plane, and it is no piece of the vault.
const LEAST_ABOVE: f64 = 0.5;
/// Bone that two pieces share is counted from this far inside one of them, in mm.
const SEAM: f64 = 0.15;
/// [`Vault::without`] follows outlines to this, and looks no further than that for one, in mm.
const TOLERANCE: f64 = 0.05;
const FAR: f64 = 12.0;

impl Vault {
    /// The outer wall of a sheet or solid in the head frame, facing outwards. The error is its mean
    /// distance from the vault, if that is too great for it to be this skull's bone.
    pub(crate) fn outer_wall(&self, piece: &Mesh) -> Result<Mesh, f64> {
        let vault = Bvh::new(self.mesh());
        let outwards = |point: &Point| {
            vault.closest(point).map_or(Vector::z(), |on| self.mesh().face_normal(on.triangle))
        };
        let mut wall = tidy::tidied(piece, &mut Vec::new());
        let whole = Bvh::new(&wall);
        let depth = |point: &Point| {
            let hit = whole.last_hit(&Ray::new(*point, outwards(point)), CLEAR..=FAR);
            hit.map(|hit| hit.distance)
        };
        let mut thickness = 0.0;
        if share(&wall, |point| depth(point).is_some()) > INNER_SHARE {
            thickness = mean(&wall, depth);
            let is_outer = |face: usize| {
                let centre = wall.face_centre(face);
                wall.face_normal(face).dot(&outwards(&centre)).abs() > ALONG_THE_VAULT
                    && depth(&centre).is_none()
            };
            wall = wall.subset(is_outer).components().into_iter().next().unwrap_or_default();
        }

        let off_vault = |point: &Point| Some(vault.closest(point)?.distance);
        let distance = mean(&wall, |point| off_vault(point).filter(|_| point.z >= 0.0));
        if share(&wall, |point| point.z >= 0.0) < LEAST_ABOVE || wall.triangles().is_empty() {
            return Err(mean(piece, off_vault));
        } else if distance.is_nan() || distance > NEAR + thickness {
            return Err(distance);
        } else if distance > NEAR {
            // It was thickened outwards, so the skull's surface lies inside it.
            wall = wall.mapped(|point| match vault.closest(point) {
                Some(on) if point.z >= 0.0 => on.point,
                _ => *point,
            });
        }
        let mut triangles = wall.triangles().to_vec();
        for (face, corners) in triangles.iter_mut().enumerate() {
            if wall.area_vector(face).dot(&outwards(&wall.face_centre(face))) < 0.0 {
                corners.swap(1, 2);
            }
        }
        Ok(Mesh::new(wall.vertices().to_vec(), triangles).expect("the same vertices"))
    }

    /// The area of the bone that two pieces have in common.
    pub fn shared_area(&self, first: &Mesh, second: &Mesh) -> f64 {
        let (Some([low, high]), Some([other_low, other_high])) = (first.bounds(), second.bounds())
        else {
            return 0.0;
        };
        if (low - other_high).max() > NEAR || (other_low - high).max() > NEAR {
            return 0.0;
        }
        first.area() - self.without(first, &[second], -SEAM).area()
    }

    /// What is left of some of this vault's bone once `taken` is out, and all within `margin` of it.
    pub fn without(&self, bone: &Mesh, taken: &[&Mesh], margin: f64) -> Mesh {
        struct Taken {
            surface: Bvh,
            outline: Bvh,
        }
        let centre = self.centre();
        let taken = taken.iter().map(|mesh| {
            let lines = mesh.boundaries();
            let outline = Mesh::of_segments(lines.iter().flat_map(Polyline::segments));
            Taken { surface: Bvh::new(mesh), outline: Bvh::new(&outline) }
        });
        let taken: Vec<Taken> = taken.collect();
        let clearance = |point: &Point| {
            let ray = Ray::towards(centre, *point);
            let of_each = taken.iter().map(|Taken { surface, outline }| {
                let edge = outline.closest_within(point, FAR);
                let distance =
                    edge.map_or(FAR, |edge| (edge.point - point).cross(&ray.direction()).norm());
                if surface.first_hit(&ray, 0.0..=REACH).is_some() { -distance } else { distance }
            });
            of_each.fold(FAR, f64::min) - margin
        };
        bone.split_where(clearance, TOLERANCE).above
    }
}

/// The mean over the faces that have a value, by area.
fn mean(mesh: &Mesh, value: impl Fn(&Point) -> Option<f64>) -> f64 {
    let mut sum = 0.0;
    let mut total = 0.0;
    for face in 0..mesh.triangles().len() {
        if let Some(value) = value(&mesh.face_centre(face)) {
            let area = mesh.area_vector(face).norm();
            sum += area * value;
            total += area;
        }
    }
    sum / total
}
