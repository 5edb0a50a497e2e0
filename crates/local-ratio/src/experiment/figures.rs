//! The figures of the thesis's chapter 3.

use crate::gallery::{self, Activities, separately};
use crate::{Error, Order, Problem, Settings, Shape, overlap_numbers, schedule};

/// One picture.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Figure {
    /// A file name, without extension.
    pub name: &'static str,
    /// What it shows.
    pub title: String,
    /// The picture.
    pub svg: String,
}

/// Draws the schedule of a fixed input, with the numbers computed for its first shape.
fn drawn(
    name: &'static str,
    title: &str,
    activities: Activities,
    order: Order,
) -> Result<Figure, Error> {
    let problem = Problem::new(activities)?;
    let answer = schedule(&problem, &Settings { order: Some(order), ..Settings::default() })?;
    let numbers = overlap_numbers(&problem)?;
    let first = numbers.shapes[0];
    let caption = format!(
        "The surrounded shape has overlap number {}, relaxed overlap number {} and kissing \
         number {}.\nFilled: the schedule in {order} order, of profit {}. The least ordered overlap \
         number is {}.",
        first.overlap, first.relaxed_overlap, first.kissing, answer.profit, numbers.ordered_overlap
    );
    Ok(Figure { name, title: title.into(), svg: problem.to_svg(&answer.chosen, title, &caption) })
}

/// Figures 3.1 to 3.4, the other kissing configurations, and the
/// counterexample to the thesis's bound for rectangles.
pub fn figures() -> Vec<Figure> {
    let shapes = |name, title, shapes: Vec<Shape>| {
        drawn(name, title, separately(shapes, 1.0), Order::LeastOverlap)
    };
    let trap = |name, title, order| drawn(name, title, gallery::upright_among_flat(), order);
    let fixed = [
        shapes("figure-3-1", "Figure 3.1: overlapping squares", gallery::overlapping_squares()),
        shapes("figure-3-2", "Figure 3.2: kissing squares", gallery::kissing_squares()),
        shapes("figure-3-3", "Figure 3.3: one bar overlaps twelve", gallery::comb(0.0)),
        drawn(
            "figure-3-4",
            "Figure 3.4: at most two disjoint squares follow and meet a square",
            gallery::later_squares(),
            Order::BottomLeft,
        ),
        shapes("kissing-triangles", "Kissing triangles", gallery::kissing_triangles()),
        shapes("kissing-hexagons", "Kissing hexagons", gallery::kissing_hexagons()),
        trap("rectangles-bottom-left", "Turned rectangles in bottom-left order", Order::BottomLeft),
        trap("rectangles-lowest-top", "Turned rectangles by lowest top edge", Order::LowestTop),
    ];
    fixed.map(|figure| figure.expect("the fixed inputs are valid and small")).into()
}
