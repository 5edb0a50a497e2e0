//! Which shapes meet, touch or share a point.

mod box_tree;
pub(crate) mod convex;
mod extent;

use std::collections::BTreeMap;
use std::ops::ControlFlow;

pub(crate) use box_tree::BoxTree;
pub(crate) use extent::Extent;

use crate::Shape;

/// Whether the insides of two shapes share a point.
pub(crate) fn meet(a: &Shape, b: &Shape) -> bool {
    if a.is_empty() || b.is_empty() || !a.extent().meets(&b.extent()) {
        return false;
    }
    match (a, b) {
        (Shape::Cells(a), Shape::Cells(b)) => a.iter().any(|cell| b.binary_search(cell).is_ok()),
        _ => a.is_box() && b.is_box() || convex::penetration(a, b) > convex::tolerance([a, b]),
    }
}

/// Whether two shapes share a point once their boundaries are added. Cells have no boundary.
pub(crate) fn touch(a: &Shape, b: &Shape) -> bool {
    match a {
        _ if a.is_empty() || b.is_empty() => false,
        Shape::Cells(_) => meet(a, b),
        _ if a.is_box() && b.is_box() => a.extent().touches(&b.extent()),
        _ => convex::penetration(a, b) >= -convex::tolerance([a, b]),
    }
}

/// Visits, for points of the first shape, the positions of all the shapes that hold the point.
/// Every largest such clique is visited. No shape may be empty.
pub(crate) fn cliques(
    shapes: &[&Shape],
    mut visit: impl FnMut(&[usize]) -> ControlFlow<()>,
) -> ControlFlow<()> {
    if let Shape::Cells(own) = shapes[0] {
        let mut holders: BTreeMap<_, _> = own.iter().map(|&cell| (cell, Vec::new())).collect();
        for (position, shape) in shapes.iter().enumerate() {
            let Shape::Cells(cells) = shape else { continue };
            for cell in cells {
                holders.entry(*cell).and_modify(|clique| clique.push(position));
            }
        }
        return holders.values().try_for_each(|clique| visit(clique));
    }
    if !shapes.iter().all(|shape| shape.is_box()) {
        return convex::cliques(shapes, visit);
    }
    // Boxes with a common point also share the corner of their highest left and bottom edges.
    let extents: Vec<_> = shapes.iter().map(|shape| shape.extent()).collect();
    let edges = |members: &[usize], axis: usize| {
        let mut edges: Vec<_> = members.iter().map(|&m| extents[m].low[axis]).collect();
        edges.retain(|&edge| extents[0].spans(axis, edge));
        edges.sort_by(f64::total_cmp);
        edges.dedup();
        edges
    };
    let spanning = |members: &[usize], axis, edge| -> Vec<usize> {
        members.iter().copied().filter(|&m| extents[m].spans(axis, edge)).collect()
    };
    let all: Vec<_> = (0..shapes.len()).collect();
    edges(&all, 0).into_iter().try_for_each(|x| {
        let column = spanning(&all, 0, x);
        edges(&column, 1).into_iter().try_for_each(|y| visit(&spanning(&column, 1, y)))
    })
}

/// Whether `other` holds one fixed point well inside `shape`.
pub(crate) fn holds_middle(other: &Shape, shape: &Shape) -> bool {
    match (other, shape) {
        (Shape::Cells(others), Shape::Cells(cells)) => {
            others.binary_search(&cells[cells.len() / 2]).is_ok()
        }
        (Shape::Interval(_) | Shape::Rectangle(_), _) => {
            let (extent, [x, y]) = (other.extent(), convex::middle(shape));
            extent.spans(0, x) && extent.spans(1, y)
        }
        _ => convex::depth(other, convex::middle(shape)) > convex::tolerance([other, shape]),
    }
}
