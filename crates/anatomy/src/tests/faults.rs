//! Each fault of a mesh leaves the vault as it was, and is reported.

use super::*;

fn clean() -> Mesh {
    skull(Condition::Sagittal)
}

#[track_caller]
fn check(mesh: &Mesh, reported: impl Fn(&Finding) -> bool) -> Vec<Finding> {
    let (vault, findings) = find(mesh).unwrap();
    assert_same_size(&vault, &find(&clean()).unwrap().0, 0.005);
    assert!(findings.iter().any(reported), "{findings:?}");
    findings
}

fn with_faces(mesh: &Mesh, points: &[Point], faces: &[[u32; 3]]) -> Mesh {
    Mesh::new([mesh.vertices(), points].concat(), [mesh.triangles(), faces].concat()).unwrap()
}

#[test]
fn a_clean_mesh_needs_no_repair() {
    assert!(matches!(find(&clean()).unwrap().1[..], [Finding::BaseFromRim(tilt)] if tilt < 0.01));
}

#[test]
fn loose_triangles_are_joined() {
    let mesh = clean();
    let faces = mesh.triangles().len();
    let corners = (0..faces).flat_map(|face| mesh.corners(face)).collect();
    let soup =
        Mesh::new(corners, (0..faces as u32).map(|f| [3 * f, 3 * f + 1, 3 * f + 2]).collect());
    let soup = soup.unwrap();
    check(&soup, |f| *f == Finding::DuplicateVertices(3 * faces - mesh.vertices().len()));

    let mut random = fastrand::Rng::with_seed(1);
    let shards = soup.mapped(|p| p + Vector::from_fn(|_, _| 1e-6 * random.f64()));
    assert!(warnings(&check(&shards, |_| true)).is_empty());
}

#[test]
fn empty_repeated_and_branching_faces_are_counted() {
    let mesh = clean();
    let [a, b, c] = mesh.triangles()[500];
    check(&with_faces(&mesh, &[], &[[a, a, b], [c, c, c]]), |f| *f == Finding::ZeroAreaFaces(2));
    check(&with_faces(&mesh, &[], &[[b, a, c]]), |f| *f == Finding::DuplicateFaces(1));
    let fin = [a, b, mesh.vertices().len() as u32];
    let finned = with_faces(&mesh, &[mesh.face_centre(500) * 0.9], &[fin]);
    check(&finned, |f| *f == Finding::NonManifoldEdges(1));
}

#[test]
fn winding_and_position_do_not_matter() {
    check(&clean().flipped(), |f| *f == Finding::ReversedWinding(100.0));
    let far = clean().moved(&Motion::translation(4e5, -2e5, 9e4));
    check(&far, |f| matches!(f, Finding::FarFromOrigin(_)));
}

#[test]
fn fragments_and_equipment_are_dropped() {
    let speck = |x, y, z| dome(20, |_| 3.0).moved(&Motion::translation(x, y, z));
    let rest = Mesh::grid(8, 8, |u, v| Point::new(80.0 * u - 40.0, -115.0, 70.0 * v));
    let table = Mesh::grid(2, 2, |u, v| Point::new(100.0 * u, 100.0 * v, -900.0));
    let all = [clean(), speck(0.0, 0.0, 90.0), speck(9e3, 0.0, 0.0), rest, table];
    check(&Mesh::merged(&all), |f| *f == Finding::Fragments(4));
}

#[test]
fn the_outer_wall_of_a_separate_bone_is_no_equipment() {
    let mesh = clean();
    let open = |p: Point| p.x.abs() < 2.0 || (p.y - 10.0).abs() < 3.0;
    let outer = mesh.subset(|face| !open(mesh.face_centre(face)));
    let inner = stretched(&outer, [0.95; 3]);
    let findings = check(&Mesh::merged([&outer, &inner]), |f| *f == Finding::InnerWall);
    assert!(!findings.iter().any(|f| matches!(f, Finding::Equipment(_))), "{findings:?}");
}

#[test]
fn the_outer_of_two_walls_is_used() {
    let (outer, inner) = (clean(), stretched(&clean(), [0.95; 3]).flipped());
    let apart = Mesh::merged([&outer, &inner]);
    check(&apart, |f| *f == Finding::InnerWall);

    let (rim, shift) = (&outer.boundary_loops()[0], outer.vertices().len() as u32);
    let edge: Vec<[u32; 3]> = (rim.iter().zip(rim.iter().cycle().skip(1)))
        .flat_map(|(&a, &b)| [[b, a, a + shift], [b, a + shift, b + shift]])
        .collect();
    check(&with_faces(&apart, &[], &edge), |f| *f == Finding::InnerWall);
}

#[test]
fn a_floor_is_left_out() {
    check(&capped(&clean()), |f| *f == Finding::Closed);
}

#[test]
fn a_hole_is_filled_and_named() {
    let mesh = clean();
    let middle = mesh.closest(&Point::new(0.0, 30.0, 80.0)).unwrap().point;
    let holed = mesh.subset(|face| (mesh.face_centre(face) - middle).norm() > 12.0);
    let findings = check(&holed, |_| true);
    let [Finding::Hole(hole)] = warnings(&findings)[..] else { panic!("{findings:?}") };
    assert_near(hole.diameter(), 24.0, 2.0);
    assert_near((hole.centre - middle).norm(), 0.0, 2.5);
    assert_eq!(hole.place, "on top, in the midline, towards the front");
}

#[test]
fn a_lump_is_named() {
    let mesh = clean();
    let middle = mesh.closest(&Point::new(0.0, -40.0, 80.0)).unwrap().point;
    let rise = |p: &Point| 15.0 * (-((p - middle).norm() / 10.0).powi(2)).exp();
    let findings = find(&mesh.mapped(|p| p + middle.coords.normalize() * rise(p))).unwrap().1;
    let Finding::Lump { top, height, place } = warnings(&findings)[0] else {
        panic!("{findings:?}")
    };
    assert_near(*height, 15.0, 2.5);
    assert_near((top - middle).norm(), 15.0, 2.0);
    assert_eq!(place, "on top, in the midline, towards the back");
}

#[test]
fn open_sutures_neither_lift_the_base_nor_lose_bones() {
    let mesh = clean();
    let open = |p: Point| p.x.abs() < 2.0 || (p.y - 30.0).abs() < 3.0 || (p.y + 50.0).abs() < 2.0;
    let bones = mesh.subset(|face| !open(mesh.face_centre(face)));
    assert_eq!(bones.components().len(), 6);
    check(&bones, |f| matches!(f, Finding::Hole(_)));
}

#[test]
fn the_resolution_of_the_scan_does_not_matter() {
    for faces in [1500, 30_000] {
        let size = find(&dome(faces, |_| 70.0)).unwrap().0.measurements();
        assert_near(size.area / (TAU * 70f64.powi(2)), 1.0, 0.005);
        assert_near(size.volume / (TAU / 3.0 * 70f64.powi(3)), 1.0, 0.008);
        assert_near(size.circumference / (TAU * 70.0), 1.0, 0.003);
        assert_near(size.cephalic_index, 100.0, 0.2);
        assert_near(size.height, 70.0, 0.2);
    }
}

#[test]
fn wrong_units_are_refused() {
    for factor in [1e-300, 1e-3, 0.1, 10.0, 1e3, 1e300] {
        let error = find(&stretched(&clean(), [factor; 3])).unwrap_err();
        let extreme = !(1e-9..1e9).contains(&factor);
        assert!(extreme || matches!(error, AnatomyError::WrongSize { .. }), "{factor}: {error}");
    }
}

#[test]
fn other_shapes_of_a_heads_size_are_refused() {
    let doubled = |half: Mesh| Mesh::merged([&half, &stretched(&half, [1.0, 1.0, -1.0]).flipped()]);
    let cube = || dome(3000, |d| 60.0 / d.amax());
    let torus = Mesh::grid(40, 20, |u, v| {
        let radius = 55.0 + 20.0 * (TAU * v).cos();
        Point::new(radius * (TAU * u).cos(), radius * (TAU * u).sin(), 20.0 * (TAU * v).sin())
    });
    let shapes = [
        ("sheet", Mesh::grid(9, 9, |u, v| Point::new(150.0 * u, 150.0 * v, 0.0))),
        ("open box", cube()),
        ("cube", doubled(cube())),
        ("cone", dome(3000, |d| 75.0 / (d.xy().norm() + d.z))),
        ("can", doubled(dome(3000, |d| 60.0 / d.xy().norm().max(d.z)))),
        ("saucer", stretched(&dome(900, |_| 70.0), [1.0, 1.0, 0.2])),
        ("star", dome(3000, |d| 70.0 + 18.0 * (9.0 * d.x).sin() * (9.0 * d.y).cos())),
        ("torus", torus),
        ("ball", doubled(dome(900, |_| 70.0))),
        ("nothing", Mesh::default()),
    ];
    for (name, mesh) in shapes {
        let found = find(&mesh).map(|(_, findings)| findings);
        assert!(matches!(found, Err(AnatomyError::NotAHead { .. })), "{name}: {found:?}");
    }
}
