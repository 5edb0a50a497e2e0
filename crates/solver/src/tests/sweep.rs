//! Many small instances of every kind, each with a solver and techniques drawn at random.

use std::collections::BTreeMap;
use std::time::Instant;

use fastrand::Rng;

use super::agreement::{assert_proves, seeds};
use super::instances::{Instance, Shape};
use super::{brute_force, options, reference, solve, with_leaves};
use crate::{
    Beam, Enumeration, Heuristics, Instructions, LocalSearch, Method, Options, Repricing, Simplex,
    Status,
};

fn pick<T: Copy>(random: &mut Rng, choices: &[T]) -> T {
    choices[random.usize(..choices.len())]
}

fn draw_instance(random: &mut Rng) -> Instance {
    let (regions, pieces_a_cut, poses) =
        pick(random, &[(3, 2, 2), (2, 2, 4), (2, 3, 2), (4, 1, 2)]);
    let columns = if random.u8(..10) == 0 { random.usize(52..=64) } else { random.usize(3..=14) };
    let bone = 0.9 + 0.7 * random.f64();
    let shape = Shape { columns, rows: 5, regions, cuts: 2, pieces_a_cut, poses, bone };
    let scale = 10f32.powi(random.i32(-9..=9));
    Instance::new(shape, random).changed(|parts| parts.costs.iter_mut().for_each(|w| *w *= scale))
}

fn draw_options(random: &mut Rng) -> Options {
    let mut options = match random.u8(..8) {
        0 => reference(),
        1 | 2 => with_leaves(random.usize(10..40)),
        _ => options(Method::BranchAndPrice),
    };
    let techniques = &mut options.techniques;
    techniques.enumeration =
        pick(random, &[Enumeration::WithinGap, Enumeration::Brief, Enumeration::None]);
    techniques.repricing =
        pick(random, &[Repricing::Smoothed, Repricing::Smoothed, Repricing::None]);
    techniques.heuristics =
        pick(random, &[Heuristics::LocalSearch, Heuristics::LocalSearch, Heuristics::None]);
    techniques.beam = pick(random, &[Beam::Holes, Beam::Holes, Beam::Whole, Beam::None]);
    techniques.local_search =
        pick(random, &[LocalSearch::Single, LocalSearch::Single, LocalSearch::None]);
    techniques.instructions = pick(random, &[Instructions::Widest, Instructions::Portable]);
    techniques.simplex = pick(random, &[Simplex::Dense, Simplex::Dense, Simplex::Clp]);
    options.threads = pick(random, &[1, 1, 1, 2]).try_into().unwrap();
    options.budgets.node_memory = pick(random, &[0, usize::MAX]);
    // Owed from the start, the beam search has its turn before a small tree closes.
    options.budgets.beam_delay = -pick(random, &[0.0, 1e6]);
    options
}

#[test]
fn every_answer_agrees_with_brute_force_whether_finished_or_stopped() {
    let mut tally = BTreeMap::<_, usize>::new();
    for seed in seeds(200) {
        let random = &mut Rng::with_seed(seed);
        let (instance, mut options) = (draw_instance(random), draw_options(random));
        let (omega, sinus) = (pick(random, &["1", "1", "2", "2", "3", "unlimited"]), random.bool());
        let model = instance.model(omega, pick(random, &[40.0, 55.0, 65.0, 75.0, 90.0]), sinus);
        let optimum = brute_force::enumerate(&model, &instance.model(omega, 0.0, sinus)).optimum;

        let began = Instant::now();
        let finished = solve(&model, &options);
        assert_proves(&finished, optimum, seed);
        options.time_limit = began.elapsed().mul_f64(random.f64());
        let stopped = solve(&model, &options);
        let is_open = matches!(stopped.status, Status::Feasible | Status::Unknown);
        if !is_open {
            assert_proves(&stopped, optimum, seed);
        } else if let (Some(bound), Some(optimum)) = (stopped.bound, optimum) {
            assert!(bound <= optimum * (1.0 + 1e-9), "seed {seed}: {bound} is above {optimum}");
        }

        for (kind, holds) in [
            ("with a plan", optimum.is_some()),
            ("without a plan", optimum.is_none()),
            ("over 256 faces", instance.table.weights().len() > 256),
            ("closed with CBC", finished.leaves.closed > 0),
            ("stopped in the tree", is_open && stopped.nodes > 0),
        ] {
            *tally.entry(kind).or_default() += usize::from(holds);
        }
    }
    println!("{tally:?}");
    assert!(tally.values().all(|&count| count >= 5), "{tally:?}");
}
