//! An even lattice of probes on the ideal, in compact blocks of sixteen.

use std::array::from_fn;
use std::f64::consts::{PI, TAU};

use calvaria_audit::BESIDE;
use calvaria_geometry::{Bvh, Mesh, Point, Polyline, Ray, Vector};
use calvaria_system::simd::{Row, Rows, WIDTH};

use super::border::Border;
use super::gather::gather;
use crate::{Limit, Operation, Search};

/// The lattice runs on below the rim by this share of the height, so that the rim is blurred too.
const SKIRT: f64 = 0.15;
/// A height that counts as on the rim, in mm or as a share of the ideal's.
const ON_RIM: f64 = 1e-6;
/// A probe is taken to face the origin by at least this cosine, so that its area stays bounded.
const LEAST_FACING: f64 = 0.2;

pub(super) struct Block {
    pub points: Rows,
    pub area: Row,
    /// How far each probe is from the rim and a forbidden strip; negative beyond them.
    pub room: Row,
    /// The share of each probe that those take.
    pub closed: Row,
    /// How far the probes are from their middle, at most.
    pub radius: f32,
}

pub(super) struct Lattice {
    pub blocks: Vec<Block>,
    /// The middle of each block.
    pub middles: Vec<Rows>,
    /// The area to cover.
    pub wanted: f64,
    /// The y from which a probe counts as on the front of the forehead.
    pub forehead: f32,
    /// The mean distance between probes.
    pub spacing: f64,
    /// The width over which an edge is blurred.
    pub blur: f32,
    /// A piece is in contact with the probes that are this near it.
    pub touch: f32,
    /// Probes along the fixed edge, if steps are limited.
    pub border: Border,
}

#[derive(Clone, Copy)]
struct Probe {
    point: Point,
    area: f64,
    room: f64,
}

impl Lattice {
    /// About `count` probes for one search.
    pub fn new(search: &Search<'_>, count: usize) -> Self {
        let operation = &search.operation;
        let tuning = &search.options.tuning.energy;
        let count = count.max(WIDTH);
        let spiral = Spiral::new(operation, count);
        let spacing = (spiral.ideal.mesh().area() / count as f64).sqrt();
        let blur = tuning.blur * spacing;
        let all = (0..(count as f64 * (1.0 + SKIRT)) as usize).filter_map(|at| spiral.probe(at));
        let mut probes: Vec<Probe> = all.filter(|probe| probe.room > -blur / 2.0).collect();
        gather(&mut probes, |probe| probe.point);

        let fixed = operation.fixed.filter(|_| search.limits.get(Limit::Step).is_some());
        let border = fixed.map_or_else(Border::default, |fixed| Border::new(fixed, spacing));
        // Two pieces that are beside each other must both reach the probes between them.
        let to_neighbour =
            fixed.map_or(0.0, |_| (BESIDE + tuning.step_fade) / 2.0 + tuning.step_reach);
        let touch = to_neighbour.max(blur / 2.0) as f32;
        let blur = blur as f32;
        let blocks: Vec<Block> = probes.chunks(WIDTH).map(|some| Block::new(some, blur)).collect();
        let middles: Vec<Vector> = probes.chunks(WIDTH).map(middle).collect();
        let middles =
            middles.chunks(WIDTH).map(|some| Rows::from_lanes(|lane| some[lane % some.len()]));
        let open = blocks.iter().map(|block| (block.area - block.area * block.closed).sum());
        let wanted = open.sum::<f64>() + operation.target.out_of_reach();
        let forehead = (operation.target.forehead() - tuning.more_forehead) as f32;
        Self { middles: middles.collect(), blocks, wanted, forehead, spacing, blur, touch, border }
    }
}

/// A blurred edge at some depths.
#[derive(Clone, Copy)]
pub(super) struct Ramp {
    pub share: Row,
    /// The share's rate with depth.
    pub slope: Row,
}

/// How much of a probe lies inside an edge. The shares on its two sides add up to one, so a closed
/// seam is fully covered.
#[inline(always)]
pub(super) fn ramp(depth: Row, blur: f32) -> Ramp {
    let t = (depth * blur.recip() + 0.5).max(0.0).min(1.0);
    Ramp { share: t * t * (t * -2.0 + 3.0), slope: (t - t * t) * (6.0 / blur) }
}

/// A Fibonacci spiral of rays from the origin, stretched to the ideal's box.
struct Spiral<'a> {
    ideal: &'a Bvh,
    forbidden: Option<Forbidden>,
    /// The rays above the rim.
    count: usize,
    stretch: Vector,
}

impl<'a> Spiral<'a> {
    fn new(operation: &Operation<'a>, count: usize) -> Self {
        let ideal = operation.target.surface();
        let [low, high] = ideal.mesh().bounds().unwrap_or_default();
        let stretch = (high - low).component_mul(&Vector::new(0.5, 0.5, 1.0));
        Self { ideal, forbidden: operation.forbidden.map(Forbidden::new), count, stretch }
    }

    fn probe(&self, index: usize) -> Option<Probe> {
        let height = 1.0 - (index as f64 + 0.5) / self.count as f64;
        let (sine, cosine) = (index as f64 * PI * (3.0 - 5f64.sqrt())).sin_cos();
        let ring = (1.0 - height * height).sqrt();
        // A ray in the base plane would only graze the rim.
        let towards = Vector::new(ring * cosine, ring * sine, height.max(ON_RIM));
        let towards = towards.component_mul(&self.stretch);
        let ray = Ray::new(Point::origin(), towards);
        let hit = self.ideal.last_hit(&ray, 0.0..=f64::INFINITY)?;
        let scale = hit.distance / towards.norm();
        let normal = self.ideal.mesh().face_normal(hit.triangle);
        // The cone from the origin to a probe has a known volume, which gives its area.
        let cone = self.stretch.product() * scale.powi(3) * TAU / self.count as f64;
        let area = cone / hit.point.coords.dot(&normal).max(LEAST_FACING * hit.distance);
        let point = hit.point + Vector::z() * (scale * self.stretch.z * height.min(0.0));
        let clearance = self.forbidden.as_ref().and_then(|strip| strip.clearance(&ray, &hit.point));
        Some(Probe { point, area, room: point.z.min(clearance.unwrap_or(f64::MAX)) })
    }
}

/// The part of the ideal that must stay bare.
struct Forbidden {
    surface: Bvh,
    /// Its outline, apart from where it ends on the rim.
    outline: Bvh,
}

impl Forbidden {
    fn new(mesh: &Mesh) -> Self {
        let lines = mesh.boundaries();
        let segments = lines.iter().flat_map(Polyline::segments);
        let outline = segments.filter(|ends| ends.iter().any(|end| end.z > ON_RIM));
        Self { surface: Bvh::new(mesh), outline: Bvh::new(&Mesh::of_segments(outline)) }
    }

    /// How far outside it the `point` is at which `ray` meets the ideal.
    fn clearance(&self, ray: &Ray, point: &Point) -> Option<f64> {
        let distance = self.outline.closest(point)?.distance;
        let is_inside = self.surface.first_hit(ray, 0.0..=f64::INFINITY).is_some();
        Some(if is_inside { -distance } else { distance })
    }
}

fn middle(probes: &[Probe]) -> Vector {
    probes.iter().map(|probe| probe.point.coords).sum::<Vector>() / probes.len() as f64
}

impl Block {
    /// A short block is filled up with probes that have no area.
    fn new(probes: &[Probe], blur: f32) -> Self {
        let at = |lane| probes.get(lane).copied().unwrap_or(Probe { area: 0.0, ..probes[0] });
        let middle = middle(probes);
        let extent =
            probes.iter().map(|probe| (probe.point.coords - middle).norm()).fold(0.0, f64::max);
        let room = Row(from_fn(|lane: usize| at(lane).room as f32));
        let closed = ramp(room * -1.0, blur).share;
        Self {
            points: Rows::from_lanes(|lane| at(lane).point.coords),
            area: Row(from_fn(|lane| at(lane).area as f32)),
            room,
            closed,
            radius: extent as f32,
        }
    }
}
