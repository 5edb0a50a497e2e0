//! Bad, empty, extreme and large inputs.

use std::time::Duration;

use proptest::prelude::*;

use super::{MINUTE, certified, for_all, in_order, problem};
use crate::gallery::separately;
use crate::{
    Alpha, Error, Infeasibility, Instance, InstanceId, Order, Problem, Settings, Shape, optimum,
    schedule,
};

#[test]
fn a_bad_instance_is_named() {
    for (bad, cause) in [
        (r#"{"rect": [0, 0, NaN, 1], "profit": 1}"#, "NaN"),
        (r#"{"rect": [0, 0, 1, 1], "profit": -Infinity}"#, "Infinity"),
        (r#"{"rect": [0, 0, 1, 1], "profit": 1e999}"#, "out of range"),
        (r#"{"rect": [1e308, 0, 1e308, 1], "profit": 1}"#, "finite"),
        (r#"{"rect": [0, 0, -1, 1], "profit": 1}"#, "negative"),
        (r#"{"square": [0, 0, -1], "profit": 1}"#, "negative"),
        (r#"{"disc": [0, 0, -1], "profit": 1}"#, "negative"),
        (r#"{"interval": [2, 1], "profit": 1}"#, "before it starts"),
        (r#"{"interval": [1, 2], "profit": 1}"#, "a problem of its own"),
        (r#"{"cells": [-1], "profit": 1}"#, "-1"),
        (r#"{"rect": [0, 0, 1, 1], "profit": 1, "width": 1.5}"#, "from 0 to 1"),
        (r#"{"rect": [0, 0, 1, 1], "profit": 1, "width": -0.1}"#, "from 0 to 1"),
        (r#"{"rect": [0, 0, 1, 1], "profit": 1, "width": null}"#, "null"),
        (r#"{"rect": [0, 0, 1, 1], "profit": 1, "widht": 1}"#, "widht"),
        (r#"{"rect": [0, 0, 1, 1], "profit": "1"}"#, "string"),
        (r#"{"rect": [0, 0, 1, 1]}"#, "profit"),
        (r#"{"rect": [0, 0, 1], "profit": 1}"#, "expected 4 numbers"),
        (r#"{"rect": [0, 0, 1, 1] "profit": 1}"#, "line 1"),
        (r#"{"profit": 1}"#, "exactly one"),
        (r#"{"rect": [0, 0, 1, 1], "disc": [0, 0, 1], "profit": 1}"#, "exactly one"),
        (r#"{"polygon": [[0, 0], [4, 0], [1, 1], [0, 4]], "profit": 1}"#, "not convex"),
        (r#"{"polygon": [[0, 0], [1, 1], [1, 0], [0, 1]], "profit": 1}"#, "not convex"),
        (r#"{"polygon": [[0, 0], [1, 1]], "profit": 1}"#, "2 corners"),
        ("[1, 2]", "an instance such as"),
    ] {
        let good = r#"{"rect": [0, 0, 1, 1], "profit": 1}"#;
        let text = format!(r#"{{"activities": [[{good}], [], [{good}, {bad}]]}}"#);
        let message = Problem::from_json(&text).unwrap_err().to_string();
        assert!(
            message.starts_with("activity 2, instance 1: ") && message.contains(cause),
            "{message}"
        );
    }
    let unit = || Instance::new(Shape::square(0.0, 0.0, 1.0), 1.0);
    let bad = [
        unit().with_width(f64::NAN),
        Instance { profit: f64::NAN, ..unit() },
        Instance::new(Shape::Disc([f64::NAN, 0.0, 1.0]), 1.0),
    ];
    for instance in bad {
        let message = Problem::new(vec![vec![unit(), instance]]).unwrap_err().to_string();
        assert!(message.starts_with("activity 0, instance 1: ") && message.contains("NaN"));
    }
    assert!([0.0, -1.0, f64::NAN, f64::INFINITY].iter().all(|&alpha| Alpha::new(alpha).is_err()));
}

#[test]
fn text_that_is_no_problem_is_refused() {
    for text in ["", "[]", "{}", r#"{"activity": []}"#, r#"{"activities": []} x"#, "{\"activ"] {
        assert!(matches!(Problem::from_json(text), Err(Error::Malformed(_))), "{text}");
    }
    assert_eq!(Problem::from_json(r#"{"format": 2, "jobs": []}"#), Err(Error::Format(2)));
}

#[test]
fn damaged_text_never_panics() {
    let text = include_str!("../../fixtures/problem.json").as_bytes();
    let byte = proptest::sample::select(b"0123456789-e.,[]{}\" ".as_slice());
    for_all(1, (0..text.len(), byte), |(position, byte)| {
        let mut damaged = text.to_vec();
        damaged[position] = byte;
        if let Ok(problem) = Problem::from_json(&String::from_utf8_lossy(&damaged)) {
            let answer = certified(&problem, &Settings::default())?.0;
            prop_assert!(!problem.to_svg(&answer.chosen, "", "").contains("NaN"));
        }
        Ok(())
    });
}

#[test]
fn empty_input_gives_an_empty_schedule() {
    for activities in ["[]", "[[], []]", r#"[[{"interval": [0, 1], "profit": -2}]]"#] {
        let problem =
            Problem::from_json(&format!("\u{feff}{{\"activities\": {activities}}}")).unwrap();
        let answer = schedule(&problem, &Settings::default()).unwrap();
        assert_eq!((answer.profit, answer.ratio, answer.upper_bound), (0.0, 1.0, 0.0));
        assert_eq!((answer.chosen, optimum(&problem, MINUTE).unwrap().chosen), (vec![], vec![]));
    }
}

#[test]
fn empty_shapes_and_zero_widths_conflict_with_nothing() {
    let mut activities = separately(
        [
            Shape::square(0.0, 0.0, 4.0),
            Shape::Rectangle([1.0, 1.0, 0.0, 2.0]),
            Shape::Disc([2.0, 2.0, 0.0]),
            Shape::Polygon(vec![[1.0, 1.0], [2.0, 2.0], [3.0, 3.0]]),
            Shape::Polygon(vec![[1.0, 1.0]; 3]),
        ],
        1.0,
    );
    activities.push(vec![Instance::new(Shape::square(0.0, 0.0, 4.0), 1.0).with_width(0.0)]);
    let answer = certified(&problem(activities), &Settings::default()).unwrap().0;
    assert_eq!((answer.profit, answer.ratio), (6.0, 0.5));
}

#[test]
fn widths_fill_a_point_exactly() {
    for (width, fitting) in [(0.1, 10), (1.0 / 6.0, 6), (0.500_000_01, 1), (0.333_333_34, 2)] {
        let instance = Instance::new(Shape::Interval([0.0, 1.0]), 1.0).with_width(width);
        let problem = problem(vec![vec![instance]; 11]);
        let first = |count| (0..count).map(|activity| InstanceId { activity, instance: 0 });
        assert!(problem.check(&first(fitting).collect::<Vec<_>>()).is_ok());
        let crowded = problem.check(&first(fitting + 1).collect::<Vec<_>>());
        assert!(matches!(crowded, Err(Infeasibility::Overloaded(_))));
        assert_eq!(optimum(&problem, MINUTE).unwrap().chosen.len(), fitting);
    }
}

#[test]
fn the_checker_and_the_exact_solver_say_no() {
    let problem = problem(separately([Shape::square(0.0, 0.0, 1.0)], 1.0));
    let id = |activity, instance| InstanceId { activity, instance };
    assert_eq!(problem.check(&[id(0, 0), id(0, 0)]), Err(Infeasibility::Twice(0)));
    assert_eq!(problem.check(&[id(0, 1)]), Err(Infeasibility::Unknown(id(0, 1))));
    assert_eq!(problem.check(&[id(1, 0)]), Err(Infeasibility::Unknown(id(1, 0))));
    assert_eq!(optimum(&problem, Duration::ZERO), Err(Error::Unproved));
}

#[test]
fn the_bound_survives_extreme_profits_and_alphas() {
    let power = || prop_oneof![-320.0..99.0f64, -1.0..1.0f64].prop_map(|power| 10f64.powf(power));
    let instance = (0..6, 1..3, power(), proptest::sample::select(vec![0.0, 0.3, 1.0]));
    for_all(1, (proptest::collection::vec(instance, 1..8), power()), |(parts, alpha)| {
        let activity = |&(start, length, profit, width): &(i32, i32, f64, f64)| {
            let shape = Shape::Interval([start, start + length].map(f64::from));
            vec![Instance::new(shape, profit).with_width(width)]
        };
        let problem = problem(parts.iter().map(activity).collect());
        let settings = Settings { alpha: Alpha::new(alpha).ok(), ..Settings::default() };
        let (answer, best) =
            (schedule(&problem, &settings).unwrap(), super::oracle::optimum(&problem));
        prop_assert!(answer.upper_bound.is_finite() && answer.upper_bound >= best, "{answer:?}");
        prop_assert!(answer.profit >= answer.ratio * best * (1.0 - 1e-9), "{answer:?}");
        Ok(())
    });
}

#[test]
fn a_hundred_thousand_steps_need_no_stack() {
    // Rising profits make every instance a step, and all of them overlap.
    let instance = |n: u32| {
        vec![Instance::new(Shape::Interval([n.into(), f64::from(n) + 1e6]), f64::from(n + 1))]
    };
    let problem = problem((0..100_000).map(instance).collect());
    for order in [Order::EarliestEnd, Order::ShortestInterval] {
        let small = std::thread::Builder::new().stack_size(128 << 10);
        let answer = std::thread::scope(|scope| {
            small.spawn_scoped(scope, || schedule(&problem, &in_order(order))).unwrap().join()
        });
        assert_eq!(answer.unwrap().unwrap().profit, 1e5);
    }
}

#[test]
fn cell_numbers_may_be_far_apart() {
    let sets = [vec![7, u32::MAX], vec![u32::MAX, 7, 7], vec![8]].map(Shape::Cells);
    let (answer, best) = certified(&problem(separately(sets, 1.0)), &Settings::default()).unwrap();
    assert_eq!((answer.profit, best), (2.0, 2.0));
}
