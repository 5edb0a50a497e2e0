//! A placed part, as the probes of the ideal meet it.

use calvaria_geometry::{Motion, Point, Vector};

use super::field::{Entry, Field};
use super::lanes::{Row, Rows, single};
use crate::design::Side;
use crate::{Design, MOST_CUTS, Placement};

/// The part of a region that lies within some planes.
pub(super) struct Shape<'a> {
    field: &'a Field,
    /// From the ideal to where the bone was.
    back: Motion,
    pub sides: Vec<Side>,
    /// Each side's inward normal and offset.
    planes: Vec<(Vector, f64)>,
    turn: [[f32; 3]; 3],
    shift: [f32; 3],
    single_planes: [([f32; 3], f32); MOST_CUTS],
}

/// What sixteen probes see of a shape, all where the bone was.
#[derive(Clone, Copy)]
pub(super) struct Sight {
    pub points: Rows,
    /// The bone's normal, and how far each probe lies above the bone.
    pub normal: Rows,
    pub height: Row,
    /// How far inside the nearest edge each probe is, and the gradient of that.
    pub depth: Row,
    pub inward: Rows,
    /// The index of the side that this edge is, or −1 for the region's outline.
    pub side: Row,
}

/// The way from a probe to a shape that does not hold it.
#[derive(Clone, Copy, Default)]
pub(super) struct Approach {
    pub distance: f64,
    /// The probe and the shape's nearest point, where the bone was.
    pub from: Point,
    pub to: Point,
    /// The unit direction along the bone.
    pub direction: Vector,
    /// The sides that meet at the nearest point, and how much nearer a unit of depth brings it.
    pub sides: [Option<(Side, f64)>; 2],
}

impl<'a> Shape<'a> {
    pub fn new(fields: &'a [Field], design: &Design, placement: &Placement) -> Self {
        let (back, sides) =
            (placement.motion.inverse(), design.sides(placement.region, placement.part));
        let plane = |side: &Side| {
            let cut = &design.cuts[side.cut];
            (cut.normal() * side.sign, cut.offset * side.sign)
        };
        let planes: Vec<_> = sides.iter().map(plane).collect();
        let mut single_planes = [([0.0; 3], 0.0); MOST_CUTS];
        for (slot, (normal, offset)) in single_planes.iter_mut().zip(&planes) {
            *slot = (single(normal), *offset as f32);
        }
        Self {
            field: &fields[placement.region],
            turn: placement.motion.rotation.to_rotation_matrix().matrix().cast().into(),
            shift: single(&back.translation.vector),
            back,
            sides,
            planes,
            single_planes,
        }
    }

    #[inline(always)]
    pub fn seen_from(&self, probes: Rows) -> Sight {
        let points = probes.turned(self.turn) + Rows::splat(self.shift);
        let [a, b, c, level, x, y, z, offset] = self.field.rows(points);
        let (normal, mut inward) = (Rows([a, b, c]), Rows([x, y, z]));
        let height = points.dot(normal) - level;
        let feet = points - normal * height;
        let (mut depth, mut side) = (points.dot(inward) - offset, Row::from(-1.0));
        for (index, &(plane, offset)) in self.single_planes[..self.sides.len()].iter().enumerate() {
            let plane = Rows::splat(plane);
            let inside = feet.dot(plane) - offset;
            for axis in 0..3 {
                inward.0[axis] = inside.below(depth, plane.0[axis], inward.0[axis]);
            }
            side = inside.below(depth, index as f32, side);
            depth = inside.min(depth);
        }
        Sight { points, normal, height, depth, inward: inward - normal * inward.dot(normal), side }
    }

    /// `None` if the shape is `limit` away or more.
    pub fn approach(&self, probe: &Point, limit: f64) -> Option<Approach> {
        let from = self.back * probe;
        self.approach_by(self.field.entry(&from), from, limit)
    }

    /// In the bone's tangent plane the shape is a convex polygon, so its nearest point lies on one
    /// edge or where two meet.
    pub fn approach_by(&self, entry: &Entry, from: Point, limit: f64) -> Option<Approach> {
        let [a, b, c, level, x, y, z, offset] = entry.0.map(f64::from);
        let (normal, outline) = (Vector::new(a, b, c), Vector::new(x, y, z));
        let mut edges = [(outline, offset - outline.dot(&from.coords), None); MOST_CUTS + 1];
        if edges[0].1 >= limit {
            return None;
        }
        let foot = from - normal * (normal.dot(&from.coords) - level);
        for (index, (plane, offset)) in self.planes.iter().enumerate() {
            let along = plane - normal * normal.dot(plane);
            edges[index + 1] = (along, offset - plane.dot(&foot.coords), Some(self.sides[index]));
        }
        let edges = &edges[..=self.planes.len()];

        // Each choice of edges gives a lower bound, and the right one the greatest.
        let (mut square, mut way, mut sides) = (0.0, Vector::zeros(), [None; 2]);
        for (index, &(u, outside, side)) in edges.iter().enumerate() {
            let uu = u.norm_squared();
            if outside > 0.0 && outside * outside > square * uu {
                let pull = outside / uu;
                (square, way, sides) = (pull * outside, u * pull, [side.map(|s| (s, pull)), None]);
            }
            for &(v, beyond, other) in &edges[..index] {
                let (uv, vv) = (u.dot(&v), v.norm_squared());
                let (first, second) = (outside * vv - beyond * uv, beyond * uu - outside * uv);
                let span = uu * vv - uv * uv;
                if first > 0.0 && second > 0.0 && first * outside + second * beyond > square * span
                {
                    let (first, second) = (first / span, second / span);
                    (square, way) = (first * outside + second * beyond, u * first + v * second);
                    sides = [side.map(|s| (s, first)), other.map(|s| (s, second))];
                }
            }
        }
        let distance = square.sqrt();
        let per_mm = distance.max(f64::MIN_POSITIVE).recip();
        let sides = sides.map(|side| side.map(|(side, pull)| (side, pull * per_mm)));
        (distance < limit).then(|| Approach {
            distance,
            from,
            to: foot + way,
            direction: way * per_mm,
            sides,
        })
    }
}
