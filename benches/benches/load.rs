//! Loading meshes of up to two million triangles. Linear growth shows as level throughput, and
//! as a level peak of heap bytes for each triangle, which is printed before each timing.
#![allow(unsafe_code)]

use std::alloc::{GlobalAlloc, Layout, System};
use std::sync::atomic::{AtomicUsize, Ordering::Relaxed};
use std::time::Duration;

use calvaria_formats::{Axes, FrameOverride, read_mesh, write_mesh};
use calvaria_geometry::{Mesh, Point};
use criterion::{BenchmarkId, Criterion, SamplingMode, Throughput};

static HELD: AtomicUsize = AtomicUsize::new(0);
static PEAK: AtomicUsize = AtomicUsize::new(0);

struct Counted;

#[global_allocator]
static ALLOCATOR: Counted = Counted;

fn count(freed: usize, taken: usize) {
    HELD.fetch_sub(freed, Relaxed);
    PEAK.fetch_max(HELD.fetch_add(taken, Relaxed) + taken, Relaxed);
}

// SAFETY: every call is passed on unchanged to the system's allocator.
unsafe impl GlobalAlloc for Counted {
    unsafe fn alloc(&self, layout: Layout) -> *mut u8 {
        count(0, layout.size());
        unsafe { System.alloc(layout) }
    }

    unsafe fn realloc(&self, block: *mut u8, layout: Layout, size: usize) -> *mut u8 {
        count(layout.size(), size);
        unsafe { System.realloc(block, layout, size) }
    }

    unsafe fn dealloc(&self, block: *mut u8, layout: Layout) {
        count(layout.size(), 0);
        unsafe { System.dealloc(block, layout) }
    }
}

/// A dome of 2 × `side`² triangles.
fn dome(side: u32) -> Mesh {
    Mesh::grid(side, side, |u, v| {
        let (x, y) = (2.0 * u - 1.0, 2.0 * v - 1.0);
        Point::new(60.0 * x, 75.0 * y, 80.0) / (1.0 + x * x + y * y).sqrt()
    })
}

fn main() {
    let mut criterion = Criterion::default()
        .sample_size(10)
        .warm_up_time(Duration::from_millis(200))
        .measurement_time(Duration::from_secs(1))
        .configure_from_args();
    let folder = tempfile::tempdir().expect("a temporary folder");
    let mut group = criterion.benchmark_group("load");
    group.sampling_mode(SamplingMode::Flat);
    for extension in ["ply", "stl", "obj"] {
        for side in [100, 316, 1000] {
            let triangles = 2 * (side as usize).pow(2);
            let path = folder.path().join(format!("{side}.{extension}"));
            let load = || read_mesh(&path, FrameOverride::default()).expect("a sound file");
            group.throughput(Throughput::Elements(triangles as u64));
            group.bench_function(BenchmarkId::new(extension, triangles), |bencher| {
                // Written here, so that a filter on the command line skips the writing too.
                if !path.exists() {
                    write_mesh(&path, &dome(side), Axes::RAS).expect("room for the file");
                    let before = HELD.load(Relaxed);
                    PEAK.store(before, Relaxed);
                    assert_eq!(load().mesh.triangles().len(), triangles);
                    let peak = (PEAK.load(Relaxed) - before) / triangles;
                    println!("\nload/{extension}/{triangles}: peak of {peak} bytes a triangle");
                }
                bencher.iter(load);
            });
        }
    }
    group.finish();
    criterion.final_summary();
}
