//! Where the thesis says otherwise.

use strum::VariantArray;

use super::{MINUTE, certified, close, in_order, problem};
use crate::gallery::{self, separately, trap};
use crate::{Alpha, Order, Scheme, Settings, Shape, optimum, overlap_numbers, schedule};

fn with_width(mut activities: gallery::Activities, width: f64) -> gallery::Activities {
    activities.iter_mut().flatten().for_each(|instance| instance.width = width);
    activities
}

#[test]
fn narrow_instances_want_alpha_two() {
    let intervals = [[0.0, 2.0], [1.0, 3.0]].map(Shape::Interval);
    let problem = problem(with_width(separately(intervals, 1.0), 0.5));
    let ratio = |alpha| {
        let settings = Settings { alpha: Some(Alpha::new(alpha).unwrap()), ..Settings::default() };
        schedule(&problem, &settings).unwrap().ratio
    };
    assert_eq!((ratio(1.0), ratio(2.0), ratio(4.0)), (0.25, 1.0 / 3.0, 0.2));
    assert!((1..=100).all(|n| ratio(f64::from(n) / 100.0) <= 0.25));
    assert_eq!(schedule(&problem, &Settings::default()).unwrap().runs[0].alpha.get(), 2.0);
}

#[test]
fn four_piercing_points_give_a_fifth_a_ninth_and_a_fourteenth() {
    let wide = trap(gallery::overlapping_squares(), Shape::square(3.0, 0.0, 1.0));
    let moved =
        |shape: &Shape| Shape::square(shape.extent().low[0] + 9.0, shape.extent().low[1], 1.0);
    let shapes: Vec<_> = gallery::overlapping_squares().iter().map(moved).collect();
    let narrow =
        with_width(trap([&shapes, &shapes[1..]].concat(), Shape::square(12.0, 0.0, 1.0)), 0.5);
    let settings = Settings { method: Some(Scheme::NarrowWide), ..in_order(Order::SmallestSquare) };
    for (activities, share) in
        [(wide.clone(), 5.0), (narrow.clone(), 9.0), ([wide, narrow].concat(), 14.0)]
    {
        let (answer, best) = certified(&problem(activities), &settings).unwrap();
        assert!(close(answer.ratio, 1.0 / share));
        assert_eq!((answer.profit, best), (1.0, share));
    }
}

#[test]
fn touching_is_no_conflict_but_counts_in_the_relaxed_number() {
    let triangle = |x: f64| Shape::Polygon(vec![[0.1, 0.2], [0.7, 0.9], [x, 1.0 - x]]);
    for pair in [
        [Shape::Interval([0.0, 1.0]), Shape::Interval([1.0, 2.0])],
        [Shape::Interval([-1.0, 0.0]), Shape::Interval([-0.0, 2.0])],
        [Shape::square(0.0, 0.0, 1.0), Shape::square(1.0, 1.0, 1.0)],
        [Shape::Disc([0.0, 0.0, 0.2]), Shape::Disc([0.3, 0.0, 0.1])],
        [Shape::Disc([0.0, 0.0, 5.0]), Shape::square(3.0, 4.0, 1.0)],
        [triangle(0.0), triangle(1.0)],
    ] {
        let problem = problem(separately(pair, 1.0));
        assert_eq!(optimum(&problem, MINUTE).unwrap().profit, 2.0);
        for &order in Order::VARIANTS {
            assert_eq!(schedule(&problem, &in_order(order)).unwrap().profit, 2.0);
        }
        let first = overlap_numbers(&problem).unwrap().shapes[0];
        assert_eq!((first.overlap, first.relaxed_overlap, first.kissing), (0, 1, 1));
    }
}

#[test]
fn bottom_left_breaks_the_claim_for_turned_rectangles_and_top_edge_restores_it() {
    let problem = problem(gallery::upright_among_flat());
    let (as_written, best) = certified(&problem, &in_order(Order::BottomLeft)).unwrap();
    assert_eq!((as_written.profit, best, as_written.ratio), (1.0, 7.0, 1.0 / 7.0));
    let by_top = certified(&problem, &in_order(Order::LowestTop)).unwrap().0;
    assert_eq!((by_top.profit, by_top.ratio), (7.0, 0.2));
    assert_eq!(certified(&problem, &Settings::default()).unwrap().0.profit, 7.0);
}

/// Thin bars along tangents of a parabola, which cross in pairs and never three at a point.
fn crossing_bars(count: u32) -> Vec<Shape> {
    let bar = |n: u32| {
        let (at, end) = (f64::from(n), f64::from(count));
        let point = |x: f64, lift: f64| [x, 2.0 * at * x - at * at + lift];
        Shape::Polygon(vec![point(-1.0, 0.0), point(end, 0.0), point(end, 0.1), point(-1.0, 0.1)])
    };
    (0..count).map(bar).collect()
}

#[test]
fn overlap_numbers_say_nothing_of_fractional_widths() {
    let problem = problem(with_width(separately(crossing_bars(8), 1.0), 0.5));
    let numbers = overlap_numbers(&problem).unwrap();
    assert!(numbers.shapes.iter().all(|shape| shape.overlap == 1));
    let (answer, best) = certified(&problem, &in_order(Order::LeastOverlap)).unwrap();
    // With k = 1 the corollary would promise 1/3.
    assert_eq!((answer.profit, best), (1.0, 8.0));
    assert!(answer.ratio <= 1.0 / 8.0);
}

#[test]
fn two_sets_can_both_have_a_large_overlap_number() {
    let small = [0.0, 2.0, 4.0].map(|x| Shape::square(x, 0.0, 1.0));
    let large = [Shape::square(0.0, 0.0, 5.0), Shape::square(0.0, -4.0, 5.0)];
    let numbers =
        overlap_numbers(&problem(separately(large.into_iter().chain(small), 1.0))).unwrap();
    // Remark 3.2.11 would allow the second only n − k = 5 − 3.
    assert_eq!((numbers.shapes[0].overlap, numbers.shapes[1].overlap), (3, 3));
}

#[test]
fn figure_3_3_has_2k_in_line_with_the_bar_and_2k_plus_2_out_of_line() {
    for (first, expected) in [(0.0, 12), (-0.5, 14)] {
        let numbers = overlap_numbers(&problem(separately(gallery::comb(first), 1.0))).unwrap();
        assert_eq!((numbers.shapes[0].overlap, numbers.ordered_overlap), (expected, 1));
        assert!(numbers.shapes[1..].iter().all(|shape| shape.overlap == 1));
    }
}

#[test]
fn the_top_edge_bound_allows_for_rounded_edges() {
    // 0.2 + 0.4 is rounded up, which lets six bars meet the first, not ⌈0.4 / 0.1⌉ + 1 = 5.
    let edges = std::iter::successors(Some(0.2f64.next_up() - 0.1), |x| Some(x + 0.1));
    let mut shapes = vec![Shape::Rectangle([0.2, 0.0, 0.4, 0.1])];
    shapes.extend(edges.take(6).map(|x| Shape::Rectangle([x, 0.05, 0.1, 0.4])));
    let problem = problem(trap(shapes, Shape::Rectangle([0.0, 1.0, 0.4, 0.1])));
    let (answer, best) = certified(&problem, &in_order(Order::LowestTop)).unwrap();
    assert_eq!((answer.profit, best, answer.ratio), (1.0, 7.0, 1.0 / 7.0));
}
