//! The outline of a piece, as a saw must follow it: its corners, its notches and its width.

use std::f64::consts::FRAC_PI_4;

use calvaria_geometry::{Bvh, Mesh, Point, Polyline, Vector};

/// A corner is the angle between the first points of the outline that are this far from it to each
/// side, in mm. Lengths along the outline would count every jag of the mesh.
const LEG: f64 = 3.0;
/// Within this length of outline, in mm, a corner of 30° is under 8 mm wide. Only points that are
/// further apart along the outline give a width.
const CORNER_ARC: f64 = 31.0;
/// The width is taken between points this far apart, in mm.
const PITCH: f64 = 1.0;
/// A step of the outline shorter than this, in mm, is such a jag.
const JAG: f64 = 0.25;
/// A corner is a notch if it turns inwards by more than this, in degrees.
const NOTCH: f64 = 20.0;
/// Regions whose outlines are this near, in mm, are neighbours.
const NEIGHBOURLY: f64 = 0.3;

/// One closed line of an outline.
struct Ring {
    points: Vec<Point>,
    normals: Vec<Vector>,
}

/// A vertex of an outline.
pub(crate) struct Corner {
    pub point: Point,
    /// The angle that the bone fills there, in degrees.
    pub angle: f64,
}

pub(crate) struct Outline(Vec<Ring>);

impl Ring {
    /// The way from a vertex to the first point that is a leg away, going through `onward`.
    fn leg(&self, index: usize, onward: impl Iterator<Item = usize>) -> Option<Vector> {
        let way = |other: usize| self.points[other % self.points.len()] - self.points[index];
        let mut last = Vector::zeros();
        for next in onward.map(way) {
            if next.norm() >= LEG {
                return Some(last.lerp(&next, (LEG - last.norm()) / (next.norm() - last.norm())));
            }
            last = next;
        }
        None
    }

    /// `None` if the whole ring is smaller than a corner.
    fn corner(&self, index: usize) -> Option<Corner> {
        let point = self.points[index];
        let others = index + 1..index + self.points.len();
        let ahead = self.leg(index, others.clone())?;
        let behind = self.leg(index, others.rev())?;
        let normal = self.normals[index];
        let cosine = ahead.dot(&behind) - ahead.dot(&normal) * behind.dot(&normal);
        let angle = ahead.cross(&behind).dot(&normal).atan2(cosine).to_degrees();
        Some(Corner { point, angle: angle.rem_euclid(360.0) })
    }

    fn samples(&self) -> Vec<Point> {
        let mut line = Polyline { points: self.points.clone(), closed: true };
        line.points.dedup_by(|next, kept| (*next - *kept).norm() < JAG);
        let count = if line.length() > 2.0 * LEG { (line.length() / PITCH) as usize } else { 0 };
        (0..count).filter_map(|step| line.point_at(step as f64 * PITCH)).collect()
    }
}

impl Outline {
    pub fn new(piece: &Mesh) -> Self {
        let normals = piece.vertex_normals();
        let ring = |vertices: Vec<u32>| Ring {
            points: vertices.iter().map(|&vertex| piece.vertices()[vertex as usize]).collect(),
            normals: vertices.iter().map(|&vertex| normals[vertex as usize]).collect(),
        };
        Self(piece.boundary_loops().into_iter().map(ring).collect())
    }

    pub fn corners(&self) -> impl Iterator<Item = Corner> {
        self.0.iter().flat_map(|ring| (0..ring.points.len()).filter_map(|index| ring.corner(index)))
    }

    /// Where it turns inwards.
    pub fn notches(&self) -> Vec<Point> {
        let is_notch = |corner: &Corner| corner.angle > 180.0 + NOTCH;
        let mut notches: Vec<Point> = Vec::new();
        for corner in self.corners().filter(is_notch) {
            if notches.iter().all(|known| (known - corner.point).norm() > 2.0 * LEG) {
                notches.push(corner.point);
            }
        }
        notches
    }

    /// The least width away from the corners, unless it is all corners.
    pub fn narrowest(&self) -> Option<f64> {
        let apart = (CORNER_ARC / PITCH) as usize;
        let rings: Vec<Vec<Point>> = self.0.iter().map(Ring::samples).collect();
        let mut least = f64::INFINITY;
        for (ring, points) in rings.iter().enumerate() {
            for (index, point) in points.iter().enumerate() {
                let far = points.iter().take((points.len() + index).saturating_sub(apart));
                for other in far.skip(index + apart).chain(rings[..ring].iter().flatten()) {
                    least = least.min((other - point).norm_squared());
                }
            }
        }
        least.is_finite().then(|| least.sqrt())
    }
}

/// The lines along which the regions come off the skull.
pub struct Borders {
    pub(crate) all: Bvh,
    /// Those that have fixed bone beyond them, and no other region.
    pub(crate) fixed: Bvh,
}

impl Borders {
    /// Finds them.
    pub fn new(regions: &[Mesh]) -> Self {
        let outlines: Vec<Bvh> = regions.iter().map(Bvh::of_outline).collect();
        let mut all = Vec::new();
        let mut fixed = Vec::new();
        for (region, mesh) in regions.iter().enumerate() {
            let others = (0..regions.len()).filter(|&other| other != region);
            let others = others.map(|other| &outlines[other]);
            let is_near = |end: &Point| {
                others.clone().any(|other| other.closest_within(end, NEIGHBOURLY).is_some())
            };
            for ends in mesh.boundaries().iter().flat_map(Polyline::segments) {
                let middle = ends[0].lerp(&ends[1], 0.5);
                let runs_along = |other: &Bvh| {
                    let Some(on) = other.closest_within(&middle, NEIGHBOURLY) else { return false };
                    let [from, to, _] = other.mesh().corners(on.triangle);
                    (to - from).angle(&(ends[0] - ends[1])) < FRAC_PI_4
                };
                let is_shared = ends.iter().all(is_near) && others.clone().any(runs_along);
                all.push(ends);
                fixed.extend((!is_shared).then_some(ends));
            }
        }
        Self { all: Bvh::new(&Mesh::of_segments(all)), fixed: Bvh::new(&Mesh::of_segments(fixed)) }
    }

    /// How far a point is from what a saw of width `kerf` takes; negative within that. The saw runs
    /// on the line between two regions, and beside fixed bone, which stays whole.
    pub fn clearance(&self, point: &Point, kerf: f64) -> f64 {
        let distance = |lines: &Bvh| lines.closest(point).map_or(f64::MAX, |on| on.distance);
        (distance(&self.all) - kerf / 2.0).min(distance(&self.fixed) - kerf)
    }
}
