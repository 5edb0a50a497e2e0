//! Overlap, relaxed overlap, kissing and ordered overlap numbers of a finite collection
//! (§3.2.1, §3.2.2), exactly. "Disjoint" always means that the insides are.

mod graph;

use std::collections::BTreeSet;

use graph::Vertices;
pub(crate) use graph::{Budget, Graph};

use crate::geometry::{meet, touch};
use crate::{Error, InstanceId, Problem, Shape};

pub(crate) const MOST_SHAPES: usize = 2000;
pub(crate) const MOST_NEIGHBOURS: usize = Vertices::BITS as usize;

/// How long to search for a result that nobody asked for, and that must not hold up the answer.
pub(crate) const BRIEF_SEARCH: Budget = Budget(20_000_000);
pub(crate) const FULL_SEARCH: Budget = Budget(2_000_000_000);

/// The numbers of one instance's shape: the most pairwise disjoint other shapes that ...
#[derive(Clone, Copy, Debug, PartialEq, Eq, serde::Serialize)]
pub struct ShapeNumbers {
    /// The instance.
    pub instance: InstanceId,
    /// ... meet its inside: ω° of Definition 3.2.3.
    pub overlap: u32,
    /// ... meet or touch it: ω of Definition 3.2.7.
    pub relaxed_overlap: u32,
    /// ... touch it without meeting its inside: κ of Definition 3.2.10.
    pub kissing: u32,
}

/// The numbers of a whole collection.
#[derive(Clone, Debug, PartialEq, Eq, serde::Serialize)]
pub struct OverlapNumbers {
    /// Those of each instance, in the input's order.
    pub shapes: Vec<ShapeNumbers>,
    /// The least, over all orders, of the greatest overlap number of a shape among later ones.
    pub ordered_overlap: u32,
    /// An order that reaches it.
    pub order: Vec<InstanceId>,
}

fn beyond(what: &str) -> Error {
    Error::TooLarge(format!(
        "exact overlap numbers, and the least-overlap order, are limited to {MOST_SHAPES} shapes \
         that each touch at most {MOST_NEIGHBOURS} others, and here {what}: use fewer shapes or \
         another order"
    ))
}

fn too_hard() -> Error {
    beyond("the search for disjoint shapes takes too long")
}

/// The shapes related to one shape, and which of them meet each other.
struct Neighbourhood {
    members: Vec<usize>,
    graph: Graph,
}

impl Neighbourhood {
    fn all(shapes: &[&Shape], related: fn(&Shape, &Shape) -> bool) -> Result<Vec<Self>, Error> {
        if shapes.len() > MOST_SHAPES {
            return Err(beyond(&format!("there are {}", shapes.len())));
        }
        let mut members = vec![Vec::new(); shapes.len()];
        let mut meeting = vec![vec![false; shapes.len()]; shapes.len()];
        for a in 0..shapes.len() {
            for b in (0..a).filter(|&b| related(shapes[a], shapes[b])) {
                members[a].push(b);
                members[b].push(a);
                meeting[a][b] = meet(shapes[a], shapes[b]);
                if members[a].len().max(members[b].len()) > MOST_NEIGHBOURS {
                    return Err(beyond("a shape touches more"));
                }
            }
        }
        let around = |members: Vec<usize>| Self {
            graph: Graph::new(members.len(), |a, b| meeting[members[a]][members[b]]),
            members,
        };
        Ok(members.into_iter().map(around).collect())
    }

    fn subset(&self, keep: impl Fn(usize) -> bool) -> Vertices {
        let kept = self.members.iter().enumerate().filter(|&(_, &member)| keep(member));
        kept.fold(0, |set, (vertex, _)| set | 1 << vertex)
    }
}

/// An order that minimises the ordered overlap number, and that number at each of its positions.
///
/// Removing a shape never raises another's overlap number. So it is safe to take any shape whose
/// number among the remaining ones is at most k, and to raise k only when there is none.
pub(crate) fn least_overlap_order(
    shapes: &[&Shape],
    mut budget: Budget,
) -> Result<(Vec<usize>, Vec<u32>), Error> {
    let around = Neighbourhood::all(shapes, meet)?;
    let mut remaining: Vec<_> = around.iter().map(|own| own.graph.all()).collect();
    // More than k disjoint neighbours: the shape need not be tried again until one of them goes.
    let mut witnesses: Vec<Vertices> = vec![0; shapes.len()];
    let mut waiting: BTreeSet<_> = (0..shapes.len()).collect();
    let (mut order, mut numbers, mut k) = (Vec::new(), Vec::new(), 0);
    while !waiting.is_empty() {
        let mut to_try = waiting.clone();
        while let Some(shape) = to_try.pop_first() {
            let found =
                around[shape].graph.largest_independent(remaining[shape], k + 1, &mut budget);
            witnesses[shape] = found.ok_or_else(too_hard)?;
            if witnesses[shape].count_ones() as usize > k {
                continue;
            }
            waiting.remove(&shape);
            order.push(shape);
            numbers.push(witnesses[shape].count_ones());
            for &other in around[shape].members.iter().filter(|other| waiting.contains(other)) {
                let gone = around[other].subset(|member| member == shape);
                remaining[other] &= !gone;
                if witnesses[other] & gone != 0 {
                    to_try.insert(other);
                }
            }
        }
        k += 1;
    }
    Ok((order, numbers))
}

/// The exact numbers of all the instances' shapes; activities, profits and widths play no part.
/// The limit is 2,000 shapes, each touching at most 128 others.
pub fn overlap_numbers(problem: &Problem) -> Result<OverlapNumbers, Error> {
    let shapes: Vec<_> = problem.instances.iter().map(|instance| &instance.shape).collect();
    let mut budget = FULL_SEARCH;
    let mut each = Vec::new();
    for (index, around) in Neighbourhood::all(&shapes, touch)?.iter().enumerate() {
        let mut most = |among| {
            let found = around.graph.largest_independent(among, usize::MAX, &mut budget);
            found.map(Vertices::count_ones).ok_or_else(too_hard)
        };
        let meeting = around.subset(|member| meet(shapes[index], shapes[member]));
        each.push(ShapeNumbers {
            instance: problem.id(index),
            overlap: most(meeting)?,
            relaxed_overlap: most(around.graph.all())?,
            kissing: most(around.graph.all() & !meeting)?,
        });
    }
    let (order, numbers) = least_overlap_order(&shapes, FULL_SEARCH)?;
    Ok(OverlapNumbers {
        shapes: each,
        ordered_overlap: numbers.into_iter().max().unwrap_or(0),
        order: order.into_iter().map(|index| problem.id(index)).collect(),
    })
}
