use std::num::NonZeroU64;
use std::sync::atomic::AtomicBool;
use std::sync::{LazyLock, Mutex};
use std::time::Duration;

use calvaria_anatomy::{Ideal, SINUS_WIDTH, Scaling, Synthetic};
use calvaria_audit::Target;
use calvaria_geometry::{Mesh, Motion, Point, Vector};

use crate::*;

pub(crate) struct Case {
    regions: Vec<Mesh>,
    ideal: Ideal,
    target: Target,
}

pub(crate) static METOPIC: LazyLock<Case> = LazyLock::new(|| {
    let vault = |name: &str| name.parse::<Synthetic>().unwrap().vault();
    let skull = vault("metopic,seed=77");
    let ideal = Ideal::new(&vault("normal"), &skull, Scaling::Volume, 40, SINUS_WIDTH).unwrap();
    let regions = skull.regions(SINUS_WIDTH).unwrap().regions;
    let target = Target::new(ideal.mesh(), 25.0, |point| ideal.over_sinus(point));
    Case { regions: regions.into_iter().map(|region| region.mesh).collect(), ideal, target }
});

impl Case {
    pub(crate) fn problem(&self) -> Problem<'_> {
        Problem::new(&self.regions, &self.target, Some(self.ideal.strip()), self.ideal.centre())
    }
}

fn search(limits: Limits, starts: u64, seed: u64, threads: usize) -> Outcome {
    let options = Options { starts: NonZeroU64::new(starts), seed, ..Options::default() };
    let monitor = Monitor { elapsed: &|| Duration::ZERO, stop: None, progress: &|_| () };
    let pool = rayon::ThreadPoolBuilder::new().num_threads(threads).build().unwrap();
    let problem = METOPIC.problem();
    pool.install(|| solve(&problem, &limits, &options, &monitor))
}

#[test]
fn a_number_of_starts_gives_one_plan_on_any_number_of_threads() {
    let [one, three, other] = [(5, 1), (5, 3), (6, 3)]
        .map(|(seed, threads)| search(Limits::new(90.0), 70, seed, threads));
    assert_eq!((one.starts, three.starts, one.best.breaches.len()), (70, 70, 0));
    assert_eq!(one.best.design, three.best.design);
    assert_ne!(one.best.design, other.best.design);
}

#[test]
fn a_limit_out_of_reach_is_named() {
    let outcome = search(Limits { max_travel: 0.2, ..Limits::new(99.9) }, 2, 0, 2);
    let breaches = &outcome.best.breaches;
    assert!(!breaches.is_empty() && breaches.iter().all(|breach| breach.excess() > 0.0));
    assert!(breaches.iter().all(|b| matches!(b.limit, Limit::Coverage | Limit::Travel)));
}

#[test]
fn a_search_that_is_stopped_at_once_still_gives_a_plan() {
    let stop = AtomicBool::new(true);
    let monitor = Monitor { elapsed: &|| Duration::ZERO, stop: Some(&stop), progress: &|_| () };
    let outcome = solve(&METOPIC.problem(), &Limits::new(85.0), &Options::default(), &monitor);
    assert_eq!((outcome.starts, outcome.best.breaches), (1, Vec::new()));
}

#[test]
fn progress_shows_a_distance_that_the_result_matches_or_beats() {
    // Time passes only with the work, so the limit falls after a known number of starts.
    let seen = Mutex::new(Vec::<Progress>::new());
    let elapsed = || Duration::from_secs(seen.lock().unwrap().last().map_or(0, |last| last.starts));
    let progress = |progress: &Progress| seen.lock().unwrap().push(*progress);
    let options = Options { time_limit: Duration::from_secs(100), ..Options::default() };
    let monitor = Monitor { elapsed: &elapsed, stop: None, progress: &progress };
    let outcome = solve(&METOPIC.problem(), &Limits::new(85.0), &options, &monitor);
    let shown = seen.lock().unwrap().last().unwrap().distance.unwrap();
    assert!(outcome.starts <= 128 && outcome.best.audit.mean_distance <= shown);
}

/// A rectangle on a wall that stands on the rim.
fn panel(x: [f64; 2], z: [f64; 2]) -> Mesh {
    Mesh::grid(9, 9, |u, v| Point::new(x[0] + u * (x[1] - x[0]), 0.0, z[0] + v * (z[1] - z[0])))
}

#[test]
fn pieces_are_trimmed_at_the_rim_the_strip_and_earlier_pieces() {
    let target = Target::new(&panel([-100.0, 100.0], [0.0, 100.0]), 25.0, |p| p.x.abs() < 6.0);
    let (regions, strip) = ([panel([10.0, 90.0], [0.0, 40.0])], panel([-6.0, 6.0], [0.0, 100.0]));
    let problem = Problem::new(&regions, &target, Some(&strip), Point::new(0.0, 50.0, 0.0));
    let cut = |part, x| Cut::new(0, part, &Point::new(x, 0.0, 0.0), -Vector::x());
    let place = |part, x, z| Placement::new(0, part, Motion::translation(x, 1.0, z));
    let placements = vec![place(0, -9.0, -5.0), place(1, -19.0, 15.0), place(2, 0.0, 50.0)];
    let design = Design::new(vec![cut(0, 50.0), cut(1, 85.0)], placements);
    let Checked { carving, audit, design, breaches } = problem.check(&design, &Limits::new(10.0));

    // The first loses 5 to the rim and 5 to the strip, the second a corner of 10 by 20 to the
    // first, and the third is too small to be a piece.
    let areas: Vec<f64> = carving.pieces.iter().map(|(_, mesh)| mesh.area()).collect();
    assert!(areas.len() == 2 && design.placements.len() == 2, "{areas:?}");
    assert!((areas[0] - 35.0 * 35.0).abs() < 1.0 && (areas[1] - 1200.0).abs() < 1.0, "{areas:?}");
    let offcuts: f64 = carving.offcuts.iter().map(Mesh::area).sum();
    assert!((offcuts + areas[0] + areas[1] - 3200.0).abs() < 1e-6);
    assert!((audit.cut_length - (80.0 + 70.0 + 30.0)).abs() < 1.0, "{}", audit.cut_length);
    assert_eq!(breaches.iter().map(|breach| breach.limit).collect::<Vec<_>>(), [Limit::Gap]);
}
