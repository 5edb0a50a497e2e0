//! Regions that the user has drawn, made into clean single sheets in the head frame.

use calvaria_geometry::{Bvh, Mesh, Point, Ray};

use super::{REACH, Scan, simplify, tidy};
use crate::{AnatomyError, Finding, Vault};

/// Most of a region must lie this near the skull; the inner wall of a bone does.
const NEAR: f64 = 6.0;
/// Every cut copies its region, so finer regions cost memory and gain nothing.
const MOST_FACES: usize = 3000;
/// A face more oblique to the rays than this cosine is the cut edge of a thick bone.
const EDGE_ON: f64 = 0.4;
const SAMPLES: usize = 1000;

impl Scan {
    /// Turns a mesh in the scan's coordinates into a region of its vault: outward, connected,
    /// one wall thick and in the head frame.
    pub fn region(&self, vault: &Vault, mesh: &Mesh) -> Result<(Mesh, Vec<Finding>), AnatomyError> {
        let mut findings = Vec::new();
        let mesh = tidy::tidied(mesh, &mut findings);
        let far = share(&mesh, |point| self.surface.closest_within(point, NEAR).is_none());
        if far > 0.1 || mesh.triangles().is_empty() {
            return Err(AnatomyError::RegionOffSkull { percent: 100.0 * far });
        }
        let (mut mesh, centre) = (mesh.moved(&vault.to_patient().inverse()), vault.centre());

        let own = Bvh::new(&mesh);
        let hidden = |point: &Point| {
            let beyond = (point - centre).norm() + 0.05;
            own.first_hit(&Ray::towards(centre, *point), beyond..=REACH).is_some()
        };
        let facing = |mesh: &Mesh, face: usize| {
            mesh.face_normal(face).dot(&(mesh.face_centre(face) - centre).normalize())
        };
        if share(&mesh, hidden) > 0.25 {
            findings.push(Finding::InnerWall);
            mesh =
                mesh.subset(|f| facing(&mesh, f).abs() > EDGE_ON && !hidden(&mesh.face_centre(f)));
        }

        let (area, mut parts) = (mesh.area(), mesh.components());
        if parts.first().is_none_or(|largest| largest.area() < 0.9 * area) {
            return Err(AnatomyError::RegionInParts { parts: parts.len() });
        }
        findings.extend((parts.len() > 1).then(|| Finding::Fragments(parts.len() - 1)));
        let mesh = parts.swap_remove(0);

        let mut triangles = mesh.triangles().to_vec();
        let mut reversed = 0.0;
        for face in (0..triangles.len()).filter(|&face| facing(&mesh, face) < 0.0) {
            triangles[face].swap(1, 2);
            reversed += mesh.area_vector(face).norm();
        }
        findings
            .extend((reversed > 0.0).then(|| Finding::ReversedWinding(100.0 * reversed / area)));
        let mut mesh = Mesh::new(mesh.vertices().to_vec(), triangles).expect("the same vertices");
        if mesh.triangles().len() > MOST_FACES {
            mesh = simplify::simplified(&mesh, MOST_FACES);
            findings.push(Finding::Simplified(mesh.triangles().len()));
        }
        Ok((mesh, findings))
    }
}

impl Vault {
    /// The share of one region that lies over or under another, seen from the centre.
    pub fn overlap(&self, region: &Mesh, other: &Mesh) -> f64 {
        let (centre, other) = (self.centre(), Bvh::new(other));
        share(region, |&point| other.first_hit(&Ray::towards(centre, point), 0.0..=REACH).is_some())
    }
}

/// The share of the area on which a test holds, from a sample of the faces.
pub(super) fn share(mesh: &Mesh, test: impl Fn(&Point) -> bool) -> f64 {
    let faces = mesh.triangles().len();
    let (mut passed, mut total) = (0.0, 0.0);
    for face in (0..faces).step_by(faces.div_ceil(SAMPLES).max(1)) {
        let area = mesh.area_vector(face).norm();
        total += area;
        passed += if test(&mesh.face_centre(face)) { area } else { 0.0 };
    }
    if total > 0.0 && total.is_finite() { passed / total } else { 1.0 }
}
