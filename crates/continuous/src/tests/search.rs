use std::num::NonZeroU64;
use std::sync::Mutex;
use std::sync::atomic::{AtomicBool, AtomicU64, Ordering};
use std::time::Duration;

use calvaria_anatomy::Scaling;
use fastrand::Rng;

use super::{Case, Leash, METOPIC, limits};
use crate::search::finish::COVERAGE_MARGIN;
use crate::*;

const UNWATCHED: Monitor<'_> =
    Monitor { elapsed: &|| Duration::ZERO, stop: None, progress: &|_| () };

fn search(case: &Case, limits: Limits, starts: u64) -> Search<'_> {
    let mut search = Search::new(case.operation(), limits);
    search.options.starts = NonZeroU64::new(starts);
    search
}

/// The mean distance of the plan, if there is one.
fn distance(search: &Search<'_>) -> Option<f64> {
    let best = search.run(&UNWATCHED).best;
    best.breaches.is_empty().then_some(best.audit.mean_distance)
}

/// A skull of any kind and severity, with too little bone as often as enough.
fn seeded_case(random: &mut Rng) -> Case {
    let kind =
        random.choice(["sagittal", "metopic", "unicoronal", "bicoronal", "lambdoid"]).unwrap();
    let name = format!("{kind},severity={},seed={}", 0.5 + 1.5 * random.f64(), random.u32(300..));
    Case::new(&name, if random.bool() { Scaling::Bandeau } else { Scaling::Volume })
}

/// `CALVARIA_SKULLS` asks for more than the tests have time for.
fn seeds() -> std::ops::Range<u64> {
    0..std::env::var("CALVARIA_SKULLS").map_or(3, |count| count.parse().unwrap())
}

#[test]
fn a_number_of_starts_gives_one_plan_on_any_number_of_threads() {
    let design = |seed, threads| {
        let mut search = search(&METOPIC, Limits::new(90.0), 70);
        search.options.seed = seed;
        let pool = rayon::ThreadPoolBuilder::new().num_threads(threads).build().unwrap();
        let outcome = pool.install(|| search.run(&UNWATCHED));
        assert!(outcome.starts == 70 && outcome.best.breaches.is_empty());
        assert!(outcome.best.audit.coverage >= 90.0 + COVERAGE_MARGIN);
        outcome.best.design
    };
    let one = design(5, 1);
    assert_eq!(one, design(5, 3));
    assert_ne!(one, design(6, 3));
}

#[test]
fn a_limit_out_of_reach_is_named_with_the_audits_figure() {
    let limits = limits(99.9, &[(Limit::Travel, 0.0)]);
    let case = Case::new("sagittal", Scaling::Volume);
    let Judged { breaches, audit, .. } = search(&case, limits, 2).run(&UNWATCHED).best;
    let reached =
        |limit| breaches.iter().find(|breach| breach.limit == limit).map(|breach| breach.reached);
    assert!(!breaches.is_empty());
    assert_eq!(reached(Limit::Coverage), Some(audit.coverage).filter(|coverage| *coverage < 99.9));
    assert_eq!(reached(Limit::Travel), audit.mean_travel.filter(|travel| *travel > 0.0));
}

#[test]
fn moving_nothing_is_a_plan_only_if_no_travel_is_asked_for() {
    for seed in seeds() {
        let case = seeded_case(&mut Rng::with_seed(seed));
        let unmoved = Design::unmoved(case.regions.len(), &Limits::new(0.0));
        let audit = case.operation().check(&unmoved, &Limits::new(0.0)).audit;
        let gap = (Limit::Gap, audit.widest_gap.unwrap());
        let tightest =
            |travel| search(&case, limits(audit.coverage, &[gap, (Limit::Travel, travel)]), 1);
        assert_eq!(distance(&tightest(0.0)), Some(audit.mean_distance), "seed {seed}");
        let moved = distance(&tightest(5.0));
        assert!(moved.is_none_or(|distance| distance < audit.mean_distance), "seed {seed}");
    }
}

#[test]
fn the_remedy_for_no_plan_gives_one_and_changes_only_what_is_in_the_way() {
    for seed in seeds() {
        let case = seeded_case(&mut Rng::with_seed(seed));
        let mut limits = limits(60.0, &[(Limit::Gap, 0.2), (Limit::Turn, 45.0)]);
        let Some(Remedy::Loosen(changes)) = search(&case, limits, 8).run(&UNWATCHED).remedy else {
            panic!("seed {seed} has no remedy");
        };
        assert!(changes.iter().any(|change| change.limit == Limit::Gap), "seed {seed}");
        for Loosening { limit, value } in changes {
            assert!(!matches!(limit, Limit::Coverage | Limit::Turn), "seed {seed}: {limit}");
            limits.set(limit, value.unwrap());
        }
        assert!(distance(&search(&case, limits, 40)).is_some(), "seed {seed}");
    }
}

#[test]
fn a_head_that_is_its_own_ideal_is_left_alone() {
    let case = Case::new("normal", Scaling::Volume);
    let outcome = search(&case, Limits::new(80.0), 2).run(&UNWATCHED);
    assert_eq!(outcome.remedy, Some(Remedy::LeaveAlone));
    assert!(!outcome.best.breaches.is_empty());
}

#[test]
fn no_piece_is_turned_further_than_its_limit() {
    let turn = |limits| {
        let best = search(&METOPIC, limits, 40).run(&UNWATCHED).best;
        assert_eq!(best.breaches, []);
        let turns = best.design.placements.iter().map(|at| at.motion.rotation.angle());
        turns.fold(0.0, f64::max).to_degrees()
    };
    assert!(turn(Limits::new(85.0)) > 8.0);
    assert!(turn(limits(85.0, &[(Limit::Turn, 4.0)])) <= 4.0);
}

#[test]
fn a_coverage_that_the_descents_stop_just_short_of_is_reached() {
    let case = Case::new("sagittal,severity=2", Scaling::Bandeau);
    for coverage in [75.0, 80.0] {
        // The unmoved bone covers enough too, but from 12 mm away.
        assert!(distance(&search(&case, Limits::new(coverage), 32)).unwrap() < 4.0, "{coverage}");
    }
}

#[test]
fn more_starts_never_give_a_worse_plan() {
    for seed in seeds() {
        let random = &mut Rng::with_seed(seed);
        let case = seeded_case(random);
        let max_travel = random.choice([0.5, 3.0, 20.0]).unwrap();
        let limits = limits(70.0 + 20.0 * random.f64(), &[(Limit::Travel, max_travel)]);
        let budgets = [1, random.u64(2..32), random.u64(32..64), random.u64(64..128)];
        let distances =
            budgets.map(|starts| distance(&search(&case, limits, starts)).unwrap_or(f64::MAX));
        assert!(distances.is_sorted_by(|fewer, more| more <= fewer), "seed {seed}: {distances:?}");
    }
}

#[test]
fn bone_that_the_coverage_does_not_need_is_left_out() {
    let limits = limits(30.0, &[(Limit::Gap, 1000.0)]);
    let best = search(&METOPIC, limits, 8).run(&UNWATCHED).best;
    assert!(best.breaches.is_empty() && best.audit.coverage < 36.0, "{:?}", best.audit);
    assert!(best.design.placements.len() <= 6);
}

#[test]
fn a_start_is_kept_if_it_is_a_plan_and_repaired_if_not() {
    let good = search(&METOPIC, Limits::new(85.0), 64).run(&UNWATCHED).best;
    let from_good = |limits| {
        Search { start: Some(&good.design), ..search(&METOPIC, limits, 1) }.run(&UNWATCHED)
    };
    let kept = from_good(Limits::new(85.0));
    assert!(kept.start_is_plan && kept.best.audit.mean_distance <= good.audit.mean_distance);
    let repaired = from_good(Limits::new(good.audit.coverage + 2.0));
    assert!(!repaired.start_is_plan && repaired.best.breaches.is_empty());
    assert!(repaired.best.audit.mean_distance < 1.5 * good.audit.mean_distance);
}

#[test]
fn a_limit_of_ones_own_steers_the_search_and_judges_the_plan() {
    let leash: [&dyn OwnLimit; 1] = [&Leash(5.0)];
    let free = search(&METOPIC, Limits::new(85.0), 8);
    let leashed = Search { own_limits: &leash, ..free };
    let breaches = leashed.check(&free.run(&UNWATCHED).best.design).breaches;
    assert!(matches!(breaches[..], [Breach { limit: Limit::Own, own: Some(0), .. }]));

    let best = leashed.run(&UNWATCHED).best;
    let unmoved = leashed.check(&Design::unmoved(METOPIC.regions.len(), &Limits::new(0.0)));
    assert!(
        best.breaches.is_empty() && best.audit.mean_distance < 0.3 * unmoved.audit.mean_distance
    );
    for Carved { placement, mesh, .. } in &best.carving.pieces {
        assert!(mesh.vertices().iter().all(|from| (placement.motion * from - from).norm() <= 5.0));
    }
}

#[test]
fn a_search_that_is_stopped_at_once_still_gives_a_plan() {
    let stop = AtomicBool::new(true);
    let outcome = Search::new(METOPIC.operation(), Limits::new(85.0))
        .run(&Monitor { stop: Some(&stop), ..UNWATCHED });
    assert!(outcome.starts == 1 && outcome.best.breaches.is_empty());
    assert!(outcome.best.audit.mean_travel > Some(0.0));
}

/// Each look at this clock takes a tenth of a second, so the looks count the steps.
#[test]
fn descents_and_audits_end_soon_after_the_time_limit() {
    let looks = AtomicU64::new(0);
    let elapsed = || Duration::from_millis(100 * looks.fetch_add(1, Ordering::Relaxed));
    let mut search = Search::new(METOPIC.operation(), Limits::new(100.0));
    search.options.time_limit = Duration::from_secs(1);
    search.run(&Monitor { elapsed: &elapsed, ..UNWATCHED });
    // A whole descent and its finish would take hundreds. The round's other descents look once.
    assert!((15..90).contains(&looks.into_inner()));
}

#[test]
fn progress_shows_a_distance_that_the_result_matches_or_beats() {
    // Time passes only with the work, so the limit falls after a known number of starts.
    let seen = Mutex::new(Vec::<ContinuousProgress>::new());
    let elapsed = || Duration::from_secs(seen.lock().unwrap().last().map_or(0, |last| last.starts));
    let progress = |progress: &ContinuousProgress| seen.lock().unwrap().push(*progress);
    let options =
        SearchOptions { time_limit: Duration::from_secs(100), ..SearchOptions::default() };
    let monitor = Monitor { elapsed: &elapsed, stop: None, progress: &progress };
    let outcome =
        Search { options, ..Search::new(METOPIC.operation(), Limits::new(85.0)) }.run(&monitor);
    let shown = seen.lock().unwrap().last().unwrap().distance.unwrap();
    assert!(outcome.starts <= 128 && outcome.best.audit.mean_distance <= shown);
}
