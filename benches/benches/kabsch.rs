//! One Kabsch fit at several sizes, and one whole refinement.
#![allow(missing_docs, reason = "criterion_group! makes a public function")]

use std::hint::black_box;

use calvaria_geometry::{Motion, Point, Vector};
use calvaria_kabsch::{Freedom, Priced, refine, rigid_fit};
use criterion::{BenchmarkId, Criterion, Throughput, criterion_group, criterion_main};

const RADIUS: f64 = 60.0;

fn onto_sphere(point: &Point) -> Point {
    point * (RADIUS / point.coords.norm())
}

fn cap(count: usize) -> Vec<Point> {
    let mut random = fastrand::Rng::with_seed(1);
    (0..count).map(|_| onto_sphere(&Point::new(random.f64(), random.f64(), 1.0))).collect()
}

fn kabsch(criterion: &mut Criterion) {
    let motion = Motion::new(Vector::new(1.0, -2.0, 3.0), Vector::new(0.05, 0.1, -0.02));
    let mut group = criterion.benchmark_group("kabsch");
    for count in [30, 300, 3000] {
        let from = cap(count);
        let to: Vec<Point> = from.iter().map(|point| motion * point).collect();
        group.throughput(Throughput::Elements(count as u64));
        group.bench_function(BenchmarkId::new("rigid fit", count), |bencher| {
            bencher.iter(|| rigid_fit(black_box(&from), black_box(&to)));
        });
        let cost = |motion: &Motion| -> f64 {
            from.iter().map(|point| ((motion * point).coords.norm() - RADIUS).abs()).sum()
        };
        let start = Priced { motion, cost: cost(&motion) };
        group.bench_function(BenchmarkId::new("refinement", count), |bencher| {
            bencher.iter(|| {
                refine(&from, black_box(start), Freedom::Rigid, onto_sphere, |m| Some(cost(m)))
            });
        });
    }
    group.finish();
}

criterion_group!(benches, kabsch);
criterion_main!(benches);
