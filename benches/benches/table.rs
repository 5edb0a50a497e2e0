//! Cutting the regions and building the placement table, on one thread.
#![allow(missing_docs)]

use calvaria_benches::{Scene, table};
use calvaria_placement::Settings;
use criterion::{Criterion, SamplingMode, Throughput, criterion_group, criterion_main};

fn placement_table(criterion: &mut Criterion) {
    let scene = Scene::synthetic().expect("the synthetic skulls load");
    let pool = rayon::ThreadPoolBuilder::new().num_threads(1).build().expect("a thread starts");
    // A tenth of the cuts: the time a placement is the default's, and a sample stays short.
    let settings = Settings { cuts: 10, ..Settings::default() };
    let cut = || scene.placer(&settings).expect("the regions can be cut");
    let plain = cut();
    let fitted = cut().fitted_to(scene.ideal.mesh());

    let mut group = criterion.benchmark_group("table");
    group.sample_size(10).sampling_mode(SamplingMode::Flat);
    group.throughput(Throughput::Elements(plain.pieces().len() as u64));
    group.bench_function("cuts", |bencher| bencher.iter(|| pool.install(cut)));
    group.throughput(Throughput::Elements(plain.placement_limit()));
    for (name, placer) in [("plain", &plain), ("fitted", &fitted)] {
        let build = || table(placer).expect("the table can be built");
        group.bench_function(name, |bencher| bencher.iter(|| pool.install(build)));
    }
    group.finish();
}

criterion_group!(benches, placement_table);
criterion_main!(benches);
