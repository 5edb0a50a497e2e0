//! Each guarantee, against brute force.

use std::cell::Cell;

use proptest::prelude::*;
use proptest::sample::select;
use proptest::test_runner::TestError;
use strum::VariantArray;

use super::stars::{DISC, INTERVAL, MIXED, POLYGON, RECTANGLE, Side, Stars, scattered};
use super::{MINUTE, certified, close, for_all, in_order, oracle, problem, runner};
use crate::experiment::family::Family;
use crate::gallery::{lattices, separately};
use crate::{Alpha, Order, Scheme, Settings, Shape, optimum, overlap_numbers, schedule};

const LENGTHS: &[[i32; 2]] = &[[2, 2], [3, 2], [4, 2], [7, 2]];
const SIDES: &[[i32; 2]] = &[[2, 2], [3, 3], [4, 4]];
const WIDTHS: &[f64] = &[0.0, 0.05, 0.1, 0.25, 1.0 / 3.0, 0.5, 0.55, 0.75, 0.9, 1.0];

/// The bound holds, and the worst case generated is no better than `near`.
#[track_caller]
fn holds(stars: &Stars, settings: Settings, bound: f64, near: f64) {
    let worst = Cell::new(1.0f64);
    for_all(1, stars.problems(), |problem| {
        let (answer, best) = certified(&problem, &settings)?;
        prop_assert!(answer.ratio >= bound - 1e-12, "only {} is guaranteed", answer.ratio);
        worst.set(worst.get().min(answer.profit / best));
        Ok(())
    });
    assert!(worst.get() <= near + 1e-12, "the generator came no nearer than {}", worst.get());
}

/// The same generator refutes the bound for another order, whose own guarantee still holds.
#[track_caller]
fn fails(stars: &Stars, wrong: Order, bound: f64) {
    let stars = Stars { side: Side::Anywhere, ..stars.clone() };
    let refuted = runner(1).run(&stars.problems(), |problem| {
        let answer = schedule(&problem, &in_order(wrong)).unwrap();
        prop_assert!(answer.profit >= bound * oracle::optimum(&problem) - 1e-9);
        Ok(())
    });
    let Err(TestError::Fail(_, problem)) = refuted else { panic!("{wrong} passed for {bound}") };
    assert!(certified(&problem, &in_order(wrong)).unwrap().0.ratio < bound);
}

fn line(widths: &[&[f64]]) -> Stars {
    let widths = widths.iter().map(|widths| widths.to_vec()).collect();
    Stars { widths, ..Stars::unit(INTERVAL, LENGTHS, Side::Beyond(0)) }
}

#[test]
fn unit_intervals_earn_a_half() {
    holds(&line(&[&[1.0]]), Family::Intervals.settings(), 0.5, 0.5);
    holds(&line(&[&[0.55, 0.75, 1.0]]), Settings::default(), 0.5, 0.5);
    fails(&line(&[&[1.0]]), Order::ShortestInterval, 0.5);
}

#[test]
fn narrow_intervals_earn_a_third() {
    let settings = Family::NarrowIntervals.settings();
    holds(&line(&[&[0.5, 0.5, 0.5, 0.25, 0.1]]), settings, 1.0 / 3.0, 1.0 / 3.0);
    fails(&line(&[&[0.5]]), Order::ShortestInterval, 1.0 / 3.0);
}

#[test]
fn intervals_of_any_width_earn_a_fifth() {
    holds(&line(&[&[0.5], &[0.55, 1.0]]), Family::MixedIntervals.settings(), 0.2, 0.2);
    holds(&line(&[WIDTHS, WIDTHS]), Settings::default(), 0.2, 0.5);
}

#[test]
fn proposition_3_1_3_holds_for_any_alpha_and_widths() {
    let widths = proptest::collection::vec(prop_oneof![0.01..=1.0, select(WIDTHS)], 1..4);
    let problems = widths.prop_flat_map(|widths| line(&[&widths]).problems());
    let orders = select(vec![(Order::EarliestEnd, 1.0), (Order::ShortestInterval, 2.0)]);
    for_all(1, (problems, -4.0..4.0f64, orders), |(problem, power, (order, k))| {
        let alpha = power.exp2();
        let settings = Settings { alpha: Some(Alpha(alpha)), ..in_order(order) };
        let widths = || problem.instances.iter().map(|instance| instance.width);
        let blocking = widths().fold(1.0, f64::min).max(1.0 - widths().fold(0.0, f64::max));
        let promised = (alpha * blocking).min(1.0) / (1.0 + k * alpha);
        prop_assert!(certified(&problem, &settings)?.0.ratio >= promised - 1e-12);
        Ok(())
    });
}

#[test]
fn the_shortest_interval_earns_a_third() {
    let stars = Stars::unit(INTERVAL, LENGTHS, Side::Anywhere);
    holds(&stars, in_order(Order::ShortestInterval), 1.0 / 3.0, 1.0 / 3.0);
    fails(&Stars::unit(INTERVAL, &[[6, 2], [2, 2]], Side::Anywhere), Order::AsGiven, 1.0 / 3.0);
}

#[test]
fn squares_earn_a_fifth() {
    holds(
        &Stars::unit(RECTANGLE, SIDES, Side::Anywhere),
        in_order(Order::SmallestSquare),
        0.2,
        0.2,
    );
    fails(&Stars::unit(RECTANGLE, &[[6, 6], [2, 2]], Side::Beyond(1)), Order::AsGiven, 0.2);
}

#[test]
fn equal_squares_earn_a_third() {
    let stars = Stars::unit(RECTANGLE, &[[4, 4]], Side::Beyond(1));
    holds(&stars, in_order(Order::BottomLeft), 1.0 / 3.0, 1.0 / 3.0);
    holds(&stars, Settings::default(), 1.0 / 3.0, 1.0);
    fails(&stars, Order::SmallestSquare, 1.0 / 3.0);
}

#[test]
fn turned_rectangles_by_top_edge_earn_the_stated_share() {
    for (short, long, k) in [(2, 4, 3.0), (2, 6, 4.0), (4, 6, 3.0), (3, 7, 4.0)] {
        let sizes = [[long, short], [short, long], [short, long]];
        let stars = Stars::unit(RECTANGLE, &sizes, Side::Beyond(1));
        let bound = 1.0 / (k + 1.0);
        holds(&stars, in_order(Order::LowestTop), bound, if short == 2 { bound } else { 1.0 / k });
    }
    fails(&Stars::unit(RECTANGLE, &[[6, 2], [2, 6]], Side::Anywhere), Order::AsGiven, 0.2);
}

#[test]
fn discs_earn_a_sixth_and_equal_discs_a_quarter() {
    let discs = Stars::unit(DISC, &[[4, 4], [4, 4], [5, 5]], Side::Anywhere);
    holds(&discs, in_order(Order::SmallestSquare), 1.0 / 6.0, 0.25);
    let equal = Stars::unit(DISC, &[[6, 6]], Side::Beyond(1));
    holds(&equal, in_order(Order::BottomLeft), 0.25, 1.0 / 3.0);
    let small = (-3..=3).map(|x| Shape::Disc([x.into(), 0.0, 0.5]));
    let largest_first = separately([Shape::Disc([0.0, 0.0, 4.0])].into_iter().chain(small), 1.0);
    for (activities, share) in [(largest_first, 6.0), (Family::Discs.worst_case(), 4.0)] {
        let (wrong, best) = certified(&problem(activities), &in_order(Order::AsGiven)).unwrap();
        assert!(wrong.profit < best / share);
    }
}

#[test]
fn the_computed_order_earns_one_in_k_plus_one() {
    let stars = |maker| Stars::unit(maker, &[[8, 2], [2, 8], [5, 5]], Side::Anywhere).problems();
    // The order sees through a star, so grids of bars are what comes near the bound.
    let grids = (2..=4u32, proptest::collection::vec(0.9..1.02, 15)).prop_map(|(k, factors)| {
        let mut activities = lattices(k);
        activities[1..].iter_mut().zip(factors).for_each(|(own, factor)| own[0].profit *= factor);
        problem(activities)
    });
    let nearest = Cell::new(f64::INFINITY);
    for_all(1, prop_oneof![stars(RECTANGLE), stars(POLYGON), stars(MIXED), grids], |problem| {
        let bound = 1.0 / f64::from(overlap_numbers(&problem).unwrap().ordered_overlap + 1);
        let (answer, best) = certified(&problem, &in_order(Order::LeastOverlap))?;
        prop_assert!(
            answer.ratio >= bound.min(0.5) - 1e-12 && answer.profit >= bound * best - 1e-9
        );
        nearest.set(nearest.get().min(if bound < 0.5 {
            answer.profit / best / bound
        } else {
            2.0
        }));
        Ok(())
    });
    assert!(nearest.get() < 1.1, "the generator came no nearer than {}", nearest.get());
    fails(&Stars::unit(RECTANGLE, &[[8, 8], [2, 2]], Side::Anywhere), Order::AsGiven, 1.0 / 3.0);
}

#[test]
fn the_certificate_holds_for_any_shapes_widths_order_method_and_alpha() {
    use proptest::option::of;
    let alpha = of((-6.0..6.0f64).prop_map(|power| Alpha(power.exp2())));
    let settings = (of(select(Order::VARIANTS)), alpha, of(select(Scheme::VARIANTS)));
    for_all(1, (scattered(14, 5, WIDTHS), [settings.clone(), settings]), |(problem, all)| {
        let default = certified(&problem, &Settings::default())?.0;
        for (order, alpha, method) in all {
            let forced = certified(&problem, &Settings { order, alpha, method })?.0;
            prop_assert!(default.ratio >= forced.ratio - 1e-12, "{default:?} < {forced:?}");
        }
        Ok(())
    });
}

#[test]
fn every_family_has_an_input_that_reaches_its_bound() {
    let shares = [2.0, 3.0, 5.0, 3.0, 5.0, 3.0, 5.0, 6.0, 4.0, 3.0, 4.0];
    assert_eq!(Family::VARIANTS.len(), shares.len());
    for (family, share) in Family::VARIANTS.iter().zip(shares) {
        let problem = problem(family.worst_case());
        let (answer, best) = certified(&problem, &family.settings()).unwrap();
        assert!(close(answer.ratio, 1.0 / share), "{family}: {answer:?}");
        assert!(answer.profit / best <= 1.01 / share, "{family}: {} of {best}", answer.profit);
    }
}

#[test]
fn cbc_agrees_with_brute_force() {
    for_all(2, scattered(14, 5, WIDTHS), |problem| {
        let exact = optimum(&problem, MINUTE).unwrap();
        prop_assert!(oracle::feasible(&problem, &exact.chosen));
        prop_assert_eq!(exact.profit, oracle::optimum(&problem));
        Ok(())
    });
}
