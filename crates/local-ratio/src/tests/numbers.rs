//! Overlap and kissing numbers.

use proptest::prelude::*;

use super::stars::scattered;
use super::{for_all, problem};
use crate::gallery::{self, separately};
use crate::geometry::{meet, touch};
use crate::{Error, Order, Shape, overlap_numbers, schedule};

fn most_disjoint(shapes: &[&Shape]) -> u32 {
    let Some((first, rest)) = shapes.split_first() else { return 0 };
    let apart: Vec<_> = rest.iter().copied().filter(|other| !meet(first, other)).collect();
    most_disjoint(rest).max(1 + most_disjoint(&apart))
}

/// The most disjoint shapes among those of `others` that `related` accepts.
fn number(shapes: &[&Shape], others: u32, related: impl Fn(&Shape) -> bool) -> u32 {
    let members = (0..shapes.len()).filter(|n| others >> n & 1 == 1).map(|n| shapes[n]);
    most_disjoint(&members.filter(|other| related(other)).collect::<Vec<_>>())
}

#[test]
fn the_numbers_equal_their_definitions() {
    for_all(2, scattered(9, 6, &[1.0]), |problem| {
        let shapes: Vec<_> = problem.instances.iter().map(|instance| &instance.shape).collect();
        let numbers = overlap_numbers(&problem).unwrap();
        let overlap = |n: usize, set: u32| number(&shapes, set & !(1 << n), |o| meet(shapes[n], o));
        for (n, (&own, found)) in shapes.iter().zip(&numbers.shapes).enumerate() {
            prop_assert_eq!(found.overlap, overlap(n, u32::MAX));
            prop_assert_eq!(found.relaxed_overlap, number(&shapes, !(1 << n), |o| touch(own, o)));
            let kisses = |other: &Shape| touch(own, other) && !meet(own, other);
            prop_assert_eq!(found.kissing, number(&shapes, !(1 << n), kisses));
            prop_assert!(found.overlap.max(found.kissing) <= found.relaxed_overlap, "(3.2.1)");
        }
        // The least over all orders, by a table over all subsets.
        let mut least = vec![0];
        for set in 1..1u32 << shapes.len() {
            let firsts = (0..shapes.len()).filter(|n| set >> n & 1 == 1);
            let best = firsts.map(|n| overlap(n, set).max(least[(set ^ 1 << n) as usize])).min();
            least.push(best.unwrap());
        }
        prop_assert_eq!(Some(&numbers.ordered_overlap), least.last());
        let mut later = (1 << shapes.len()) - 1;
        for n in numbers.order.iter().map(|&id| problem.index(id)) {
            prop_assert!(overlap(n, later) <= numbers.ordered_overlap);
            later ^= 1 << n;
        }
        prop_assert_eq!(later, 0);
        Ok(())
    });
}

#[test]
fn triangles_squares_and_hexagons_reach_their_kissing_numbers() {
    for (shapes, known) in [
        (gallery::kissing_triangles(), 12),
        (gallery::kissing_squares(), 8),
        (gallery::kissing_hexagons(), 6),
    ] {
        assert_eq!(shapes.len(), known as usize + 1);
        let numbers = overlap_numbers(&problem(separately(shapes, 1.0))).unwrap();
        assert_eq!(numbers.shapes[0].kissing, known);
        assert!(numbers.shapes.iter().all(|shape| shape.overlap == 0));
    }
}

#[test]
fn a_unit_square_overlaps_four() {
    let numbers = overlap_numbers(&problem(separately(gallery::overlapping_squares(), 1.0)));
    assert_eq!(numbers.unwrap().shapes[0].overlap, 4);
}

#[test]
fn beyond_the_limits_the_numbers_are_refused_but_a_schedule_still_comes() {
    let pile = |count| problem(separately(vec![gallery::regular(5, [0.0; 2], 0.0); count], 1.0));
    assert_eq!(overlap_numbers(&pile(129)).unwrap().ordered_overlap, 1);
    let row = separately((0..2001).map(|x| gallery::regular(3, [x.into(), 0.0], 0.0)), 1.0);
    for problem in [pile(130), problem(row)] {
        assert!(matches!(overlap_numbers(&problem), Err(Error::TooLarge(_))));
        assert!(schedule(&problem, &super::in_order(Order::LeastOverlap)).is_err());
        assert!(schedule(&problem, &crate::Settings::default()).unwrap().ratio >= 1.0 / 3.0);
    }
}
