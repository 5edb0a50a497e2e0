//! The solvers agree on status and optimum.

use fastrand::Rng;

use super::instances::{Instance, MEDIUM, Shape};
use super::{brute_force, options, reference, solve, with_leaves};
use crate::*;

/// Seeds for each test. `CALVARIA_SEEDS=20` runs twenty times as many.
pub(super) fn seeds(count: u64) -> std::ops::Range<u64> {
    0..count * std::env::var("CALVARIA_SEEDS").map_or(1, |factor| factor.parse().unwrap())
}

#[track_caller]
pub(super) fn assert_proves(outcome: &Solution, optimum: Option<f64>, seed: u64) {
    let status = if optimum.is_some() { Status::Optimal } else { Status::Infeasible };
    assert_eq!(outcome.status, status, "seed {seed}");
    if let (Some(optimum), Some(objective), Some(bound)) =
        (optimum, outcome.objective, outcome.bound)
    {
        assert!(
            (objective - optimum).abs() <= 1e-4 * optimum,
            "seed {seed}: {objective}, not {optimum}"
        );
        assert!(
            bound <= optimum * (1.0 + 1e-9),
            "seed {seed}: the bound {bound} is above {optimum}"
        );
    }
}

/// The default; then with every technique but so little enumeration that a tree is needed; and
/// without heuristics, so that the bounds must lead to every plan and a wrong one cannot hide.
fn variants() -> [Options; 6] {
    let mut variants = [(); 6].map(|()| options(Method::BranchAndPrice));
    variants[1].techniques.enumeration = Enumeration::Brief;
    variants[2].techniques.enumeration = Enumeration::Brief;
    variants[2].threads = 3.try_into().unwrap();
    for (variant, enumeration) in variants[3..].iter_mut().zip([
        Enumeration::WithinGap,
        Enumeration::Brief,
        Enumeration::None,
    ]) {
        (variant.techniques.heuristics, variant.techniques.enumeration) =
            (Heuristics::None, enumeration);
    }
    variants
}

#[test]
fn branch_and_price_cbc_and_brute_force_agree_on_tiny_instances() {
    let (mut feasible, mut infeasible) = (0, 0);
    for seed in seeds(240) {
        let random = &mut Rng::with_seed(seed);
        let (regions, pieces_a_cut, poses) =
            [(3, 2, 3), (2, 3, 4), (2, 2, 7), (1, 4, 6)][random.usize(..4)];
        let (columns, bone) = (random.usize(3..=14), 0.7 + 0.7 * random.f64());
        let instance = Instance::new(
            Shape { columns, rows: 5, regions, cuts: 2, pieces_a_cut, poses, bone },
            random,
        );
        let (omega, sinus) =
            (["1", "2", "1", "2", "3", "unlimited"][seed as usize % 6], random.bool());
        let model =
            instance.model(omega, [50.0, 70.0, 80.0, 90.0, 95.0, 100.0][random.usize(..6)], sinus);

        let truth = brute_force::enumerate(&model, &instance.model(omega, 0.0, sinus));
        assert_proves(&solve(&model, &reference()), truth.optimum, seed);
        for options in variants() {
            let outcome = solve(&model, &options);
            assert_proves(&outcome, truth.optimum, seed);
            assert_eq!(outcome.highest_coverage.is_some(), truth.optimum.is_none());
            if let Some(CoverageRange { found, bound }) = outcome.highest_coverage {
                assert!(
                    found - 1e-6 <= truth.highest_coverage
                        && truth.highest_coverage <= bound + 1e-6,
                    "seed {seed}"
                );
                assert!(bound <= model.coverage().get());
                let lax = instance.model(omega, 0.0, sinus);
                let widest = calvaria_ip_model::check(&lax, &outcome.widest.unwrap()).unwrap();
                assert!((widest.coverage - found).abs() < 1e-6, "seed {seed}");
            }
        }
        *if truth.optimum.is_some() { &mut feasible } else { &mut infeasible } += 1;
    }
    assert!(feasible >= 60 && infeasible >= 60, "{feasible} feasible, {infeasible} infeasible");
}

#[test]
fn branch_and_price_agrees_with_cbc_where_it_needs_hundreds_of_nodes() {
    let mut deep = 0;
    for seed in seeds(6) {
        let instance = Instance::new(MEDIUM, &mut Rng::with_seed(seed));
        let (omega, percent) = [("1", 76.0), ("2", 84.0)][seed as usize % 2];
        let model = instance.model(omega, percent, seed % 3 == 2);
        let reference = solve(&model, &reference());
        assert_proves(&reference, reference.objective, seed);
        let outcomes = variants().map(|options| solve(&model, &options));
        outcomes.iter().for_each(|outcome| assert_proves(outcome, reference.objective, seed));
        deep += usize::from(outcomes[1].nodes >= 200);
    }
    assert!(deep >= 3, "only {deep} trees have 200 nodes");
}

#[test]
fn no_technique_changes_the_optimum() {
    let changes: [fn(&mut Techniques); 5] = [
        |techniques| techniques.simplex = Simplex::Clp,
        |techniques| techniques.enumeration = Enumeration::None,
        |techniques| techniques.branching = Branching::MostFractional,
        |techniques| techniques.fixing = Fixing::None,
        |techniques| techniques.instructions = Instructions::Portable,
    ];
    for seed in seeds(6) {
        let instance = Instance::new(Shape { poses: 16, ..MEDIUM }, &mut Rng::with_seed(seed));
        let model =
            instance.model(["1", "2"][seed as usize % 2], 72.0 + 4.0 * (seed % 3) as f64, false);
        let plain = solve(&model, &options(Method::BranchAndPrice));
        for change in changes {
            let mut options = options(Method::BranchAndPrice);
            options.techniques.enumeration = Enumeration::Brief;
            change(&mut options.techniques);
            assert_proves(&solve(&model, &options), plain.objective, seed);
        }
    }
}

#[test]
fn one_thread_and_one_seed_take_the_same_path_with_any_instructions() {
    let instance = Instance::new(MEDIUM, &mut Rng::with_seed(3));
    let model = instance.model("2", 82.0, false);
    let mut options = options(Method::BranchAndPrice);
    (options.alternatives, options.techniques.enumeration) = (5, Enumeration::Brief);
    let first = solve(&model, &options);
    assert_eq!(first.alternatives.len(), 5);
    for instructions in [Instructions::Widest, Instructions::Portable] {
        options.techniques.instructions = instructions;
        let again = solve(&model, &options);
        assert_eq!(
            (&again.plan, &again.alternatives, again.nodes),
            (&first.plan, &first.alternatives, first.nodes)
        );
    }
}

/// Small enough for brute force.
const SMALL: Shape =
    Shape { columns: 8, rows: 5, regions: 3, cuts: 2, pieces_a_cut: 2, poses: 3, bone: 1.2 };

fn assert_all_find_the_optimum(instance: &Instance, seed: u64) -> Option<f64> {
    let omega = ["1", "2"][seed as usize % 2];
    let model = instance.model(omega, 70.0, false);
    let truth = brute_force::enumerate(&model, &instance.model(omega, 0.0, false));
    for options in variants().into_iter().chain([reference(), with_leaves(20)]) {
        assert_proves(&solve(&model, &options), truth.optimum, seed);
    }
    truth.optimum
}

#[test]
fn no_scale_of_the_costs_or_weights_changes_the_answer() {
    for seed in seeds(2) {
        let instance = Instance::new(SMALL, &mut Rng::with_seed(seed));
        for scale in [1e-9, 1e-6, 1e-3, 1e3, 1e6, 1e9] {
            let costs = instance.changed(|parts| parts.costs.iter_mut().for_each(|w| *w *= scale));
            let weights = instance
                .changed(|parts| parts.weights.iter_mut().for_each(|a| *a *= f64::from(scale)));
            assert_all_find_the_optimum(&costs, seed);
            assert_all_find_the_optimum(&weights, seed);
        }
    }
}

#[test]
fn one_huge_cost_does_not_blur_the_others() {
    for seed in seeds(4) {
        let instance = Instance::new(SMALL, &mut Rng::with_seed(seed));
        assert_all_find_the_optimum(&instance.changed(|parts| parts.costs[0] = 1e18), seed);
    }
}

#[test]
fn enumeration_agrees_with_brute_force_beyond_256_faces() {
    let mut closed_by_enumeration = 0;
    for seed in seeds(6) {
        let (columns, omega) = ([33, 40, 48][seed as usize % 3], ["1", "2"][seed as usize % 2]);
        let instance =
            Instance::new(Shape { columns, rows: 8, ..SMALL }, &mut Rng::with_seed(seed));
        let model = instance.model(omega, 65.0, false);
        let [.., with, _, without] = variants();
        let (with, without) = (solve(&model, &with), solve(&model, &without));
        let truth = brute_force::enumerate(&model, &instance.model(omega, 0.0, false));
        assert_proves(&with, truth.optimum, seed);
        closed_by_enumeration += usize::from(with.nodes < without.nodes);
    }
    assert!(closed_by_enumeration >= 3, "enumeration mattered {closed_by_enumeration} times");
}
