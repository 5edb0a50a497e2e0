//! The certificate, the bound and the plan against brute force.

use std::cell::Cell;

use calvaria_ip_model::{
    Coverage, CutId, FaceId, Model, Overlap, Piece, PieceId, PlacementId, Plan, Pose, RegionId,
    Table, TableParts, Violation, check,
};
use proptest::collection::vec;
use proptest::prelude::*;
use proptest::sample::select;
use proptest::test_runner::{Config, RngSeed, TestRunner};

use super::candidates::Candidates;
use super::run::run;
use super::search::solve_until;

/// Two regions: one whole or cut in two ways, one whole or cut in three. The faces straddle a word.
fn tables() -> impl Strategy<Value = Table> {
    let cuts = [None, Some(0), Some(0), Some(1), Some(1), None, Some(2), Some(2), Some(2)];
    let piece =
        |(n, cut): (u32, Option<u32>)| Piece { region: RegionId(n / 5), cut: cut.map(CutId) };
    let pieces: Vec<_> = (0..).zip(cuts).map(piece).collect();
    let placement = (prop_oneof![1 => Just(0.0f32), 9 => 0.0..9.0f32], vec(60..68usize, 0..4));
    (vec(0.5..2.0, 8), vec(vec(placement, 0..3), 9)).prop_map(move |(weights, placements)| {
        let mut parts =
            TableParts { pieces: pieces.clone(), starts: vec![0], ..TableParts::default() };
        parts.weights = [vec![1e-3; 60], weights].concat();
        for own in placements {
            for (cost, faces) in own {
                let cover = faces.iter().fold(0u128, |cover, face| cover | 1 << face);
                parts.covers.extend([cover as u64, (cover >> 64) as u64]);
                parts.costs.push(cost);
                parts.poses.push(Pose(0));
            }
            parts.starts.push(parts.costs.len() as u32);
        }
        Table::new(parts).unwrap()
    })
}

/// Every choice that keeps all limits but the coverage, by the checker's word.
fn packings(model: &Model<'_>) -> Vec<Plan> {
    let mut all = vec![Plan::default()];
    for piece in (0..model.table().pieces().len() as u32).map(PieceId) {
        for plan in all.clone() {
            let with = |new| plan.placements().iter().copied().chain([new]).collect();
            let larger = model.table().placements(piece).map(with);
            all.extend(
                larger.filter(|p| matches!(check(model, p), Ok(_) | Err(Violation::Coverage(_)))),
            );
        }
    }
    all
}

fn for_all_models(test: impl Fn(&Model<'_>, f64, f64) -> Result<(), TestCaseError>) {
    let overlaps = select(vec!["1", "1", "2", "3", "unlimited"]);
    let limits = (overlaps, select(vec![0.0, 30.0, 50.0, 70.0, 90.0]), vec(60..68u32, 0..2));
    let config =
        Config { rng_seed: RngSeed::Fixed(7), failure_persistence: None, ..Config::default() };
    let cases = (tables(), limits, 0.1..20.0, 0.05..3.0);
    let result = TestRunner::new(config).run(&cases, |(table, limits, price, alpha)| {
        let sinus: Vec<_> = limits.2.into_iter().map(FaceId).collect();
        let coverage = Coverage::percent(limits.1).unwrap();
        test(&Model::new(&table, limits.0.parse().unwrap(), coverage, &sinus), price, alpha)
    });
    result.unwrap();
}

#[test]
fn every_run_keeps_its_certificate() {
    for_all_models(|model, price, alpha| {
        let table = model.table();
        let profit = |&placement: &PlacementId| {
            let weight: f64 =
                table.faces(placement).map(|face| table.weights()[face.index()]).sum();
            price * weight - table.cost(placement)
        };
        let earned = |plan: &Plan| plan.placements().iter().map(profit).sum::<f64>();
        let (all, candidates) = (packings(model), Candidates::new(model));
        let (packing, proof) = run(model, &candidates, model.overlap(), price, alpha);
        prop_assert!(all.contains(&packing.plan()));
        prop_assert!((proof.profit - earned(&packing.plan())).abs() < 1e-9);
        prop_assert!(all.iter().all(|plan| earned(plan) <= proof.upper_bound));
        prop_assert!(proof.profit >= proof.ratio * proof.upper_bound - 1e-6, "{proof:?}");
        Ok(())
    });
}

#[test]
fn the_plan_and_the_bound_enclose_the_optimum() {
    let (feasible, found, bounded) = (Cell::new(0), Cell::new(0), Cell::new(0));
    for_all_models(|model, _, _| {
        let costs = packings(model).into_iter().filter_map(|plan| check(model, &plan).ok());
        let optimum = costs.map(|checked| checked.objective).reduce(f64::min);
        let outcome = solve_until(model, || false).unwrap();
        let asked = std::cell::Cell::new(0);
        let at_once = || {
            asked.set(asked.get() + 1);
            true
        };
        solve_until(model, at_once).unwrap();
        prop_assert_eq!(asked.get(), 1, "it stops after its first run");
        prop_assert_eq!(outcome.plan.is_some(), outcome.coverage >= model.coverage().get() - 1e-7);
        let objective = outcome.plan.map(|plan| check(model, &plan).unwrap().objective);
        prop_assert_eq!(objective, outcome.objective);
        if let Some(optimum) = optimum {
            prop_assert!(outcome.bound <= optimum && objective.is_none_or(|cost| cost >= optimum));
            feasible.set(feasible.get() + 1);
            found.set(found.get() + u32::from(objective.is_some()));
            bounded.set(bounded.get() + u32::from(outcome.bound >= optimum / 2.0));
        }
        Ok(())
    });
    // Neither "no plan" nor a bound of 0 may pass for an answer.
    assert!(10 * found.get() >= 9 * feasible.get() && 4 * bounded.get() >= 3 * feasible.get());
}

#[test]
fn a_table_with_no_placements_gives_no_plan() {
    let parts = TableParts { weights: vec![1.0], starts: vec![0], ..TableParts::default() };
    let table = Table::new(parts).unwrap();
    let outcome = solve_until(
        &Model::new(&table, Overlap::ONE, Coverage::percent(50.0).unwrap(), &[]),
        || false,
    );
    assert_eq!(outcome.map(|outcome| (outcome.plan, outcome.coverage)), Ok((None, 0.0)));
}
