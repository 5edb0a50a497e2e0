//! Pricing a default-size table, and the linear program of one node.
#![allow(missing_docs)]

use calvaria_benches::{Scene, table};
use calvaria_ip_model::{Coverage, Model, Overlap};
use calvaria_placement::Settings;
use calvaria_solver::workbench::with_jobs;
use calvaria_solver::{Instructions, Simplex, Techniques};
use criterion::{Criterion, criterion_group, criterion_main};

fn solver(criterion: &mut Criterion) {
    let scene = Scene::synthetic().expect("the synthetic skulls load");
    let placer = scene.placer(&Settings::default()).expect("the regions can be cut");
    let table = table(&placer).expect("the table can be built");
    let model =
        Model::new(&table, Overlap::ONE, Coverage::percent(80.0).expect("80 is a percentage"), &[]);

    let mut variants = [
        ("default", Techniques::default()),
        ("portable", Techniques::default()),
        ("clp", Techniques::default()),
    ];
    variants[1].1.instructions = Instructions::Portable;
    variants[2].1.simplex = Simplex::Clp;
    let mut group = criterion.benchmark_group("solver");
    group.sample_size(20);
    for (name, techniques) in variants {
        with_jobs(&model, techniques, |price, solve_node| {
            if techniques.simplex == Simplex::Dense {
                group
                    .bench_function(format!("pricing/{name}"), |bencher| bencher.iter(&mut *price));
            }
            group.bench_function(format!("node/{name}"), |bencher| bencher.iter(&mut *solve_node));
        })
        .expect("the model suits branch and price");
    }
    group.finish();
}

criterion_group!(benches, solver);
criterion_main!(benches);
