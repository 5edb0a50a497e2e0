mod cuts;
mod options;
mod table;

use std::f64::consts::{FRAC_PI_2, TAU};
use std::ops::{ControlFlow, Range};

use calvaria_geometry::{Mesh, Motion, Point, Vector};
use calvaria_ip_model::{PieceId, PlacementId, Table};
use proptest::prelude::*;
use proptest::test_runner::RngSeed;

use crate::{Placer, Settings};

const IDEAL: [f64; 3] = [62.0, 72.0, 70.0];
const LONG: [f64; 3] = [55.0, 82.0, 68.0];

fn seeded(cases: u32) -> ProptestConfig {
    ProptestConfig {
        cases,
        rng_seed: RngSeed::Fixed(1),
        failure_persistence: None,
        ..ProptestConfig::default()
    }
}

fn motion() -> impl Strategy<Value = Motion> {
    let vector = |size: f64| [-size..size, -size..size, -size..size].prop_map(Vector::from);
    (vector(5000.0), vector(3.0)).prop_map(|(shift, turn)| Motion::new(shift, turn))
}

/// Part of a half ellipsoid, between two shares of a turn, with ripples of some height.
fn shell(radii: [f64; 3], turn: Range<f64>, [columns, rows]: [u32; 2], ripple: f64) -> Mesh {
    Mesh::grid(columns, rows, |u, v| {
        let (around, up) = (TAU * (turn.start + u * (turn.end - turn.start)), 0.85 * FRAC_PI_2 * v);
        let way = Vector::new(around.cos() * up.cos(), around.sin() * up.cos(), up.sin());
        Point::from(
            way.component_mul(&Vector::from(radii)) + way * ripple * (17.0 * u + 11.0 * v).sin(),
        )
    })
}

/// A coarse ideal of 72 faces, so that a cover takes two words. Its seam is left ajar.
fn ideal() -> Mesh {
    shell(IDEAL, 0.0..0.99, [9, 4], 0.0)
}

fn regions() -> [Mesh; 2] {
    [shell(LONG, 0.02..0.3, [7, 6], 0.5), shell(LONG, 0.4..0.6, [5, 6], 0.5)]
}

fn small() -> Settings {
    Settings { cuts: 2, rotations: 2, ..Settings::default() }
}

fn placer(regions: &[Mesh], settings: Settings) -> Placer {
    Placer::new(regions, &ideal(), Point::origin(), &settings).unwrap()
}

fn table(placer: &Placer) -> Table {
    placer.table(&|_, _| ControlFlow::Continue(())).unwrap()
}

fn placements(table: &Table) -> impl Iterator<Item = (PieceId, PlacementId)> {
    let pieces = (0..table.pieces().len() as u32).map(PieceId);
    pieces.flat_map(|piece| table.placements(piece).map(move |placement| (piece, placement)))
}

/// Compares every pose of every piece with the all-triangles ray cast, dropped ones included.
fn assert_naive(placer: &Placer, table: &Table) {
    for piece in (0..placer.pieces().len() as u32).map(PieceId) {
        let mut kept = table.placements(piece);
        for pose in (0..placer.pose_count() as u32).map(calvaria_ip_model::Pose) {
            let naive = placer.score_naively(piece, &placer.motion(piece, pose));
            let Some(cost) = naive.cost else { continue };
            let placement = kept.next().unwrap();
            assert_eq!(table.pose(placement), pose);
            assert!((table.cost(placement) - cost).abs() <= 1e-7 * cost + 1e-6);
            assert_eq!(table.faces(placement).collect::<Vec<_>>(), naive.covers);
        }
        assert_eq!(kept.next(), None);
    }
}

fn assert_same(one: &Table, other: &Table, tolerance: f64) {
    let [a, b] = [one, other].map(Table::parts);
    assert!(a.starts == b.starts && a.poses == b.poses && a.covers == b.covers);
    assert!(a.costs.iter().zip(&b.costs).all(|(a, b)| f64::from((a - b).abs() / a) <= tolerance));
}
