//! A part's outline as a few dozen edges: enough to see its corners and its offcuts.

use calvaria_geometry::{Mesh, Point, Vector};

use super::field::HalfSpace;

/// A region's polygon follows its outline to this, in mm.
const TOLERANCE: f64 = 0.3;
/// A cut's line has this many edges.
const ARC_EDGES: usize = 6;

#[derive(Clone, Copy)]
struct Corner {
    point: Point,
    /// Whether the edge that begins here is of a cut.
    is_cut: bool,
}

#[derive(Clone, Default)]
pub(super) struct Polygon(Vec<Corner>);

/// The least angle, in radians, at which two edges may close in, unless they are `width` apart.
#[derive(Clone, Copy)]
pub(super) struct Taper {
    pub angle: f64,
    pub width: f64,
}

struct Edge {
    from: Point,
    direction: Vector,
    length: f64,
    is_cut: bool,
}

impl Edge {
    fn distance(&self, point: &Point) -> f64 {
        let along = self.direction.dot(&(point - self.from)).clamp(0.0, self.length);
        (self.from + self.direction * along - point).norm()
    }

    fn ends(&self) -> [Point; 2] {
        [self.from, self.from + self.direction * self.length]
    }
}

impl Polygon {
    pub fn of(region: &Mesh) -> Self {
        let longest =
            region.boundaries().into_iter().max_by(|a, b| a.length().total_cmp(&b.length()));
        let points = longest.map(|line| line.simplified(TOLERANCE).points).unwrap_or_default();
        Self(points.into_iter().map(|point| Corner { point, is_cut: false }).collect())
    }

    /// What lies in `half`. The new edges go round `centre`, as the bone does.
    pub fn clipped(&self, half: &HalfSpace, centre: &Point) -> Self {
        let count = self.0.len();
        let Some(first) = self.0.iter().position(|corner| half.depth(&corner.point) >= 0.0) else {
            return Self::default();
        };
        let axis = centre - half.normal * half.depth(centre);
        let mut kept: Vec<Corner> = Vec::with_capacity(count + ARC_EDGES + 1);
        for index in first..first + count {
            let from = self.0[index % count];
            let to = self.0[(index + 1) % count].point;
            let here = half.depth(&from.point);
            let next = half.depth(&to);
            let crossing = || from.point.lerp(&to, here / (here - next));
            if here >= 0.0 {
                kept.push(from);
                kept.extend((next < 0.0).then(|| Corner { point: crossing(), is_cut: true }));
            } else if next >= 0.0 {
                let exit = kept[kept.len() - 1].point - axis;
                let entry = crossing() - axis;
                kept.extend((1..ARC_EDGES).map(|step| {
                    let share = step as f64 / ARC_EDGES as f64;
                    let radius = exit.norm() + share * (entry.norm() - exit.norm());
                    let direction = exit.lerp(&entry, share).try_normalize(0.0).unwrap_or_default();
                    Corner { point: axis + direction * radius, is_cut: true }
                }));
                kept.push(Corner { point: crossing(), ..from });
            }
        }
        Self(kept)
    }

    /// The side of a square of its area beyond a plane or, negated, how far short of it it ends.
    pub fn reach_into(&self, half: &HalfSpace, centre: &Point) -> f64 {
        let deepest = self.0.iter().map(|corner| half.depth(&corner.point)).reduce(f64::max);
        match deepest.unwrap_or_default() {
            short if short <= 0.0 => short,
            _ => self.clipped(half, centre).area().sqrt(),
        }
    }

    fn area(&self) -> f64 {
        let ends = self.0.iter().zip(self.0.iter().cycle().skip(1));
        ends.map(|(from, to)| from.point.coords.cross(&to.point.coords)).sum::<Vector>().norm()
            / 2.0
    }

    /// By how many mm a cut and another edge must part or open to keep the taper.
    pub fn thinness(&self, taper: Taper) -> f64 {
        let ends = self.0.iter().zip(self.0.iter().cycle().skip(1));
        let edges = ends.filter_map(|(from, to)| {
            let way = to.point - from.point;
            let direction = way.try_normalize(1e-6)?;
            Some(Edge { from: from.point, direction, length: way.norm(), is_cut: from.is_cut })
        });
        let edges: Vec<Edge> = edges.collect();
        let opposed = -taper.angle.cos();
        let mut worst: f64 = 0.0;
        for cut in edges.iter().filter(|edge| edge.is_cut) {
            for other in edges.iter().filter(|other| other.direction.dot(&cut.direction) < opposed)
            {
                let angle = (-other.direction.dot(&cut.direction)).min(1.0).acos();
                let distances = [
                    cut.ends().map(|end| other.distance(&end)),
                    other.ends().map(|end| cut.distance(&end)),
                ];
                let apart = distances.into_iter().flatten().fold(f64::MAX, f64::min);
                worst =
                    worst.max((taper.width - apart).min((taper.angle - angle) * 2.0 * taper.width));
            }
        }
        worst
    }
}
