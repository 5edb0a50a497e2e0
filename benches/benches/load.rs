//! Loading meshes of up to two million triangles, and finding their vaults. Linear growth shows as
//! level throughput, and as a level peak of heap bytes for each triangle, which is printed before
//! each timing.
#![allow(unsafe_code)]

use std::alloc::{GlobalAlloc, Layout, System};
use std::f64::consts::{PI, TAU};
use std::sync::atomic::{AtomicUsize, Ordering::Relaxed};
use std::time::Duration;

use calvaria_anatomy::{Finding, Scan};
use calvaria_formats::{Axes, FrameOverride, read_mesh, write_mesh};
use calvaria_geometry::{Mesh, Point, Vector};
use criterion::{BenchmarkId, Criterion, SamplingMode, Throughput};

const SIDES: [u32; 3] = [100, 316, 1000];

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

/// A head of 2 × `side`² triangles with eyes, a nose and ears, open at the neck.
fn head(side: u32) -> Mesh {
    // Degrees to the side and up, the spread in each, and the share of the radius added.
    const FEATURES: [[f64; 5]; 3] = [
        [13.0, -25.0, 7.0, 5.0, -0.1],
        [0.0, -34.0, 5.0, 6.0, 0.12],
        [97.0, -25.0, 5.0, 9.0, 0.15],
    ];
    Mesh::grid(side, side, |u, v| {
        let (azimuth, elevation) = (TAU * (0.5 - u), PI * (0.85 * v - 0.35));
        let rises = FEATURES.map(|[aside, up, wide, tall, rise]| {
            let across = (azimuth.abs().to_degrees() - aside) / wide;
            rise * (-0.5 * (across.powi(2) + ((elevation.to_degrees() - up) / tall).powi(2))).exp()
        });
        let ((x, y), (z, out)) = (azimuth.sin_cos(), elevation.sin_cos());
        let radius = 1.0 + rises.iter().sum::<f64>();
        Point::from(Vector::new(62.0 * out * x, 78.0 * out * y, 72.0 * z) * radius)
    })
}

/// The result of some work, and the most heap that it took.
fn with_peak<T>(work: impl FnOnce() -> T) -> (T, usize) {
    let before = HELD.load(Relaxed);
    PEAK.store(before, Relaxed);
    (work(), PEAK.load(Relaxed) - before)
}

/// From the mesh in memory to its vault, without landmarks.
fn find_vaults(criterion: &mut Criterion) {
    let mut group = criterion.benchmark_group("vault");
    group.sampling_mode(SamplingMode::Flat);
    let find = |mesh: &Mesh| Scan::new(mesh).and_then(|scan| scan.vault()).expect("a sound head");
    for side in SIDES {
        let (triangles, mut made) = (2 * (side as usize).pow(2), None);
        group.throughput(Throughput::Elements(triangles as u64));
        group.bench_function(BenchmarkId::from_parameter(triangles), |bencher| {
            let mesh = made.get_or_insert_with(|| {
                let mesh = head(side);
                let ((_, findings), peak) = with_peak(|| find(&mesh));
                assert!(findings.iter().any(|f| matches!(f, Finding::BaseFromFace { .. })));
                println!("\nvault/{triangles}: peak of {} bytes a triangle", peak / triangles);
                mesh
            });
            bencher.iter(|| find(mesh));
        });
    }
    group.finish();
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
        for side in SIDES {
            let triangles = 2 * (side as usize).pow(2);
            let path = folder.path().join(format!("{side}.{extension}"));
            let load = || read_mesh(&path, FrameOverride::default()).expect("a sound file");
            group.throughput(Throughput::Elements(triangles as u64));
            group.bench_function(BenchmarkId::new(extension, triangles), |bencher| {
                // Written here, so that a filter on the command line skips the writing too.
                if !path.exists() {
                    write_mesh(&path, &dome(side), Axes::RAS).expect("room for the file");
                    let (file, peak) = with_peak(load);
                    assert_eq!(file.mesh.triangles().len(), triangles);
                    let peak = peak / triangles;
                    println!("\nload/{extension}/{triangles}: peak of {peak} bytes a triangle");
                }
                bencher.iter(load);
            });
        }
    }
    group.finish();
    find_vaults(&mut criterion);
    criterion.final_summary();
}
