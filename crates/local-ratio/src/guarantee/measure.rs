//! Bounds on k from each item's actual later neighbours, for shapes and orders with no theorem.

use std::ops::ControlFlow;

use super::theorem::Sharing;
use crate::geometry::{BoxTree, cliques, holds_middle, meet};
use crate::item::Item;
use crate::overlap::{Budget, Graph, MOST_NEIGHBOURS};
use crate::{Problem, Shape};

/// Up to this many items, every order is tried and every bound is refined.
pub(super) const SMALL: usize = 256;
/// The most neighbours among which the best piercing points are sought.
const MOST_TO_PIERCE: usize = 24;

/// For intervals, in O(n log n). A neighbour holds one of an interval's two ends, or else lies
/// inside it and holds one of the fewest points that pierce all the intervals.
pub(super) fn along_line(items: &[Item]) -> Vec<u32> {
    let ends = |item: &Item| (item.extent.low[0], item.extent.high[0]);
    let mut by_end: Vec<_> = items.iter().map(ends).collect();
    by_end.sort_unstable_by(|a, b| a.1.total_cmp(&b.1));
    // Each stands for the point just before it.
    let mut points: Vec<f64> = Vec::new();
    for (start, end) in by_end {
        points.extend(points.last().is_none_or(|&last| last <= start).then_some(end));
    }
    let inside = |(start, end)| {
        points.partition_point(|&point| point < end)
            - points.partition_point(|&point| point <= start)
    };
    items.iter().map(|item| inside(ends(item)) as u32 + 2).collect()
}

/// A bound for each position. The work allowed is linear in the number of items; when it runs out
/// the bounds get weaker, but stay true.
pub(super) fn measure(problem: &Problem, items: &[Item], sharing: Sharing) -> Vec<u32> {
    let mut tree = BoxTree::new(items.iter().map(|item| item.extent));
    let allowance = 5_000_000 + 100 * items.len() as u64;
    let (mut finding, mut piercing) = (Budget(allowance), Budget(4 * allowance));
    let mut refining = Budget(2 * allowance);
    let (mut each, mut k) = (vec![0; items.len()], 0);
    for (position, item) in items.iter().enumerate().rev() {
        let (shape, mut neighbours) = (item.shape(problem), Vec::new());
        let search = tree.search(&item.extent, |found| {
            let other = items[found].shape(problem);
            neighbours.extend(meet(shape, other).then_some(other));
            finding.spend(1).map_or(ControlFlow::Break(()), ControlFlow::Continue)
        });
        let mut bound = items.len() - 1 - position;
        if search.is_continue() {
            bound = middles(&neighbours, &mut piercing);
            // On a large input, only a bound that would raise k is worth the search.
            if bound > k || items.len() <= SMALL {
                let refined = match sharing {
                    Sharing::Exclusive => disjoint(&neighbours, &mut refining),
                    Sharing::Fractional => best_points(shape, &neighbours, &mut refining),
                };
                bound = bound.min(refined.unwrap_or(bound));
            }
        }
        k = k.max(bound);
        each[position] = bound as u32;
        tree.insert(position, item.extent);
    }
    each
}

/// Pierces the shapes with the middles of some of them.
fn middles(shapes: &[&Shape], budget: &mut Budget) -> usize {
    let (mut left, mut points) = (shapes.to_vec(), 0);
    while budget.spend(left.len() as u64).is_some()
        && let Some(shape) = left.pop()
    {
        // A sliver's middle can round to a point outside it.
        if holds_middle(shape, shape) {
            left.retain(|other| !holds_middle(other, shape));
        }
        points += 1;
    }
    points + left.len()
}

/// The most pairwise disjoint shapes.
fn disjoint(shapes: &[&Shape], budget: &mut Budget) -> Option<usize> {
    (shapes.len() <= MOST_NEIGHBOURS).then_some(())?;
    budget.spend(shapes.len().pow(2) as u64 / 2)?;
    let graph = Graph::new(shapes.len(), |a, b| meet(shapes[a], shapes[b]));
    Some(graph.largest_independent(graph.all(), usize::MAX, budget)?.count_ones() as usize)
}

/// Pierces the neighbours greedily, each time with the point of `shape` that lies in the most.
fn best_points(shape: &Shape, neighbours: &[&Shape], budget: &mut Budget) -> Option<usize> {
    (neighbours.len() <= MOST_TO_PIERCE).then_some(())?;
    let shapes: Vec<_> = [shape].into_iter().chain(neighbours.iter().copied()).collect();
    let borders =
        |shape: &&Shape| if let Shape::Polygon(corners) = shape { corners.len() } else { 2 };
    budget.spend(shapes.iter().map(borders).sum::<usize>().pow(2) as u64)?;
    let mut groups: Vec<u32> = Vec::new();
    let _ = cliques(&shapes, |clique| {
        groups.push(clique[1..].iter().fold(0, |group, member| group | 1 << (member - 1)));
        ControlFlow::Continue(())
    });
    let (mut left, mut points) = ((1u32 << neighbours.len()) - 1, 0);
    while let Some(group) =
        groups.iter().map(|group| group & left).filter(|&g| g != 0).max_by_key(|g| g.count_ones())
    {
        left &= !group;
        points += 1;
    }
    Some(points + left.count_ones() as usize)
}
