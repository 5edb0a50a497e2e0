//! Open polylines, addressed by length along them.

use crate::bandeau::BandeauError;
use crate::geometry::convex::distance;

/// A position in the plane of the bandeau, in mm.
pub type PlanePoint = [f64; 2];

/// Longer lists are resampled to this many points: far finer than bone is cut.
const MOST_POINTS: usize = 500;

/// An open polyline that does not cross itself.
#[derive(Clone, Debug, PartialEq)]
pub struct Curve {
    points: Vec<PlanePoint>,
    /// The length from the first point to each.
    arcs: Vec<f64>,
}

/// Twice the signed area of a triangle.
fn turn(a: PlanePoint, b: PlanePoint, c: PlanePoint) -> f64 {
    (b[0] - a[0]) * (c[1] - a[1]) - (b[1] - a[1]) * (c[0] - a[0])
}

impl Curve {
    /// Takes the points in order from one end to the other. Repeated points are dropped, and a
    /// curve of more than 500 points is resampled evenly to 500.
    pub fn new(mut points: Vec<PlanePoint>) -> Result<Self, BandeauError> {
        if let Some(bad) = points.iter().position(|point| !point.iter().all(|x| x.abs() <= 1e9)) {
            return Err(BandeauError::Coordinate(bad + 1));
        }
        points.dedup_by(|a, b| distance(*a, *b) < 1e-9);
        if points.len() < 2 {
            return Err(BandeauError::TooShort);
        }
        let mut curve = Self::through(points);
        if distance(curve.at(0.0), curve.at(curve.length())) < 0.05 * curve.length() {
            return Err(curve.tangle().unwrap_or(BandeauError::Closed));
        }
        if curve.points.len() > MOST_POINTS {
            let step = curve.length() / (MOST_POINTS - 1) as f64;
            curve = Self::through((0..MOST_POINTS).map(|n| curve.at(step * n as f64)).collect());
        }
        curve.tangle().map_or(Ok(curve), Err)
    }

    pub(crate) fn through(points: Vec<PlanePoint>) -> Self {
        let mut arcs = vec![0.0];
        for pair in points.windows(2) {
            arcs.push(arcs[arcs.len() - 1] + distance(pair[0], pair[1]));
        }
        Self { points, arcs }
    }

    /// The first place where the curve crosses itself, among its first points.
    fn tangle(&self) -> Option<BandeauError> {
        let points = &self.points[..self.points.len().min(MOST_POINTS)];
        let slack = 1e-12 * self.length().powi(2);
        let parts = |a: &[PlanePoint], b: &[PlanePoint]| {
            let (first, second) = (turn(a[0], a[1], b[0]), turn(a[0], a[1], b[1]));
            first.min(second) < -slack && first.max(second) > slack
        };
        let crossing = points.windows(2).enumerate().find(|&(position, own)| {
            points[..position].windows(2).any(|other| parts(own, other) && parts(other, own))
        });
        crossing.map(|(_, own)| BandeauError::Crosses(own[0]))
    }

    /// The corners.
    pub fn points(&self) -> &[PlanePoint] {
        &self.points
    }

    /// The length along the curve.
    pub fn length(&self) -> f64 {
        self.arcs[self.arcs.len() - 1]
    }

    /// The share of the length at which each corner lies.
    pub(crate) fn corner_shares(&self) -> impl ExactSizeIterator<Item = f64> {
        self.arcs.iter().map(|arc| arc / self.length())
    }

    pub(crate) fn at(&self, arc: f64) -> PlanePoint {
        let next = self.arcs.partition_point(|&other| other < arc).clamp(1, self.arcs.len() - 1);
        let (a, b) = (self.points[next - 1], self.points[next]);
        let share = (arc - self.arcs[next - 1]) / distance(a, b).max(f64::MIN_POSITIVE);
        [0, 1].map(|axis| a[axis] + share.clamp(0.0, 1.0) * (b[axis] - a[axis]))
    }

    pub(crate) fn stretch(&self, [from, to]: [f64; 2]) -> Vec<PlanePoint> {
        let inner = self.points.iter().zip(&self.arcs).filter(|&(_, &arc)| from < arc && arc < to);
        [self.at(from)].into_iter().chain(inner.map(|(&p, _)| p)).chain([self.at(to)]).collect()
    }

    /// The signed area between the curve and its chord, over the length squared.
    pub(crate) fn bulge(&self) -> f64 {
        let fan = self.points.windows(2).map(|pair| turn(self.points[0], pair[0], pair[1]));
        fan.sum::<f64>() / 2.0 / self.length().powi(2)
    }

    pub(crate) fn scaled(&self, factor: f64) -> Self {
        Self::through(self.points.iter().map(|point| point.map(|x| x * factor)).collect())
    }

    pub(crate) fn reversed(&self) -> Self {
        Self::through(self.points.iter().rev().copied().collect())
    }
}
