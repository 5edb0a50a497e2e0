//! A placed part, as the probes of the ideal meet it.

use calvaria_geometry::{Motion, Point, Vector};
use calvaria_system::simd::{Row, Rows, single};

use super::bending::{Flexed, Held, Survey};
use super::field::{Entries, Entry, Field, HalfSpace};
use crate::design::{MOST_SIDES, Side};
use crate::{Design, Placement};

/// A bend is followed this far beyond the edge of its part, in mm, and to that from no further than this.
const HEM: f32 = 2.5;
const FURTHEST: f32 = 100.0;
/// A cut that is oblique to the bone counts as no flatter than this, as a squared sine.
pub(super) const FLATTEST: f32 = 0.25;
/// Beyond its field a shape has no normal, and this keeps that finite.
const LEAST_SQUARE: f32 = 1e-6;

/// The part of a region that lies within some planes.
pub(super) struct Shape<'a> {
    field: &'a Field,
    /// From the ideal to where the bone was.
    back: Motion,
    pub sides: Vec<Side>,
    /// What each side keeps.
    planes: Vec<HalfSpace>,
    /// The same motion and planes in single precision.
    pub turn_back: [[f32; 3]; 3],
    shift: [f32; 3],
    normals: [[f32; 3]; MOST_SIDES],
    offsets: [f32; MOST_SIDES],
    /// Its bend, if pieces bend.
    pub flexed: Option<Flexed<'a>>,
}

/// Sixteen probes, taken back through a shape's motion and dropped onto it, as it is bent.
#[derive(Clone, Copy)]
pub(super) struct Projection {
    pub points: Rows,
    /// The bone's normal, and how far each probe lies above the bone.
    pub normal: Rows,
    pub height: Row,
    /// How far inside the nearest edge each probe is, and the gradient of that.
    pub depth: Row,
    pub inward: Rows,
    /// The index of the side that this edge is, or −1 for the region's outline.
    pub side: Row,
    /// The way on from `points` to where the bone was before it was bent.
    pub slip: Rows,
    /// The way on from there to the place whose bend they follow.
    pub towards: Rows,
}

/// A sample of a shape, and where it is before the shape's motion.
pub(super) struct BentSample<'a> {
    pub held: Held<'a>,
    pub point: Point,
}

/// One probe of a [`Projection`].
pub(super) struct Spot {
    pub point: Point,
    pub normal: Vector,
    pub height: f64,
    pub inward: Vector,
    pub side: Option<usize>,
    pub slip: Vector,
    pub towards: Vector,
}

/// How a quantity changes as a spot's point moves, and besides that with the spot's depth and as
/// the probes turn about it.
#[derive(Clone, Copy, Default)]
pub(super) struct Change {
    pub by_point: Vector,
    pub by_depth: f64,
    pub by_turn: Vector,
}

impl Projection {
    /// From each probe to the hem of the shape, if it lies beyond that.
    #[inline(always)]
    fn way_in(&self) -> Rows {
        let beyond = (self.depth * -1.0 - HEM).max(0.0).min(FURTHEST);
        self.inward * (beyond / self.inward.dot(self.inward).max(FLATTEST))
    }

    pub fn spot(&self, lane: usize) -> Spot {
        let side = self.side.lane(lane);
        Spot {
            point: self.points.lane(lane).into(),
            normal: self.normal.lane(lane),
            height: self.height.lane(lane),
            inward: self.inward.lane(lane),
            side: (side >= 0.0).then_some(side as usize),
            slip: self.slip.lane(lane),
            towards: self.towards.lane(lane),
        }
    }
}

impl Spot {
    /// The point of the bone under the probe.
    pub fn foot(&self) -> Point {
        self.point - self.normal * self.height
    }

    /// Where that was before it was bent.
    pub fn origin(&self) -> Point {
        self.foot() + self.slip
    }
}

/// The way from a probe to a shape that does not hold it.
#[derive(Clone, Copy)]
pub(super) struct Approach {
    pub distance: f64,
    /// The probe and the shape's nearest point, where the bone was.
    pub from: Point,
    pub to: Point,
    /// The unit direction along the bone.
    pub direction: Vector,
    /// The sides that meet at the nearest point.
    pub sides: [Option<NearSide>; 2],
}

#[derive(Clone, Copy)]
pub(super) struct NearSide {
    pub side: Side,
    /// How much nearer a unit of depth behind it brings the shape.
    pub rate: f64,
}

impl<'a> Shape<'a> {
    pub fn new(fields: &'a [Field], design: &Design, placement: &Placement) -> Self {
        let back = placement.motion.inverse();
        let sides = design.sides(placement.region, placement.part);
        debug_assert!(sides.len() <= MOST_SIDES);
        let plane = |side: &Side| HalfSpace::beside(&design.cuts[side.cut], side.sign, design.kerf);
        let planes: Vec<HalfSpace> = sides.iter().map(plane).collect();
        let mut normals = [[0.0; 3]; MOST_SIDES];
        let mut offsets = [0.0; MOST_SIDES];
        for (index, plane) in planes.iter().enumerate() {
            normals[index] = single(&plane.normal);
            offsets[index] = plane.offset as f32;
        }
        Self {
            field: &fields[placement.region],
            turn_back: placement.motion.rotation.to_rotation_matrix().matrix().cast().into(),
            shift: single(&back.translation.vector),
            back,
            sides,
            planes,
            normals,
            offsets,
            flexed: None,
        }
    }

    pub fn held<'s>(&self, survey: &'s Survey) -> Vec<Held<'s>> {
        survey.held(&self.sides, &self.planes)
    }

    /// Its samples, as it is bent.
    pub fn bent_samples(&self, survey: &'a Survey) -> Vec<BentSample<'a>> {
        let at =
            |held: Held<'a>, shift: Vector| BentSample { held, point: held.sample.point + shift };
        match &self.flexed {
            Some(flexed) => {
                flexed.shell.samples.iter().map(|sample| at(sample.held, sample.shift)).collect()
            }
            None => self.held(survey).into_iter().map(|held| at(held, Vector::zeros())).collect(),
        }
    }

    /// The furthest that its bend moves any bone.
    #[inline(always)]
    pub fn reach(&self) -> f64 {
        self.flexed.as_ref().map_or(0.0, |flexed| flexed.shell.reach)
    }

    /// Its bend is left out if no probe comes `within` so many mm of it.
    #[inline(always)]
    pub fn project(&self, probes: Rows, within: f32) -> Projection {
        let rigid = self.drop(probes.turned(self.turn_back) + Rows::splat(self.shift));
        let is_near = || (rigid.depth + (within + self.reach() as f32)).any_positive();
        let Some(flexed) = self.flexed.as_ref().filter(|_| is_near()) else { return rigid };
        let points = rigid.points;
        // Nothing holds a bend away from its part, so there the part's edge runs straight on. Beyond a
        // corner it takes two moves to reach that.
        let mut towards = rigid.way_in();
        if towards.dot(towards).any_positive() {
            towards += self.drop(points + towards).way_in();
        }
        let unbent = flexed.warp.unbend(points, towards);
        let before = self.drop(unbent.points);
        // A bend shears the space beside the bone, so heights and depths are made square to it again.
        let normal = unbent.gradient(before.normal);
        let per_length = Row::from(1.0) / normal.dot(normal).max(LEAST_SQUARE).sqrt();
        let normal = normal * per_length;
        let height = before.height * per_length;
        let inward = unbent.gradient(before.inward);
        let shear = inward.dot(normal);
        Projection {
            points,
            normal,
            height,
            depth: before.depth - height * shear,
            inward: inward - normal * shear,
            side: before.side,
            slip: unbent.points - points,
            towards,
        }
    }

    /// For points where the bone was.
    #[inline(always)]
    fn drop(&self, points: Rows) -> Projection {
        let Entries { normal, level, mut inward, outline } = self.field.entries(points);
        let height = points.dot(normal) - level;
        let feet = points - normal * height;
        let mut depth = points.dot(inward) - outline;
        let mut side = Row::from(-1.0);
        for index in 0..self.sides.len().min(MOST_SIDES) {
            let plane = Rows::splat(self.normals[index]);
            let inside = feet.dot(plane) - self.offsets[index];
            for axis in 0..3 {
                inward.0[axis] = inside.below(depth, plane.0[axis], inward.0[axis]);
            }
            side = inside.below(depth, index as f32, side);
            depth = inside.min(depth);
        }
        let inward = inward - normal * inward.dot(normal);
        Projection {
            points,
            normal,
            height,
            depth,
            inward,
            side,
            slip: Rows::default(),
            towards: Rows::default(),
        }
    }

    /// `None` if the shape is `limit` away or more, taken as if it were not bent.
    pub fn approach(&self, probe: &Point, limit: f64) -> Option<Approach> {
        let from = self.back * probe;
        self.approach_by(self.field.entry(&from), from, limit)
    }

    /// The same for a bent shape, from a probe that has been dropped onto it.
    pub fn approach_from(&self, spot: &Spot, limit: f64) -> Option<Approach> {
        let from = spot.point + spot.slip;
        let approach = self.approach_by(self.field.entry(&from), from, limit)?;
        let along = approach.direction - spot.normal * spot.normal.dot(&approach.direction);
        let direction = along.try_normalize(0.0).unwrap_or_default();
        Some(Approach { from: spot.point, direction, ..approach })
    }

    /// In the bone's tangent plane the shape is a convex polygon, so its nearest point lies on one
    /// edge or where two meet.
    pub fn approach_by(&self, entry: &Entry, from: Point, limit: f64) -> Option<Approach> {
        let outline = entry.inside();
        let outline = Edge { inward: outline.normal, outside: -outline.depth(&from), side: None };
        if outline.outside >= limit {
            return None;
        }
        let surface = entry.above();
        let foot = from - surface.normal * surface.depth(&from);
        let mut edges = [outline; MOST_SIDES + 1];
        for ((edge, plane), &side) in edges[1..].iter_mut().zip(&self.planes).zip(&self.sides) {
            let inward = plane.normal - surface.normal * surface.normal.dot(&plane.normal);
            *edge = Edge { inward, outside: -plane.depth(&foot), side: Some(side) };
        }
        let edges = &edges[..=self.planes.len()];

        // The way to any edge or corner is a lower bound, and the right one is the longest.
        let mut way = Way::default();
        for (index, edge) in edges.iter().enumerate() {
            way.lengthen_to_edge(edge);
            for other in &edges[..index] {
                way.lengthen_to_corner(edge, other);
            }
        }
        let distance = way.square.sqrt();
        let per_mm = distance.max(f64::MIN_POSITIVE).recip();
        let per_unit = |near: NearSide| NearSide { rate: near.rate * per_mm, ..near };
        (distance < limit).then(|| Approach {
            distance,
            from,
            to: foot + way.vector,
            direction: way.vector * per_mm,
            sides: way.sides.map(|side| side.map(per_unit)),
        })
    }
}

/// A straight edge of a shape, in the tangent plane under a probe.
#[derive(Clone, Copy)]
struct Edge {
    /// The gradient of the depth behind it.
    inward: Vector,
    /// That depth at the probe, negated.
    outside: f64,
    /// `None` for the region's outline.
    side: Option<Side>,
}

impl Edge {
    fn near_side(&self, rate: f64) -> Option<NearSide> {
        self.side.map(|side| NearSide { side, rate })
    }
}

/// A way from the probe, as a sum of multiples of its edges' inward vectors.
#[derive(Default)]
struct Way {
    vector: Vector,
    /// The square of its length.
    square: f64,
    /// Those edges, with the multiples as their rates.
    sides: [Option<NearSide>; 2],
}

impl Way {
    #[inline]
    fn lengthen_to_edge(&mut self, edge: &Edge) {
        let steepness = edge.inward.norm_squared();
        if edge.outside > 0.0 && edge.outside * edge.outside > self.square * steepness {
            let multiple = edge.outside / steepness;
            self.vector = edge.inward * multiple;
            self.square = multiple * edge.outside;
            self.sides = [edge.near_side(multiple), None];
        }
    }

    /// The multiples come from Cramer's rule. A corner is nearest only if both are positive.
    #[inline]
    fn lengthen_to_corner(&mut self, first: &Edge, second: &Edge) {
        let first_steepness = first.inward.norm_squared();
        let second_steepness = second.inward.norm_squared();
        let alignment = first.inward.dot(&second.inward);
        let determinant = first_steepness * second_steepness - alignment * alignment;
        let of_first = first.outside * second_steepness - second.outside * alignment;
        let of_second = second.outside * first_steepness - first.outside * alignment;
        let is_longer =
            of_first * first.outside + of_second * second.outside > self.square * determinant;
        if of_first > 0.0 && of_second > 0.0 && is_longer {
            let of_first = of_first / determinant;
            let of_second = of_second / determinant;
            self.vector = first.inward * of_first + second.inward * of_second;
            self.square = of_first * first.outside + of_second * second.outside;
            self.sides = [first.near_side(of_first), second.near_side(of_second)];
        }
    }
}
