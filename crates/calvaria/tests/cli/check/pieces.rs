//! Plans made in another program.

use std::fs;
use std::path::PathBuf;

use calvaria_anatomy::Synthetic;
use calvaria_formats::{Axes, FrameOverride, read_mesh, write_mesh};
use calvaria_geometry::{Mesh, Point};

use super::{Bench, CONTINUOUS, HEADS, check};
use crate::experiments::lab::ends_with;

impl Bench {
    fn file(&self, number: usize, stage: &str) -> PathBuf {
        self.plan.join(format!("pieces/piece-{number:02}-{stage}.stl"))
    }

    fn mesh(&self, number: usize, stage: &str) -> Mesh {
        let name = if stage == "before" { ".ply" } else { "-after.stl" };
        let path = self.plan.join(format!("pieces/piece-{number:02}{name}"));
        welded(&read_mesh(&path, FrameOverride::default()).unwrap().mesh)
    }

    fn save(&self, number: usize, stage: &str, mesh: &Mesh) {
        write_mesh(&self.file(number, stage), mesh, Axes::RAS).unwrap();
    }

    #[track_caller]
    pub fn check_pieces(&self, exit: i32, flags: &str) -> String {
        ends_with(
            exit,
            check(&self.out, &format!("{HEADS} {flags} --pieces")).arg(self.plan.join("pieces")),
        )
    }
}

fn welded(mesh: &Mesh) -> Mesh {
    let mut first = std::collections::HashMap::new();
    let mut weld = |vertex: u32| {
        *first.entry(mesh.vertices()[vertex as usize].map(f64::to_bits)).or_insert(vertex)
    };
    let triangles = mesh.triangles().iter().map(|corners| corners.map(&mut weld)).collect();
    Mesh::new(mesh.vertices().to_vec(), triangles).unwrap().subset(|_| true)
}

/// Other vertices first, other triangles first, and inside out.
fn shuffled(mesh: &Mesh) -> Mesh {
    let last = mesh.vertices().len() as u32 - 1;
    let triangles =
        mesh.triangles().iter().rev().map(|&[a, b, c]| [b, a, c].map(|vertex| last - vertex));
    Mesh::new(mesh.vertices().iter().rev().copied().collect(), triangles.collect()).unwrap()
}

/// A closed solid between the sheet and a copy that lies `by` along its normals.
fn thickened(sheet: &Mesh, by: f64) -> Mesh {
    let count = sheet.vertices().len() as u32;
    let offset =
        sheet.vertices().iter().zip(sheet.vertex_normals()).map(|(at, normal)| at + normal * by);
    let vertices: Vec<Point> = sheet.vertices().iter().copied().chain(offset).collect();
    let mut triangles = sheet.triangles().to_vec();
    triangles
        .extend(sheet.triangles().iter().map(|&[a, b, c]| [a, c, b].map(|vertex| vertex + count)));
    for ring in sheet.boundary_loops() {
        for (&a, &b) in ring.iter().zip(ring.iter().cycle().skip(1)) {
            triangles.extend([[b, a, a + count], [b, a + count, b + count]]);
        }
    }
    Mesh::new(vertices, triangles).unwrap()
}

#[test]
fn our_own_pieces_measure_as_they_did_and_the_result_can_be_checked_again() {
    let bench = CONTINUOUS.copy();
    bench.check_pieces(0, "--coverage 88");
    bench.assert_same_audit(1e-3);
    let [planned, found] = bench.measures("cut_length");
    assert!(found <= planned + 1.0 && found > 0.8 * planned, "{planned} and {found}");
    ends_with(0, check(&bench.out, "").arg(&bench.out));
    bench.assert_same_audit(1e-3);
    assert!(bench.check_pieces(5, "--coverage 97").contains("Broken limit `coverage`"));
}

#[test]
fn pieces_may_be_thick_reordered_and_in_any_format() {
    for thickness in [None, Some(-2.0), Some(1.5)] {
        let bench = CONTINUOUS.copy();
        let theirs = bench.plan.join("theirs");
        for number in 1..=10 {
            let solid = |stage| {
                let sheet = bench.mesh(number, stage);
                thickness.map_or(sheet.clone(), |by| thickened(&sheet, by))
            };
            write_mesh(
                &theirs.join(format!("Flap {number}-Before.obj")),
                &solid("before"),
                Axes::RAS,
            )
            .unwrap();
            write_mesh(
                &theirs.join(format!("flap {number}-after.ply")),
                &shuffled(&solid("after")),
                Axes::LPS,
            )
            .unwrap();
        }
        fs::remove_dir_all(bench.plan.join("pieces")).unwrap();
        fs::rename(theirs, bench.plan.join("pieces")).unwrap();
        assert!(
            bench
                .check_pieces(0, "--coverage 87 --max-gap 26")
                .contains("10 is Flap 10-Before.obj")
        );
        bench.assert_same_audit(if thickness.is_some() { 0.02 } else { 1e-3 });
    }
}

#[test]
fn overlapping_pieces_are_not_trimmed_but_trespass() {
    let bench = CONTINUOUS.copy();
    let turn = calvaria_geometry::Motion::rotation(calvaria_geometry::Vector::z() * 0.5);
    bench.save(1, "after", &bench.mesh(1, "after").moved(&turn));
    assert!(
        bench.check_pieces(5, "--coverage 10 --max-gap 200").contains("Broken limit `trespass`")
    );
}

#[test]
fn a_piece_that_cannot_be_is_named() {
    type Spoil = fn(&Bench);
    let cases: [(Spoil, &str); 5] = [
        (
            |bench| {
                let other = "sagittal".parse::<Synthetic>().unwrap().vault();
                let piece = &other.regions(12.0).unwrap().regions[1].mesh;
                ["before", "after"].iter().for_each(|stage| bench.save(2, stage, piece));
            },
            "piece-02-before.stl: this piece is not from this skull",
        ),
        (
            |bench| bench.save(2, "after", &bench.mesh(2, "after").mapped(|point| point * 1.03)),
            "piece-02-after.stl: this piece is not moved rigidly",
        ),
        (
            |bench| {
                bench.save(
                    2,
                    "after",
                    &bench.mesh(2, "after").mapped(|p| Point::new(-p.x, p.y, p.z)),
                )
            },
            "piece-02-after.stl: this piece is not moved rigidly",
        ),
        (
            |bench| {
                ["before", "after"]
                    .iter()
                    .for_each(|stage| bench.save(3, stage, &bench.mesh(2, stage)))
            },
            "piece-03-before.stl: this piece shares bone with",
        ),
        (
            |bench| fs::remove_file(bench.file(2, "after")).unwrap(),
            "piece-02-before.stl: there is no `-after` file",
        ),
    ];
    for (spoil, message) in cases {
        let bench = CONTINUOUS.copy();
        spoil(&bench);
        let said = bench.check_pieces(2, "");
        assert!(said.contains(message), "{said}");
    }
}

#[test]
fn the_pieces_are_not_overwritten() {
    let bench = CONTINUOUS.copy();
    let said = ends_with(2, check(&bench.plan, &format!("{HEADS} --pieces")).arg(&bench.plan));
    assert!(said.contains("the plan would overwrite it"), "{said}");
}
