//! Each fast path against the obvious one.

use std::ops::ControlFlow;

use proptest::prelude::*;
use proptest::sample::select;
use strum::VariantArray;

use super::stars::scattered;
use super::{for_all, in_order};
use crate::check::blockers;
use crate::fixed::{Amount, Total, times, times_up};
use crate::geometry::{cliques, meet};
use crate::guarantee::rank;
use crate::item::{Item, Items};
use crate::run::{run, run_in};
use crate::space::Space;
use crate::{Alpha, InstanceId, Order, Problem, Settings, Shape, schedule};

/// Compares each item with every earlier one.
struct Pairwise<'a> {
    problem: &'a Problem,
    items: &'a [Item],
    recorded: Vec<(&'a Item, Amount)>,
    placed: Vec<&'a Item>,
}

impl Space for Pairwise<'_> {
    fn owed(&mut self, position: usize, _enough: Total) -> Total {
        let (item, problem) = (&self.items[position], self.problem);
        let others = self.recorded.iter().filter(|step| step.0.activity != item.activity);
        let meeting = others.filter(|step| meet(step.0.shape(problem), item.shape(problem)));
        meeting.map(|step| Total::from(step.1)).sum()
    }

    fn record(&mut self, position: usize, share: Amount) {
        self.recorded.push((&self.items[position], share));
    }

    fn place(&mut self, position: usize) -> bool {
        let part = |item: &Item| (item.shape(self.problem), item.load);
        let own = part(&self.items[position]);
        let near: Vec<_> =
            self.placed.iter().map(|i| part(i)).filter(|o| meet(o.0, own.0)).collect();
        let fits = blockers(own, &near).is_none();
        self.placed.extend(fits.then_some(&self.items[position]));
        fits
    }
}

fn keyed_orders() -> impl Strategy<Value = Order> {
    select(Order::VARIANTS)
        .prop_map(|o| if o == Order::LeastOverlap { Order::EarliestEnd } else { o })
}

#[test]
fn every_space_equals_pairwise_comparison() {
    let problems =
        (4..30).prop_flat_map(|room| scattered(120, room, &[0.0, 0.1, 0.3, 0.5, 0.7, 1.0]));
    for_all(1, (problems, keyed_orders(), 0.05..4.0), |(problem, order, alpha)| {
        let (mut items, _) = Items::of(&problem);
        crate::order::sort(&mut items.solid, order, problem.domain);
        let slow =
            Pairwise { problem: &problem, items: &items.solid, recorded: vec![], placed: vec![] };
        let slow = run_in(slow, &problem, &items, Alpha(alpha));
        prop_assert_eq!(run(&problem, &items, Alpha(alpha)), slow);
        Ok(())
    });
}

/// Algorithm 2 word for word, on instances that are already in order.
fn recursive(problem: &Problem, mut left: Vec<(InstanceId, f64)>, alpha: f64) -> Vec<InstanceId> {
    left.retain(|&(_, profit)| profit > 0.0);
    let Some(&(first, share)) = left.first() else { return Vec::new() };
    for (id, profit) in &mut left {
        let instance = problem.instance(*id).unwrap();
        if id.activity == first.activity {
            *profit -= share;
        } else if meet(&instance.shape, &problem.instance(first).unwrap().shape) {
            *profit -= share * alpha * instance.width;
        }
    }
    let mut chosen = recursive(problem, left, alpha);
    chosen.push(first);
    if problem.check(&chosen).is_err() {
        chosen.pop();
    }
    chosen
}

#[test]
fn the_engine_equals_the_recursion_of_the_thesis() {
    // Halves and quarters keep the recursion's floating point exact.
    let cases =
        (scattered(14, 6, &[0.25, 0.5, 0.75, 1.0]), keyed_orders(), select(vec![0.5, 1.0, 2.0]));
    for_all(1, cases, |(problem, order, alpha)| {
        let (mut items, _) = Items::of(&problem);
        rank(&problem, &mut items, Some(order)).unwrap();
        let indices = items.free.iter().chain(&items.solid).map(|item| item.index as usize);
        let sorted = indices.map(|index| (problem.id(index), problem.instances[index].profit));
        let mut expected = recursive(&problem, sorted.collect(), alpha);
        expected.sort();
        let settings = Settings { alpha: Some(Alpha(alpha)), ..in_order(order) };
        prop_assert_eq!(schedule(&problem, &settings).unwrap().chosen, expected);
        Ok(())
    });
}

/// How far inside a plane shape a point is, by formulas of its own.
fn inside(shape: &Shape, [x, y]: [f64; 2]) -> bool {
    match shape {
        &Shape::Disc([cx, cy, r]) => (x - cx).powi(2) + (y - cy).powi(2) < r * r,
        &Shape::Rectangle([left, low, w, h]) => left < x && x < left + w && low < y && y < low + h,
        Shape::Polygon(corners) => (0..corners.len()).all(|n| {
            let (a, b) = (corners[n], corners[(n + 1) % corners.len()]);
            (b[0] - a[0]) * (y - a[1]) > (b[1] - a[1]) * (x - a[0])
        }),
        _ => false,
    }
}

#[test]
fn cliques_include_every_sampled_point_and_only_shapes_that_meet() {
    for_all(1, scattered(8, 4, &[1.0]), |problem| {
        let shapes: Vec<_> =
            problem.instances.iter().map(|i| &i.shape).filter(|shape| !shape.is_empty()).collect();
        let mut found = Vec::new();
        if !shapes.is_empty() {
            let _ = cliques(&shapes, |clique| {
                found.push(clique.to_vec());
                ControlFlow::Continue(())
            });
        }
        for clique in &found {
            prop_assert!(
                clique.iter().all(|&a| clique.iter().all(|&b| meet(shapes[a], shapes[b])))
            );
        }
        for n in 0..3600 {
            let point = [n % 60, n / 60].map(|step| -2.0137 + 0.2003 * f64::from(step));
            let holders: Vec<_> = (0..shapes.len()).filter(|&s| inside(shapes[s], point)).collect();
            let covered = |clique: &Vec<usize>| holders.iter().all(|s| clique.contains(s));
            prop_assert!(holders.first() != Some(&0) || found.iter().any(covered), "{point:?}");
        }
        Ok(())
    });
}

#[test]
fn scaled_products_round_as_promised() {
    for_all(
        1,
        (any::<u128>(), 54..128u32, 1..1u64 << 53, 0..127i32),
        |(bits, drop, top, shift)| {
            let (total, factor) = (bits >> drop, top as f64 / 2f64.powi(shift));
            let exact = total * Total::from(top);
            prop_assert_eq!(times(total, factor), exact >> shift);
            prop_assert_eq!(times_up(total, factor), exact.div_ceil(1 << shift));
            Ok(())
        },
    );
    assert_eq!(times(1 << 100, 1e300), Total::MAX);
    assert_eq!(times(1 << 120, 1024.0), Total::MAX);
    assert_eq!((times(7, 1e-300), times_up(7, 1e-300)), (0, 1));
}

/// Inputs too large for brute force take other routes to k, so check k itself.
#[test]
fn on_large_inputs_k_bounds_the_disjoint_later_neighbours() {
    let problems = (12..40).prop_flat_map(|room| scattered(900, room, &[0.5, 1.0]));
    for_all(8, (problems, keyed_orders()), |(problem, order)| {
        let (mut items, _) = Items::of(&problem);
        let ranking = rank(&problem, &mut items, Some(order)).unwrap();
        let shapes: Vec<_> = items.solid.iter().map(|item| item.shape(&problem)).collect();
        for (position, shape) in shapes.iter().enumerate() {
            let mut later: Vec<_> =
                shapes[position + 1..].iter().filter(|o| meet(shape, o)).collect();
            later.sort_by(|a, b| a.extent().high[0].total_cmp(&b.extent().high[0]));
            // On the line this greedy choice is the largest.
            let mut disjoint: Vec<&Shape> = Vec::new();
            for other in later {
                disjoint.extend(disjoint.iter().all(|kept| !meet(kept, other)).then_some(other));
            }
            prop_assert!(disjoint.len() as u32 <= ranking.k_at(position).min(ranking.k));
        }
        Ok(())
    });
}
