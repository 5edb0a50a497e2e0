//! The outline of a piece, as a saw must follow it: its corners, its notches and its width.

use std::f64::consts::FRAC_PI_4;

use calvaria_geometry::{Bvh, Mesh, Point, Polyline, Vector};

/// A corner is the angle between the points this far along the outline to each side, in mm.
const LEG: f64 = 3.0;
/// Within this length of outline, in mm, a corner of 30° is under 8 mm wide. Only points that are
/// further apart along the outline give a width.
const CORNER_ARC: f64 = 31.0;
/// The width is taken between points this far apart, in mm.
const PITCH: f64 = 1.0;
/// A corner is a notch if it turns inwards by more than this, in degrees.
const NOTCH: f64 = 20.0;
/// Regions whose outlines are this near, in mm, are neighbours.
const NEIGHBOURLY: f64 = 0.3;

/// One closed line of an outline.
struct Ring {
    points: Vec<Point>,
    normals: Vec<Vector>,
    /// The length up to each point, and then the whole.
    arcs: Vec<f64>,
}

/// A vertex of an outline.
pub(crate) struct Corner {
    pub point: Point,
    /// The angle that the bone fills there, in degrees.
    pub angle: f64,
}

pub(crate) struct Outline(Vec<Ring>);

impl Ring {
    fn length(&self) -> f64 {
        self.arcs[self.points.len()]
    }

    fn at(&self, arc: f64) -> Point {
        let arc = arc.rem_euclid(self.length());
        let from =
            (self.arcs.partition_point(|&start| start <= arc) - 1).min(self.points.len() - 1);
        let span = (self.arcs[from + 1] - self.arcs[from]).max(f64::MIN_POSITIVE);
        let to = &self.points[(from + 1) % self.points.len()];
        self.points[from].lerp(to, (arc - self.arcs[from]) / span)
    }

    fn corner(&self, index: usize) -> Corner {
        let point = self.points[index];
        let ahead = self.at(self.arcs[index] + LEG) - point;
        let behind = self.at(self.arcs[index] - LEG) - point;
        let normal = self.normals[index];
        let cosine = ahead.dot(&behind) - ahead.dot(&normal) * behind.dot(&normal);
        let angle = ahead.cross(&behind).dot(&normal).atan2(cosine).to_degrees();
        Corner { point, angle: angle.rem_euclid(360.0) }
    }

    fn samples(&self) -> Vec<Point> {
        (0..(self.length() / PITCH) as usize).map(|step| self.at(step as f64 * PITCH)).collect()
    }
}

impl Outline {
    pub fn new(piece: &Mesh) -> Self {
        let normals = piece.vertex_normals();
        let ring = |vertices: Vec<u32>| {
            let points: Vec<Point> =
                vertices.iter().map(|&v| piece.vertices()[v as usize]).collect();
            let mut arcs = vec![0.0];
            for (index, point) in points.iter().enumerate() {
                arcs.push(arcs[index] + (points[(index + 1) % points.len()] - point).norm());
            }
            Ring { normals: vertices.iter().map(|&v| normals[v as usize]).collect(), points, arcs }
        };
        let rings = piece.boundary_loops().into_iter().map(ring);
        Self(rings.filter(|ring| ring.length() > 2.0 * LEG).collect())
    }

    pub fn corners(&self) -> impl Iterator<Item = Corner> {
        self.0.iter().flat_map(|ring| (0..ring.points.len()).map(|index| ring.corner(index)))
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
        let outlines: Vec<Bvh> = regions.iter().map(edges).collect();
        let mut all = Vec::new();
        let mut fixed = Vec::new();
        for (region, mesh) in regions.iter().enumerate() {
            for ends in mesh.boundaries().iter().flat_map(Polyline::segments) {
                let others = || {
                    (0..regions.len())
                        .filter(|&other| other != region)
                        .map(|other| &outlines[other])
                };
                let is_near = |end: &Point| {
                    others().any(|other| other.closest_within(end, NEIGHBOURLY).is_some())
                };
                let runs_along = |other: &Bvh| {
                    other.closest_within(&ends[0].lerp(&ends[1], 0.5), NEIGHBOURLY).is_some_and(
                        |on| {
                            let [from, to, _] = other.mesh().corners(on.triangle);
                            (to - from).angle(&(ends[0] - ends[1])) < FRAC_PI_4
                        },
                    )
                };
                let is_shared = ends.iter().all(is_near) && others().any(runs_along);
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

/// A mesh's open edges.
pub(crate) fn edges(mesh: &Mesh) -> Bvh {
    Bvh::new(&Mesh::of_segments(mesh.boundaries().iter().flat_map(Polyline::segments)))
}
