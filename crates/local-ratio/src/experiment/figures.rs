//! The experiment's plot, and the figures of the thesis's chapter 3.

use calvaria_drawing::palette::{BLUE, VERMILION, hex};
use calvaria_drawing::{Svg, Text};

use super::Record;
use crate::gallery::{self, Activities, separately};
use crate::picture::page::{MARGIN, WIDTH, headed, ticks};
use crate::{Error, Order, Problem, Settings, Shape, overlap_numbers, schedule};

/// One picture.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Figure {
    /// A file name, without extension.
    pub name: &'static str,
    /// What it shows.
    pub title: String,
    /// The picture.
    pub svg: String,
}

#[derive(Clone, Copy)]
enum Mark {
    Guaranteed,
    Certified,
    Achieved,
    WorstCase,
}

impl Mark {
    fn draw(self, svg: &mut Svg, x: f64, y: f64) {
        let [blue, vermilion] = [BLUE, VERMILION].map(hex);
        match self {
            Self::Guaranteed => {
                let style = format!(r#"stroke="{vermilion}" stroke-width="2""#);
                svg.path([[x, y - 4.0], [x, y + 4.0]], &style);
            }
            Self::Certified => svg.circle([x, y], 2.6, r##"fill="none" stroke="#888""##),
            Self::Achieved => {
                svg.circle([x, y], 2.6, &format!(r#"fill="{blue}" fill-opacity="0.7""#));
            }
            Self::WorstCase => {
                let corners = [[x, y - 6.0], [x + 6.0, y], [x, y + 6.0], [x - 6.0, y]];
                svg.path(corners, r#"fill="black""#);
            }
        }
    }
}

fn ratios(record: &Record) -> Figure {
    const ROW: f64 = 44.0;
    let title = "Local ratio: achieved against guaranteed ratio".to_owned();
    let spec = &record.spec;
    let caption = format!(
        "{} random inputs a family, each of {} activities × {} instances. The optimum is CBC's.",
        spec.trials, spec.activities, spec.instances
    );
    let (mut svg, key) = headed(&title, &caption);
    for (mark, x, label) in [
        (Mark::Guaranteed, 0.0, "guaranteed"),
        (Mark::Certified, 115.0, "certified: profit / upper bound"),
        (Mark::Achieved, 340.0, "achieved: profit / optimum"),
        (Mark::WorstCase, 545.0, "constructed worst case"),
    ] {
        mark.draw(&mut svg, MARGIN + 4.0 + x, key);
        svg.text([MARGIN + 15.0 + x, key + 4.0], Text::Start, label);
    }
    let (left, right, top) = (150.0, WIDTH - MARGIN, key + 20.0);
    let bottom = top + ROW * record.families.len() as f64;
    let at = |ratio: f64| left + ratio * (right - left);
    for (ratio, label) in ticks(0.0, 1.0) {
        svg.line([at(ratio), top], [at(ratio), bottom + 5.0], "#e8e8e8");
        svg.text([at(ratio), bottom + 20.0], Text::Middle, &label);
    }
    svg.text([at(0.5), bottom + 40.0], Text::Middle, "share of the optimum");
    for (row, results) in record.families.iter().enumerate() {
        let middle = top + ROW * (row as f64 + 0.5);
        svg.line([MARGIN, middle - ROW / 2.0], [right, middle - ROW / 2.0], "#ccc");
        svg.text([MARGIN, middle + 4.0], Text::Start, results.family.name());
        for (number, trial) in results.trials.iter().enumerate() {
            let y =
                middle + 0.68 * ROW * ((number as f64 + 0.5) / results.trials.len() as f64 - 0.5);
            Mark::Guaranteed.draw(&mut svg, at(trial.ratio), y);
            Mark::Certified.draw(&mut svg, at(trial.certified()), y);
            Mark::Achieved.draw(&mut svg, at(trial.achieved()), y);
        }
        for offset in [-6.0, 6.0] {
            Mark::Guaranteed.draw(&mut svg, at(results.worst_case.ratio), middle + offset);
        }
        Mark::WorstCase.draw(&mut svg, at(results.worst_case.achieved()), middle);
    }
    Figure { name: "achieved-ratio", title, svg: svg.finish([WIDTH, bottom + 56.0]) }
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

/// The plot of a record, figures 3.1 to 3.4, the other kissing configurations, and the
/// counterexample to the thesis's bound for rectangles.
pub fn figures(record: &Record) -> Vec<Figure> {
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
    let fixed = fixed.map(|figure| figure.expect("the fixed inputs are valid and small"));
    [ratios(record)].into_iter().chain(fixed).collect()
}
