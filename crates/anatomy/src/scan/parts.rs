//! Which connected parts of a mesh are the head's outer surface.

use calvaria_geometry::{Bvh, Mesh, Point, Ray};

use super::equipment::{self, THICKEST_BONE};
use super::{REACH, radius};
use crate::Finding;

/// A part with less of the area than this is a fragment, not a bone.
const FRAGMENT_SHARE: f64 = 0.02;
/// If fragments hold more of the area than this, the surface itself is in shards.
const SHARD_SHARE: f64 = 0.25;
const SAMPLES: usize = 200;

#[derive(Clone, Copy, PartialEq)]
enum Role {
    Outer,
    Inner,
    Stray,
}

/// Drops fragments, equipment and separate inner walls. Separate bones stay.
pub(super) fn of_the_head(mesh: Mesh, repairs: &mut Vec<Finding>) -> Mesh {
    let total = mesh.area();
    let mut parts = mesh.components();
    let fragments = parts.split_off(parts.partition_point(|p| p.area() >= FRAGMENT_SHARE * total));
    let held = equipment::remove(&mut parts);
    repairs.extend((held > 0).then_some(Finding::Equipment(held)));
    let area = |parts: &[Mesh]| parts.iter().map(Mesh::area).sum::<f64>();
    if area(&fragments) > SHARD_SHARE * (area(&parts) + area(&fragments)) || parts.is_empty() {
        return if held > 0 {
            Mesh::merged(parts.iter().chain(&fragments))
        } else {
            mesh.subset(|_| true)
        };
    }
    let count = parts.len() + fragments.len();
    drop((mesh, fragments));
    let middle = |part: &Mesh| part.centroid().unwrap_or_default();
    let largest = middle(&parts[0]);
    let near = REACH.max(2.0 * radius(&parts[0], &largest));
    parts.retain(|part| (middle(part) - largest).norm().total_cmp(&near).is_le() || count == 1);

    let roles = if parts.len() > 1 { roles(&parts) } else { vec![Role::Outer] };
    let having = |role| parts.iter().zip(&roles).filter(move |part| *part.1 == role).map(|p| p.0);
    let strays = count - having(Role::Outer).count() - having(Role::Inner).count();
    repairs.extend((strays > 0).then_some(Finding::Fragments(strays)));
    repairs.extend(roles.contains(&Role::Inner).then_some(Finding::InnerWall));
    Mesh::merged(having(Role::Outer))
}

/// Judges each part, largest first, by what else lies on the rays from the centre through it.
fn roles(parts: &[Mesh]) -> Vec<Role> {
    let all = Bvh::new(&Mesh::merged(parts));
    let centre = all.mesh().centroid().unwrap_or_default();
    let (largest_area, largest_radius) = (parts[0].area(), radius(&parts[0], &centre));
    let mut next = 0;
    let roles = parts.iter().map(|part| {
        let own = next..next + part.triangles().len();
        next = own.end;
        let samples: Vec<Point> = (0..own.len())
            .step_by(own.len().div_ceil(SAMPLES))
            .map(|face| part.face_centre(face))
            .collect();
        // The share of samples with another part within a span of distances from them.
        let share = |from: f64, to: f64| {
            let met = samples.iter().filter(|&&sample| {
                let distance = (sample - centre).norm();
                let span = (distance + from).max(0.0)..=distance + to;
                let hits = all.hits(&Ray::towards(centre, sample), span);
                hits.iter().any(|hit| !own.contains(&hit.triangle))
            });
            met.count() as f64 / samples.len() as f64
        };
        let aloof = || {
            radius(part, &centre) > 1.5 * largest_radius
                || (share(-REACH, -THICKEST_BONE) > 0.5 && share(-THICKEST_BONE, 0.0) < 0.2)
        };
        if share(1e-6, REACH) > 0.8 {
            Role::Inner
        } else if part.area() < largest_area / 2.0 && aloof() {
            Role::Stray
        } else {
            Role::Outer
        }
    });
    roles.collect()
}
