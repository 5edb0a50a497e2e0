//! Local ratio at 10⁴, 10⁵ and 10⁶ instances. Near-linear growth shows as a steady throughput.
//!
//! The clock is the process's CPU time, so that other work on the machine disturbs it less.

use std::hint::black_box;
use std::time::Duration;

use calvaria_local_ratio::{Instance, Problem, Settings, Shape, schedule};
use criterion::{BenchmarkId, Criterion, SamplingMode, Throughput};
use fastrand::Rng;

/// A family's name, its instances in each activity for n in all, and its shapes.
type Family = (&'static str, fn(usize) -> usize, fn(f64, &mut Rng) -> Shape);

fn interval(line: f64, longest: f64, rng: &mut Rng) -> Shape {
    let start = line * rng.f64();
    Shape::Interval([start, start + longest * rng.f64()])
}

const FAMILIES: [Family; 5] = [
    ("sparse-intervals", |_| 4, |n, rng| interval(n, 8.0, rng)),
    ("overlapping-intervals", |_| 4, |n, rng| interval(n, n, rng)),
    ("intervals-in-ten-activities", |n| n / 10, |n, rng| interval(n, 8.0, rng)),
    (
        "equal-squares",
        |_| 4,
        |n, rng| Shape::square(n.sqrt() * rng.f64(), n.sqrt() * rng.f64(), 2.0),
    ),
    (
        "27-of-250-cells",
        |n| n / 1000,
        |_, rng| Shape::Cells((0..27).map(|_| rng.u32(..250)).collect()),
    ),
];

fn problem((_, each, shape): Family, count: usize) -> Problem {
    let mut rng = Rng::with_seed(1);
    let mut instance = || Instance::new(shape(count as f64, &mut rng), 1.0 + 9.0 * rng.f64());
    let activity = |_| std::iter::repeat_with(&mut instance).take(each(count)).collect();
    Problem::new((0..count / each(count)).map(activity).collect()).expect("the shapes are valid")
}

#[allow(unsafe_code, reason = "the standard library has no CPU clock")]
fn cpu_time() -> Duration {
    let mut time = libc::timespec { tv_sec: 0, tv_nsec: 0 };
    // SAFETY: the pointer is to a live timespec.
    unsafe { libc::clock_gettime(libc::CLOCK_PROCESS_CPUTIME_ID, &raw mut time) };
    Duration::new(time.tv_sec as u64, time.tv_nsec as u32)
}

fn growth(criterion: &mut Criterion) {
    for family in FAMILIES {
        let mut group = criterion.benchmark_group(family.0);
        group.sample_size(10).sampling_mode(SamplingMode::Flat).nresamples(2000);
        group.warm_up_time(Duration::from_millis(100)).measurement_time(Duration::from_millis(600));
        for count in [10_000, 100_000, 1_000_000] {
            let input = std::cell::LazyCell::new(|| problem(family, count));
            group.throughput(Throughput::Elements(count as u64));
            group.bench_function(BenchmarkId::from_parameter(count), |bencher| {
                let problem = &*input;
                bencher.iter_custom(|runs| {
                    let began = cpu_time();
                    (0..runs)
                        .for_each(|_| drop(black_box(schedule(problem, &Settings::default()))));
                    cpu_time() - began
                });
            });
        }
        group.finish();
    }
}

/// glibc recycles freed blocks only up to 32 MB, which would spare the small sizes the page faults
/// that any single run pays. A fixed threshold makes every size get fresh memory.
#[allow(unsafe_code, reason = "the allocator has no other switch")]
fn use_fresh_memory() {
    // SAFETY: no other thread runs yet.
    #[cfg(all(target_os = "linux", target_env = "gnu"))]
    unsafe {
        libc::mallopt(libc::M_MMAP_THRESHOLD, 128 << 10);
    }
}

fn main() {
    use_fresh_memory();
    let mut criterion = Criterion::default().configure_from_args();
    growth(&mut criterion);
    criterion.final_summary();
}
