//! Where a head reached out of the scanned volume, and the surface was closed by a plane.

use calvaria_geometry::{Mesh, Motion, Plane, Point, Vector};

use super::holes::place;
use crate::Finding;

/// A cap keeps this near to its plane, in a clean mesh and in a noisy one.
const TOLERANCES: [f64; 2] = [0.1, 0.5];
/// In tolerances: nothing stands further than this out of the plane.
const PROUD: f64 = 3.0;
/// A cut that takes 3 mm off a vault leaves about this area.
const LEAST_AREA: f64 = 1400.0;
/// A cap has an edge. Around a flat temple or occiput the surface falls away slowly, so that more
/// than this many times its area lies within `SHOULDER` tolerances of its plane.
const MOST_SPREAD: f64 = 1.35;
const SHOULDER: f64 = 5.0;
/// Every so many faces are tried for the plane.
const STRIDE: usize = 5;
const REFITS: usize = 3;

/// The largest cap. `missing` marks the vertices that were filled in, and so say nothing.
pub(super) fn largest(mesh: &Mesh, missing: &[bool], frame: &Motion) -> Option<Finding> {
    let is_seen = |&face: &usize| mesh.triangles()[face].iter().all(|&v| !missing[v as usize]);
    let facets: Vec<Facet> = (0..mesh.triangles().len())
        .filter(is_seen)
        .map(|face| Facet { centre: mesh.face_centre(face), area: mesh.area_vector(face) })
        .collect();
    let seeds = facets.iter().step_by(STRIDE).flat_map(|seed| TOLERANCES.map(|by| (seed, by)));
    let caps = seeds.filter_map(|(seed, tolerance)| {
        let mut cap = *seed;
        for _ in 0..REFITS {
            let plane = Plane::new(cap.centre, cap.area)?;
            // Most seeds end here, so that the search is quick.
            if facets.iter().any(|facet| plane.height(&facet.centre) > 2.0 * SHOULDER * tolerance) {
                return None;
            }
            cap = within(&facets, &plane, tolerance);
        }
        let plane = Plane::new(cap.centre, cap.area)?;
        let area = cap.area.norm();
        let is_cap = area > LEAST_AREA
            && facets.iter().all(|facet| plane.height(&facet.centre) < PROUD * tolerance)
            && within(&facets, &plane, SHOULDER * tolerance).area.norm() < MOST_SPREAD * area;
        is_cap.then_some(cap)
    });
    let cap = caps.max_by(|a, b| a.area.norm().total_cmp(&b.area.norm()))?;
    let place = place(&cap.centre.coords, mesh);
    Some(Finding::FlatCap { centre: frame * cap.centre, area: cap.area.norm(), place })
}

/// A face, or several as one.
#[derive(Clone, Copy)]
struct Facet {
    centre: Point,
    area: Vector,
}

fn within(facets: &[Facet], plane: &Plane, distance: f64) -> Facet {
    let mut area = Vector::zeros();
    let mut moment = Vector::zeros();
    let mut weight = f64::MIN_POSITIVE;
    for facet in facets.iter().filter(|facet| plane.height(&facet.centre).abs() < distance) {
        area += facet.area;
        moment += facet.centre.coords * facet.area.norm();
        weight += facet.area.norm();
    }
    Facet { centre: Point::from(moment / weight), area }
}
