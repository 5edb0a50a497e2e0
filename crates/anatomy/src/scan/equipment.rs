//! Head holders, cushions and tables: separate parts, of any size, that stand before the vault.

use calvaria_geometry::{Bvh, Hit, Mesh, Point, Ray};

use super::pose::directions;
use super::{REACH, radius};

const RAYS: usize = 600;
/// No wall of a cranium is nearer than this to its middle.
const NEAREST_WALL: f64 = 25.0;
/// Equipment is open. From its own middle it fills less than the first share of the view, as a
/// bowl does, or more than the second share of lines pass right through it, as through a trough.
const MOST_ENCLOSED: f64 = 0.68;
const LEAST_THROUGH: f64 = 0.02;
/// It hides less than this share of the head, and so is not its skin.
const MOST_HIDDEN: f64 = 0.62;
/// It hides the head with at least this share of itself. Bones overlap less at a suture.
const LEAST_HIDING: f64 = 0.3;
/// The mean cosine between a ray and the normal of a vault is above the first, and that of what
/// cradles it above the second. A jaw and the base of a skull are too rugged for either.
const SQUARE_ON_VAULT: f64 = 0.8;
const SQUARE_ON_HOLDER: f64 = 0.7;
/// A table is not square to the rays, but reaches this many times further out than the head.
const FAR_OUT: f64 = 1.5;
/// A plate or a graft lies nearer than this to the bone.
const LEAST_GAP: f64 = 1.0;
/// The two walls of one bone share more than this of their rays.
const SAME_BONE: f64 = 0.7;
/// Surfaces further apart than this are not the two walls of one bone.
pub(super) const THICKEST_BONE: f64 = 12.0;

/// Removes the equipment from some parts, and counts it.
pub(super) fn remove(parts: &mut Vec<Mesh>) -> usize {
    let count = parts.len();
    if count < 2 {
        return 0;
    }
    let mut surfaces: Vec<Bvh> = parts.iter().map(Bvh::new).collect();
    let mut index = 0;
    while index < parts.len() {
        let others = surfaces.iter().enumerate().filter(|other| other.0 != index);
        if is_equipment(&surfaces[index], &Vec::from_iter(others.map(|other| other.1))) {
            parts.remove(index);
            surfaces.remove(index);
            // It may have drawn the middle of the rest away from the head.
            index = 0;
        } else {
            index += 1;
        }
    }
    count - parts.len()
}

/// Where a ray leaves a surface.
struct Exit {
    distance: f64,
    /// Between the ray and the normal, whichever way the faces are wound.
    cosine: f64,
}

fn exit(surface: &Bvh, ray: &Ray, before: f64) -> Option<Exit> {
    let Hit { distance, triangle, .. } = surface.last_hit(ray, NEAREST_WALL..=before)?;
    Some(Exit {
        distance,
        cosine: surface.mesh().face_normal(triangle).dot(&ray.direction()).abs(),
    })
}

fn rays(from: Point) -> impl Iterator<Item = Ray> {
    directions(RAYS).map(move |direction| Ray::new(from, direction))
}

fn is_open(part: &Bvh) -> bool {
    let middle = part.mesh().centroid().unwrap_or_default();
    let escapes = |ray: &Ray| exit(part, ray, REACH).is_none();
    let escaping = Vec::from_iter(rays(middle).filter(escapes));
    let through = escaping.iter().filter(|ray| escapes(&Ray::new(middle, -ray.direction())));
    share(RAYS - escaping.len(), RAYS) < MOST_ENCLOSED
        || share(through.count(), RAYS) > LEAST_THROUGH
}

fn is_equipment(part: &Bvh, rest: &[&Bvh]) -> bool {
    if !is_open(part) {
        return false;
    }
    let head = Mesh::merged(rest.iter().map(|surface| surface.mesh()));
    let Some(middle) = head.centroid() else { return false };
    let head_exit = |ray: &Ray, before: f64| {
        let exits = rest.iter().filter_map(|surface| exit(surface, ray, before));
        exits.max_by(|a, b| a.distance.total_cmp(&b.distance))
    };
    let on_head = rays(middle).filter_map(|ray| head_exit(&ray, REACH)).count();
    let on_part =
        Vec::from_iter(rays(middle).filter_map(|ray| Some((exit(part, &ray, REACH)?, ray))));
    let hidden: Vec<(&Exit, Exit)> = (on_part.iter())
        .filter_map(|(outer, ray)| Some((outer, head_exit(ray, outer.distance - LEAST_GAP)?)))
        .collect();
    let mean = |value: fn(&Exit, &Exit) -> f64| {
        hidden.iter().map(|(outer, inner)| value(outer, inner)).sum::<f64>() / hidden.len() as f64
    };
    let hides_vault = share(hidden.len(), on_part.len()) > LEAST_HIDING
        && share(hidden.len(), on_head) < MOST_HIDDEN
        && mean(|_, inner| inner.cosine) > SQUARE_ON_VAULT;
    let cradles = mean(|outer, _| outer.cosine) > SQUARE_ON_HOLDER
        || radius(part.mesh(), &middle) > FAR_OUT * radius(&head, &middle);
    // The outer wall of one bone hides all of its inner wall, and little else.
    let is_wall_of = |inner: &&Bvh| {
        let seen = rays(middle).filter(|ray| exit(inner, ray, REACH).is_some()).count();
        let under =
            on_part.iter().filter(|(outer, ray)| exit(inner, ray, outer.distance).is_some());
        share(under.count(), seen.max(hidden.len())) > SAME_BONE
    };
    let is_outer_wall = mean(|outer, inner| outer.distance - inner.distance) < THICKEST_BONE
        && rest.iter().any(is_wall_of);
    hides_vault && cradles && !is_outer_wall
}

fn share(part: usize, whole: usize) -> f64 {
    part as f64 / whole.max(1) as f64
}
