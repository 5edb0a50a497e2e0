use calvaria_audit::Target;
use calvaria_geometry::{Mesh, Motion, Plane, Point, Split, Vector};

use super::METOPIC;
use crate::search::finish::COVERAGE_MARGIN;
use crate::search::moves::Moves;
use crate::*;

/// A rectangle on a wall that stands on the rim.
fn panel(x: [f64; 2], z: [f64; 2]) -> Mesh {
    Mesh::grid(9, 9, |u, v| Point::new(x[0] + u * (x[1] - x[0]), 0.0, z[0] + v * (z[1] - z[0])))
}

#[test]
fn pieces_are_trimmed_at_the_rim_the_strip_and_earlier_pieces() {
    let target = Target::new(&panel([-100.0, 100.0], [0.0, 100.0]), 25.0, |p| p.x.abs() < 6.0);
    let regions = [panel([10.0, 90.0], [0.0, 40.0])];
    let strip = panel([-6.0, 6.0], [0.0, 100.0]);
    let operation = Operation::new(&regions, &target, Some(&strip), Point::new(0.0, 50.0, 0.0));
    let cut = |part, x| Cut::new(0, part, &Point::new(x, 0.0, 0.0), -Vector::x());
    let place = |part, x, z| Placement::new(0, part, Motion::translation(x, 1.0, z));
    let placements = vec![place(0, -9.0, -5.0), place(1, -19.0, 15.0), place(2, 0.0, 50.0)];
    let design = Design::default().with(vec![cut(0, 50.0), cut(1, 85.0)], placements);
    let Judged { carving, audit, design, breaches } = operation.check(&design, &Limits::new(10.0));

    // The first loses 5 to the rim and 5 to the strip, the second a corner of 10 by 20 to the
    // first, and the third is too small to be a piece.
    let areas: Vec<f64> = carving.pieces.iter().map(|piece| piece.mesh.area()).collect();
    assert!(areas.len() == 2 && design.placements.len() == 2, "{areas:?}");
    assert!((areas[0] - 35.0 * 35.0).abs() < 1.0 && (areas[1] - 1200.0).abs() < 1.0, "{areas:?}");
    let offcuts: f64 = carving.offcuts.iter().map(Mesh::area).sum();
    assert!((offcuts + areas[0] + areas[1] - 3200.0).abs() < 1e-6);
    assert!((audit.cut_length - (80.0 + 70.0 + 30.0)).abs() < 1.0, "{}", audit.cut_length);
    assert_eq!(breaches.iter().map(|breach| breach.limit).collect::<Vec<_>>(), [Limit::Gap]);
}

#[test]
fn bone_that_is_not_trimmed_trespasses() {
    let wall = panel([-100.0, 100.0], [0.0, 100.0]);
    let target = Target::new(&wall, 25.0, |_| false);
    let regions = [panel([0.0, 40.0], [0.0, 40.0])];
    let operation = Operation::new(&regions, &target, None, Point::new(0.0, 50.0, 0.0));
    let surface = calvaria_geometry::Bvh::new(&regions[0]);
    let limits = super::limits(1.0, &[(Limit::Gap, 1000.0), (Limit::Travel, 1000.0)]);
    let trespass = |motions: &[Motion]| {
        let placed: Vec<_> =
            motions.iter().map(|&motion| calvaria_audit::Bone::rigid(&surface, motion)).collect();
        let breaches = operation.breaches(
            &placed,
            &operation.audit(&placed, &Default::default()),
            &limits,
            &[],
        );
        assert!(breaches.iter().all(|breach| breach.limit == Limit::Trespass));
        breaches.first().map(|breach| breach.reached)
    };
    let at = |x, z| Motion::translation(x, 0.0, z);
    assert_eq!(trespass(&[at(0.0, 0.0), at(41.0, 0.0)]), None);
    // Each is 400 mm², or 2% of the wall.
    for motions in [&[at(0.0, -10.0)][..], &[at(0.0, 0.0), at(30.0, 0.0)]] {
        assert!((trespass(motions).unwrap() - 2.0).abs() < 0.1);
    }
}

#[test]
fn only_a_design_that_names_no_rule_is_trimmed_against_the_far_wall() {
    // A band round the head, and the cap on it, whose normals cross the band on the other side.
    let ideal = METOPIC.ideal.mesh();
    let Split { above, below, .. } = ideal.split(&Plane::horizontal(25.0));
    let regions = [below, above];
    let target = Target::new(ideal, 150.0, |_| false);
    let operation = Operation::new(&regions, &target, None, METOPIC.ideal.centre());
    let kept = |design: &Design| {
        let areas = operation.carve(design).pieces.into_iter().map(|piece| piece.mesh.area());
        areas.sum::<f64>() / ideal.area()
    };
    let unmoved = Design::unmoved(regions.len(), &Limits::new(0.0));
    assert!(kept(&unmoved) > 0.995);
    assert!(kept(&Design::default().with(Vec::new(), unmoved.placements)) < 0.98);
}

/// Each triangle in four, on the same surface.
fn quartered(mesh: &Mesh) -> Mesh {
    let mut vertices = mesh.vertices().to_vec();
    let mut middles = std::collections::HashMap::new();
    let mut middle = |a: u32, b: u32| {
        *middles.entry([a.min(b), a.max(b)]).or_insert_with(|| {
            vertices.push(vertices[a as usize].lerp(&vertices[b as usize], 0.5));
            vertices.len() as u32 - 1
        })
    };
    let triangles = mesh.triangles().iter().flat_map(|&[a, b, c]| {
        let [ab, bc, ca] = [middle(a, b), middle(b, c), middle(c, a)];
        [[a, ab, ca], [ab, b, bc], [ca, bc, c], [ab, bc, ca]]
    });
    let triangles = triangles.collect();
    Mesh::new(vertices, triangles).unwrap()
}

#[test]
fn the_margin_on_coverage_is_more_than_the_audits_sampling_error() {
    let finer = quartered(&quartered(&quartered(METOPIC.ideal.mesh())));
    let finer = Target::new(&finer, 25.0, |point| METOPIC.ideal.over_sinus(point));
    let operation = METOPIC.operation();
    let moves = Moves::new(&Search::new(operation, Limits::new(0.0)));
    for seed in 0..3 {
        let random = &mut fastrand::Rng::with_seed(seed);
        let checked =
            operation.check(&moves.exchanged(&moves.fresh(random), random), &Limits::new(0.0));
        let pieces = &checked.carving.pieces;
        let surfaces: Vec<_> =
            pieces.iter().map(|piece| calvaria_geometry::Bvh::new(&piece.mesh)).collect();
        let placed = surfaces
            .iter()
            .zip(pieces)
            .map(|(surface, piece)| calvaria_audit::Bone::rigid(surface, piece.placement.motion));
        let surgery = calvaria_audit::Surgery {
            placed: &placed.collect::<Vec<_>>(),
            available_area: 0.0,
            cut_length: 0.0,
        };
        let error = checked.audit.coverage - finer.audit(&surgery, operation.goal()).coverage;
        assert!(error.abs() < COVERAGE_MARGIN, "{error}");
    }
}
