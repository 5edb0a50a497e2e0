//! An even lattice of points on the ideal, in compact blocks of sixteen.

use std::array::from_fn;
use std::f64::consts::{PI, TAU};

use calvaria_geometry::{Bvh, Mesh, Point, Polyline, Ray, Vector};

use super::lanes::{Row, Rows, WIDTH};
use crate::Problem;

/// An edge is blurred over this many spacings. Less would let it jump from probe to probe.
const BLUR: f64 = 1.6;
/// The lattice runs on below the rim by this share of the height, so that the rim is blurred too.
const SKIRT: f64 = 0.15;

pub(super) struct Block {
    pub points: Rows,
    pub area: Row,
    /// How far each probe is from the rim and a forbidden strip; negative beyond them.
    pub room: Row,
    /// The share of each probe that those take.
    pub closed: Row,
    /// No piece touches the block unless it comes this near its middle.
    pub radius: f32,
}

pub(super) struct Probes {
    pub blocks: Vec<Block>,
    /// The middle of each block.
    pub middles: Vec<Rows>,
    /// The area to cover.
    pub wanted: f64,
    /// The mean distance between probes.
    pub spacing: f64,
    /// The width over which an edge is blurred.
    pub blur: f32,
}

#[derive(Clone, Copy)]
struct Probe {
    point: Point,
    area: f64,
    room: f64,
}

/// The share of a probe that lies inside an edge, and its slope. The shares on the two sides of
/// an edge add up to one, so a closed seam is fully covered.
#[inline(always)]
pub(super) fn ramp(depth: Row, blur: f32) -> (Row, Row) {
    let t = (depth * blur.recip() + 0.5).max(0.0).min(1.0);
    (t * t * (t * -2.0 + 3.0), (t - t * t) * (6.0 / blur))
}

impl Probes {
    /// About `count` probes, on a Fibonacci lattice that is stretched to the ideal's box.
    pub fn new(problem: &Problem<'_>, count: usize) -> Self {
        let ideal = problem.target.surface();
        let spacing = (ideal.mesh().area() / count as f64).sqrt();
        let blur = BLUR * spacing;
        let [low, high] = ideal.mesh().bounds().unwrap_or_default();
        let stretch = (high - low).component_mul(&Vector::new(0.5, 0.5, 1.0));
        let strip = problem.forbidden.map(|strip| (Bvh::new(strip), side_walls(strip)));
        let probe = |index: usize| {
            let height = 1.0 - (index as f64 + 0.5) / count as f64;
            let (sine, cosine) = (index as f64 * PI * (3.0 - 5f64.sqrt())).sin_cos();
            let ring = (1.0 - height * height).sqrt();
            // A ray in the base plane would only graze the rim.
            let towards = Vector::new(ring * cosine, ring * sine, height.max(1e-6));
            let towards = towards.component_mul(&stretch);
            let ray = Ray::new(Point::origin(), towards);
            let hit = ideal.last_hit(&ray, 0.0..=f64::INFINITY)?;
            let (scale, normal) =
                (hit.distance / towards.norm(), ideal.mesh().face_normal(hit.triangle));
            // The cone from the origin to a probe has a known volume, which gives its area.
            let cone = stretch.product() * scale.powi(3) * TAU / count as f64;
            let area = cone / hit.point.coords.dot(&normal).max(0.2 * hit.distance);
            let point = hit.point + Vector::z() * (scale * stretch.z * height.min(0.0));
            let to_strip = strip.as_ref().and_then(|(surface, walls)| {
                let distance = walls.closest(&hit.point)?.distance;
                Some(if surface.first_hit(&ray, 0.0..=f64::INFINITY).is_some() {
                    -distance
                } else {
                    distance
                })
            });
            let room = point.z.min(to_strip.unwrap_or(f64::MAX));
            (room > -blur / 2.0).then_some(Probe { point, area, room })
        };
        let mut probes: Vec<Probe> =
            (0..(count as f64 * (1.0 + SKIRT)) as usize).filter_map(probe).collect();
        gather(&mut probes);

        let (blocks, middles): (Vec<Block>, Vec<Vector>) =
            probes.chunks(WIDTH).map(|probes| block(probes, blur as f32)).unzip();
        let middles =
            middles.chunks(WIDTH).map(|some| Rows::from_lanes(|lane| some[lane % some.len()]));
        let wanted =
            blocks.iter().map(|block| (block.area - block.area * block.closed).sum()).sum();
        Self { middles: middles.collect(), blocks, wanted, spacing, blur: blur as f32 }
    }
}

/// The strip's outline, apart from where it ends on the rim.
fn side_walls(strip: &Mesh) -> Bvh {
    let lines = strip.boundaries();
    let segments = lines.iter().flat_map(Polyline::segments);
    Bvh::new(&Mesh::of_segments(segments.filter(|ends| ends.iter().any(|end| end.z > 1e-6))))
}

/// Orders probes so that each run of sixteen lies close together.
fn gather(probes: &mut [Probe]) {
    if probes.len() <= WIDTH {
        return;
    }
    let start = [probes[0].point; 2];
    let [low, high] = probes.iter().fold(start, |[l, h], p| [l.inf(&p.point), h.sup(&p.point)]);
    let (axis, half) = ((high - low).imax(), probes.len().div_ceil(WIDTH) / 2 * WIDTH);
    probes.sort_by(|a, b| a.point[axis].total_cmp(&b.point[axis]));
    let (first, second) = probes.split_at_mut(half);
    gather(first);
    gather(second);
}

/// A short block is filled up with probes that have no area.
fn block(probes: &[Probe], blur: f32) -> (Block, Vector) {
    let at = |lane: usize| probes.get(lane).copied().unwrap_or(Probe { area: 0.0, ..probes[0] });
    let middle =
        probes.iter().map(|probe| probe.point.coords).sum::<Vector>() / probes.len() as f64;
    let extent =
        probes.iter().map(|probe| (probe.point.coords - middle).norm()).fold(0.0, f64::max);
    let room = Row(from_fn(|lane| at(lane).room as f32));
    let block = Block {
        points: Rows::from_lanes(|lane| at(lane).point.coords),
        area: Row(from_fn(|lane| at(lane).area as f32)),
        room,
        closed: ramp(room * -1.0, blur).0,
        radius: extent as f32 + blur / 2.0,
    };
    (block, middle)
}
