//! Curves of straight segments, and how loose edges are joined into them.

use std::collections::HashMap;

use crate::Point;

/// A curve through points.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct Polyline {
    /// The corners. A closed curve does not repeat its first.
    pub points: Vec<Point>,
    /// Whether the last point joins the first.
    pub closed: bool,
}

impl Polyline {
    /// With only the points that are needed to follow it to `tolerance`, by Douglas and Peucker.
    pub fn simplified(&self, tolerance: f64) -> Self {
        let mut points = self.points.clone();
        points.extend(self.points.first().filter(|_| self.closed));
        let mut kept = Vec::new();
        let mut open = vec![&points[..]];
        while let Some(stretch @ [from, .., to]) = open.pop() {
            let chord = to - from;
            let off = |index: &usize| {
                let way = stretch[*index] - from;
                let share = way.dot(&chord) / chord.norm_squared().max(f64::MIN_POSITIVE);
                (way - chord * share.clamp(0.0, 1.0)).norm()
            };
            let furthest = (1..stretch.len() - 1).max_by(|a, b| off(a).total_cmp(&off(b)));
            match furthest.filter(|index| off(index) > tolerance) {
                Some(index) => open.extend([&stretch[index..], &stretch[..=index]]),
                None => kept.push(*from),
            }
        }
        kept.extend(self.points.last().filter(|_| !self.closed));
        Self { points: kept, closed: self.closed }
    }

    /// The ends of each segment, the closing one included.
    pub fn segments(&self) -> impl Iterator<Item = [Point; 2]> {
        let closing = self.points.first().filter(|_| self.closed);
        self.points.iter().zip(self.points.iter().skip(1).chain(closing)).map(|(a, b)| [*a, *b])
    }

    /// The sum of the segments' lengths.
    pub fn length(&self) -> f64 {
        self.segments().map(|[a, b]| (b - a).norm()).sum()
    }

    /// The point this far along the curve, held to its ends; `None` if it has no point.
    pub fn point_at(&self, arc: f64) -> Option<Point> {
        let (mut rest, mut reached) = (arc.max(0.0), *self.points.first()?);
        for [a, b] in self.segments() {
            let length = (b - a).norm();
            if rest < length {
                return Some(a + (b - a) * (rest / length));
            }
            (rest, reached) = (rest - length, b);
        }
        Some(reached)
    }
}

/// A curve as indices of points.
pub(crate) struct Chain {
    pub(crate) nodes: Vec<u32>,
    pub(crate) closed: bool,
}

impl Chain {
    pub(crate) fn polyline(&self, points: &[Point]) -> Polyline {
        let points = self.nodes.iter().map(|&node| points[node as usize]).collect();
        Polyline { points, closed: self.closed }
    }
}

/// Joins edges end to end, longest curve first. Their direction is kept where it is consistent.
pub(crate) fn chains(edges: &[[u32; 2]], points: &[Point]) -> Vec<Chain> {
    let mut meeting: HashMap<u32, Vec<usize>> = HashMap::new();
    // A walk takes a node's last edge, so those that leave it come after those that arrive.
    for end in [1, 0] {
        for (index, edge) in edges.iter().enumerate() {
            meeting.entry(edge[end]).or_default().push(index);
        }
    }
    let tails = || edges.iter().map(|edge| edge[0]);
    let heads = edges.iter().map(|edge| edge[1]);
    let loose_ends: Vec<_> = tails().chain(heads).filter(|n| meeting[n].len() % 2 == 1).collect();
    let mut walked = vec![false; edges.len()];
    let mut step = |node: u32| {
        let waiting = meeting.get_mut(&node)?;
        let edge = std::iter::from_fn(|| waiting.pop()).find(|&edge| !walked[edge])?;
        walked[edge] = true;
        Some(edges[edge][usize::from(edges[edge][0] == node)])
    };
    let mut found = Vec::new();
    for start in loose_ends.into_iter().chain(tails()) {
        while let Some(second) = step(start) {
            let mut nodes = vec![start];
            let mut next = Some(second);
            while let Some(node) = next.filter(|&node| node != start) {
                nodes.push(node);
                next = step(node);
            }
            let chain = Chain { nodes, closed: next.is_some() };
            found.push((chain.polyline(points).length(), chain));
        }
    }
    found.sort_by(|a, b| b.0.total_cmp(&a.0));
    found.into_iter().map(|(_, chain)| chain).collect()
}
