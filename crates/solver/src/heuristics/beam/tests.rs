//! The beam search alone, and its running sums against a count from nothing.

use std::time::Duration;

use calvaria_ip_model::{Model, Plan, check};
use fastrand::Rng;

use super::level::{Account, Board, Step};
use super::map::{Map, SIDES};
use super::route::Route;
use super::sweep::take;
use super::terrain::Terrain;
use super::{BeamSearch, Groundwork};
use crate::clock::Clock;
use crate::packed::PackedModel;
use crate::search::{Shared, root};
use crate::tests::instances::{HARD, Instance, MEDIUM, Shape};
use crate::{Instructions, Monitor, Options, bits};

fn on_groundwork<T>(
    model: &Model<'_>,
    instructions: Instructions,
    body: impl FnOnce(&Shared<'_>, &Groundwork) -> T,
) -> T {
    let packed = PackedModel::new(model, instructions.simd()).unwrap();
    let clock = Clock::start(Duration::MAX, None);
    let shared = Shared::new(&packed, &clock, &Options::default());
    let ([root, _], core) = root::nodes(&shared);
    body(&shared, &Groundwork::new(&shared, &core, root.bound))
}

/// The best plan of some sweeps, with no other search beside them.
fn swept(model: &Model<'_>, instructions: Instructions) -> Option<Plan> {
    on_groundwork(model, instructions, |shared, ground| {
        let mut beam = BeamSearch::new(shared, 0);
        (0..30).for_each(|_| beam.advance(ground));
        shared.incumbents.elite().into_iter().next().map(|scored| scored.plan)
    })
}

#[test]
fn alone_it_comes_near_the_optimum_of_every_kind_of_model() {
    let kinds = [
        ("1", MEDIUM),
        ("2", MEDIUM),
        ("3", MEDIUM),
        ("unlimited", Shape { regions: 2, pieces_a_cut: 4, ..MEDIUM }),
        ("1", Shape { regions: 3, pieces_a_cut: 3, ..MEDIUM }),
        ("1", Shape { regions: 7, pieces_a_cut: 1, ..MEDIUM }),
        ("2", Shape { columns: 30, ..MEDIUM }),
        ("1", Shape { columns: 40, ..MEDIUM }),
    ];
    for (seed, (omega, shape)) in (0..).zip(kinds) {
        let instance = Instance::new(shape, &mut Rng::with_seed(seed));
        let model = instance.model(omega, 68.0, seed % 2 == 0);
        let optimum = crate::solve(&model, &Options::default(), &Monitor::default()).unwrap();
        let plan = swept(&model, Instructions::Widest).expect("a plan");
        let ratio = check(&model, &plan).unwrap().objective / optimum.objective.unwrap();
        assert!((0.9999..1.05).contains(&ratio), "ω = {omega}, {shape:?}: {ratio}");
        assert_eq!(swept(&model, Instructions::Portable), Some(plan));
    }
}

/// The sides that bound the open faces.
fn frontier(map: &Map, open: &[u64]) -> i32 {
    let within = |face| map.neighbours(face).iter().filter(|&&n| bits::contains(open, n)).count();
    bits::members(open).map(|face| (SIDES - within(face)) as i32).sum()
}

/// Lays random candidates while any fits. Returns the number of steps whose frontier was compared.
fn walk(packed: &PackedModel<'_>, ground: &Groundwork, random: &mut Rng) -> usize {
    let Groundwork { map, catalogue, .. } = ground;
    let words = packed.words;
    let route = Route::new(packed, catalogue, &map.direction(random));
    let terrain = Terrain::new(packed, map, catalogue, &route, 0.0);
    let cover = |candidate: usize| packed.table.cover(catalogue.candidates[candidate].placement);
    let mut board = Board::first(catalogue);
    let mut account = Account::default();
    let mut covered = vec![0; words];
    let mut compared = 0;
    loop {
        let fits = |&candidate: &usize| !bits::meet(cover(candidate), &board.full);
        let shelf = random.usize(..catalogue.shelves.len());
        let on_shelf = catalogue.shelves[shelf].candidates.clone();
        let room = terrain.room(&board, shelf, 0, words).choice;
        let room = bits::members(&room).map(|member| on_shelf.start + member);
        assert!(room.eq(on_shelf.clone().filter(fits)));

        let fitting: Vec<_> = (0..catalogue.candidates.len()).filter(fits).collect();
        let Some(candidate) = random.choice(fitting) else { return compared };
        let before = frontier(map, &board.open) - account.frontier;
        let is_on = |&&next: &&usize| bits::contains(cover(candidate), next);
        // The quick count takes a face that the piece surrounds to touch it along two sides.
        let surrounds = bits::members(&board.open)
            .filter(|&face| !bits::contains(cover(candidate), face))
            .any(|face| map.neighbours(face).iter().filter(is_on).count() == SIDES);
        board.stages = Board::first(catalogue).stages;
        let step = Step { candidate: candidate as u32, ..Step::default() };
        account = take(&terrain, account, step, &mut board, words);
        bits::unite(&mut covered, cover(candidate));
        assert!((f64::from(account.missing) + packed.weight_of(&covered)).abs() < 1e-4);
        if !surrounds {
            assert_eq!(frontier(map, &board.open) - account.frontier, before);
            compared += 1;
        }
    }
}

#[test]
fn its_running_sums_agree_with_a_count_from_nothing() {
    let random = &mut Rng::with_seed(0);
    let instance = Instance::new(HARD, random);
    for omega in ["1", "2"] {
        let model = instance.model(omega, 80.0, true);
        let compared: usize = on_groundwork(&model, Instructions::Widest, |shared, ground| {
            (0..30).map(|_| walk(shared.packed, ground, random)).sum()
        });
        assert!(compared > 100, "{compared}");
    }
}

#[test]
fn the_map_finds_from_the_table_which_faces_lie_side_by_side() {
    let instance = Instance::new(HARD, &mut Rng::with_seed(0));
    let model = instance.model("1", 80.0, false);
    let packed = PackedModel::new(&model, Instructions::Widest.simd()).unwrap();
    let map = Map::new(&packed);
    let apart = |a: usize, b: usize, round: usize| a.abs_diff(b).min(round - a.abs_diff(b));
    let Shape { columns, rows, .. } = HARD;
    for face in 0..packed.faces {
        assert!(map.neighbours(face).len() >= 2);
        for next in map.neighbours(face) {
            let across = apart(face % columns, next % columns, columns);
            let along = apart(face / columns, next / columns, rows);
            assert_eq!(across.max(along), 1, "{face} and {next}");
        }
    }
}
