//! Shapes and checks that the tests share.

mod damage;
mod faults;
mod frames;
mod ideal;
mod regions;
mod synthetic;

use std::f64::consts::{PI, TAU};

use calvaria_geometry::{Mesh, Motion, Point, Vector};
use proptest::test_runner::{Config as ProptestConfig, RngSeed};

use crate::dome::Dome;
use crate::{AnatomyError, Condition, Finding, Landmarks, Level, Scan, Synthetic, Vault};

fn seeded(cases: u32) -> ProptestConfig {
    let rng_seed = RngSeed::Fixed(1);
    ProptestConfig {
        cases,
        rng_seed,
        failure_persistence: None,
        max_shrink_iters: 0,
        ..ProptestConfig::default()
    }
}

type Found = Result<(Vault, Vec<Finding>), AnatomyError>;

fn find(mesh: &Mesh) -> Found {
    Scan::new(mesh)?.vault()
}

fn warnings(findings: &[Finding]) -> Vec<&Finding> {
    findings.iter().filter(|finding| finding.level() == Level::Warning).collect()
}

fn skull(condition: Condition) -> Mesh {
    Synthetic::new(condition).mesh()
}

fn stretched(mesh: &Mesh, [x, y, z]: [f64; 3]) -> Mesh {
    mesh.mapped(|p| Point::new(p.x * x, p.y * y, p.z * z))
}

fn turned(mesh: &Mesh, axis: Vector, degrees: f64) -> Mesh {
    mesh.moved(&Motion::rotation(axis * degrees.to_radians()))
}

/// A surface over the upper hemisphere, at a distance that depends on the direction.
fn dome(faces: usize, radius: impl Fn(&Vector) -> f64) -> Mesh {
    let dome = Dome::new(faces);
    dome.mesh(dome.directions.iter().map(|d| Point::from(d * radius(d))).collect())
}

/// A dome with a flat floor.
fn capped(mesh: &Mesh) -> Mesh {
    let (mut vertices, mut triangles) = (mesh.vertices().to_vec(), mesh.triangles().to_vec());
    let rim = &mesh.boundary_loops()[0];
    let next = rim.iter().cycle().skip(1);
    triangles.extend(rim.iter().zip(next).map(|(&a, &b)| [b, a, vertices.len() as u32]));
    vertices.push(Point::origin());
    Mesh::new(vertices, triangles).unwrap()
}

/// A head with a jaw, a nose and ears, open at the neck. The ears end at about `ear_top`.
fn whole_head(ear_top: f64) -> (Mesh, Landmarks) {
    let surface = |direction: Vector| {
        let d = direction.normalize();
        let bump = |x: f64, y: f64, z: f64, spread: f64| {
            (-((d - Vector::new(x, y, z).normalize()).norm() / spread).powi(2)).exp()
        };
        let face = 0.45 * bump(0.0, 0.7, -0.75, 0.5) + 0.15 * bump(0.0, 1.0, -0.5, 0.1);
        let mut point = d.component_mul(&Vector::new(61.0, 75.0, 70.0)) * (1.0 + face);
        point.z += 30.0;
        if point.y.abs() < 6.0 && (5.0..ear_top).contains(&point.z) {
            point.x += 9.0 * point.x.signum();
        }
        Point::from(point)
    };
    let mesh = Mesh::grid(120, 60, |u, v| {
        let ((y, x), (z, out)) = ((TAU * u).sin_cos(), (PI * (0.8 * v - 0.3)).sin_cos());
        surface(Vector::new(out * x, out * y, z))
    });
    let [nasion, left, right] = [[0.0, 1.0, -0.33], [-1.0, 0.0, -0.45], [1.0, 0.0, -0.45]]
        .map(|direction| surface(direction.into()));
    (mesh, Landmarks { nasion, left, right })
}

#[track_caller]
fn assert_near(found: f64, expected: f64, tolerance: f64) {
    assert!((found - expected).abs() <= tolerance, "{found} is not {expected} ± {tolerance}");
}

#[track_caller]
fn assert_same_size(found: &Vault, expected: &Vault, share: f64) {
    let [found, expected] = [found, expected].map(Vault::measurements);
    assert_near(found.area, expected.area, share * expected.area);
    assert_near(found.length, expected.length, share * expected.length);
    assert_near(found.width, expected.width, share * expected.width);
}
