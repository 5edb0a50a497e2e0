use std::f64::consts::{PI, TAU};

use proptest::prelude::*;
use proptest::test_runner::RngSeed;

use crate::*;

const LINE: std::ops::RangeInclusive<f64> = f64::NEG_INFINITY..=f64::INFINITY;

fn vector(size: f64) -> impl Strategy<Value = Vector> {
    [-size..size, -size..size, -size..size].prop_map(Vector::from)
}

/// A crumpled sheet, 20 wide, about the origin.
fn sheet() -> impl Strategy<Value = Mesh> {
    (2..12_u32, 2..12_u32, any::<u64>(), vector(3.0)).prop_map(|(columns, rows, seed, turn)| {
        let mut random = fastrand::Rng::with_seed(seed);
        let surface = |u, v| Point::new(20.0 * u - 10.0, 20.0 * v - 10.0, 4.0 * random.f64());
        Mesh::grid(columns, rows, surface).moved(&Motion::rotation(turn))
    })
}

fn square(cells: u32) -> Mesh {
    Mesh::grid(cells, cells, |u, v| Point::new(u, v, 0.0) * f64::from(cells))
}

fn octahedron() -> Mesh {
    let tips = [Vector::x(), Vector::y(), -Vector::x(), -Vector::y(), Vector::z(), -Vector::z()];
    let faces = (0..4).flat_map(|i| [[i, (i + 1) % 4, 4], [(i + 1) % 4, i, 5]]);
    Mesh::new(tips.map(Point::from).to_vec(), faces.collect()).unwrap()
}

proptest! {
    #![proptest_config(ProptestConfig {
        rng_seed: RngSeed::Fixed(1),
        failure_persistence: None,
        ..ProptestConfig::default()
    })]

    #[test]
    fn the_tree_finds_the_hits_of_all_triangles(
        mesh in sheet(), origin in vector(15.0), target in vector(5.0), start in -20.0..20.0,
    ) {
        let (tree, ray) = (Bvh::new(&mesh), Ray::towards(origin.into(), target.into()));
        for span in [LINE, start..=start + 20.0] {
            let hits = mesh.hits(&ray, span.clone());
            prop_assert_eq!(&tree.hits(&ray, span.clone()), &hits);
            prop_assert_eq!(tree.first_hit(&ray, span.clone()), hits.first().copied());
            prop_assert_eq!(tree.last_hit(&ray, span.clone()), hits.last().copied());
            for hit in hits {
                prop_assert!(mesh.closest(&hit.point).unwrap().distance < 1e-9);
                prop_assert_eq!(tree.hit_nearest(&ray, span.clone(), hit.distance), Some(hit));
            }
        }
    }

    #[test]
    fn no_ray_slips_through_a_shared_edge_or_vertex(
        origin in vector(0.3), turn in vector(3.0), shift in vector(500.0), share in 0.0..1.0,
    ) {
        let motion = Motion::new(shift, turn);
        let tree = Bvh::new(&octahedron().moved(&motion));
        for [a, b, _] in (0..8).map(|triangle| tree.mesh().corners(triangle)) {
            for target in [a, a.lerp(&b, share)] {
                let ray = Ray::towards(motion * Point::from(origin), target);
                let hit = tree.last_hit(&ray, 0.0..=f64::INFINITY);
                prop_assert!(hit.is_some_and(|hit| (hit.point - target).norm() < 1e-9));
            }
        }
    }

    #[test]
    fn the_tree_finds_the_closest_point(mesh in sheet(), point in vector(20.0)) {
        let (tree, point) = (Bvh::new(&mesh), Point::from(point));
        let (fast, slow) = (tree.closest(&point).unwrap(), mesh.closest(&point).unwrap());
        prop_assert!((fast.distance - slow.distance).abs() < 1e-12);
        prop_assert!(tree.closest_within(&point, slow.distance * 0.99).is_none());
        prop_assert!(tree.closest_within(&point, slow.distance * 1.01).is_some());
    }

    #[test]
    fn no_corner_leads_closer_than_the_closest_point(
        a in vector(5.0), b in vector(5.0), c in vector(5.0), point in vector(8.0),
    ) {
        for corners in [[a, b, c], [a, b, b], [a, b, (a + b) / 2.0], [a; 3]] {
            let found = closest_on_triangle(&point.into(), &corners.map(Point::from)).coords;
            // This characterises the projection onto a convex set.
            prop_assert!(corners.iter().all(|x| (x - found).dot(&(point - found)) < 1e-9));
            let weights = barycentric(&found.into(), &corners.map(Point::from));
            prop_assert!(weights.iter().flatten().all(|&weight| weight > -1e-9));
        }
    }

    #[test]
    fn a_split_conserves_area_and_follows_the_section(
        mesh in sheet(), point in vector(5.0), normal in vector(1.0), at_vertex: bool,
    ) {
        let point = if at_vertex { mesh.vertices()[4] } else { point.into() };
        let plane = Plane::new(point, normal).unwrap();
        let Split { above, below, cut } = mesh.split(&plane);
        prop_assert!((above.area() + below.area() - mesh.area()).abs() < 1e-9);
        prop_assert!(above.vertices().iter().all(|v| plane.height(v) > -1e-9));
        prop_assert!(below.vertices().iter().all(|v| plane.height(v) < 1e-9));
        let length = |curves: &[Polyline]| curves.iter().map(Polyline::length).sum::<f64>();
        prop_assert!((length(&cut) - length(&mesh.section(&plane))).abs() < 1e-9);
        let gained = length(&above.boundaries()) + length(&below.boundaries()) - length(&mesh.boundaries());
        prop_assert!((gained - 2.0 * length(&cut)).abs() < 1e-9);
    }
}

#[test]
fn a_split_along_existing_edges_adds_no_triangle() {
    let plane = Plane::new(Point::new(1.0, 0.0, 0.0), Vector::x()).unwrap();
    let split = square(4).split(&plane);
    assert_eq!((split.above.triangles().len(), split.below.triangles().len()), (24, 8));
    assert_eq!(split.cut.iter().map(Polyline::length).collect::<Vec<_>>(), [4.0]);
}

#[test]
fn a_horseshoe_loses_only_the_arm_between_the_two_points() {
    let horseshoe =
        Mesh::grid(3, 21, |u, v| Point::new((PI * v).cos(), (PI * v).sin(), 0.0) * (2.0 + u));
    let plane = Plane::new(Point::new(0.0, 1.0, 0.0), -Vector::y()).unwrap();
    assert_eq!(horseshoe.split(&plane).above.components().len(), 2);
    let arms = horseshoe.section(&plane);
    let ends = |arm: &Polyline| [arm.points[0], arm.points[arm.points.len() - 1]];
    let [from, to] = ends(&arms[0]);
    let split = horseshoe.split_between(&plane, &from, &to).unwrap();
    assert_eq!((split.above.components().len(), split.below.components().len()), (1, 1));
    assert!(split.above.area() < horseshoe.area() / 5.0);
    assert!((split.above.area() + split.below.area() - horseshoe.area()).abs() < 1e-12);
    assert_eq!(horseshoe.split_between(&plane, &from, &ends(&arms[1])[0]), None);
}

#[test]
fn a_cut_into_a_hole_frees_nothing() {
    let whole = square(3);
    let ring = whole.subset(|triangle| triangle / 2 != 4);
    let lengths: Vec<_> = ring.boundaries().iter().map(Polyline::length).collect();
    assert_eq!(lengths, [12.0, 4.0]);
    let (from, to) = (Point::new(1.5, 0.0, 0.0), Point::new(1.5, 1.0, 0.0));
    assert_eq!(ring.split_between(&Plane::new(from, Vector::x()).unwrap(), &from, &to), None);
}

#[test]
fn sections_of_a_solid_are_closed_and_anticlockwise() {
    for z in [0.0, 0.5] {
        let curves = octahedron().section(&Plane::horizontal(z));
        assert!(curves.len() == 1 && curves[0].closed && curves[0].points.len() == 4);
        assert!(curves[0].segments().all(|[a, b]| a.coords.cross(&b.coords).z > 0.0));
        assert!((curves[0].length() - 32_f64.sqrt() * (1.0 - z)).abs() < 1e-12);
    }
    assert_eq!(octahedron().section(&Plane::horizontal(-1.0)), []);
}

#[test]
fn measures_of_known_shapes() {
    let solid = octahedron();
    assert!((solid.volume_about(&Point::new(3.0, 1.0, 2.0)) - 4.0 / 3.0).abs() < 1e-12);
    assert!(solid.flipped().volume_about(&Point::origin()) < 0.0);
    assert_eq!(solid.vertex_normals()[4], Vector::z());
    assert_eq!(solid.boundary_loops(), Vec::<Vec<u32>>::new());
    assert!((square(4).centroid().unwrap() - Point::new(2.0, 2.0, 0.0)).norm() < 1e-12);
    let parts = Mesh::merged([&square(1), &square(3), &solid]).components();
    assert_eq!(parts.iter().map(|part| part.triangles().len()).collect::<Vec<_>>(), [18, 8, 2]);
    let rim = &square(2).boundaries()[0];
    assert_eq!(rim.point_at(2.5), Some(Point::new(2.0, 0.5, 0.0)));
    let tube = Mesh::grid(400, 1, |u, v| Point::new((TAU * u).cos(), (TAU * u).sin(), v));
    assert!((tube.section(&Plane::horizontal(0.3))[0].length() - TAU).abs() < 1e-3);
}

#[test]
fn empty_and_degenerate_meshes_answer_nothing() {
    let point = Mesh::new(vec![Point::origin()], vec![[0; 3]; 100]).unwrap();
    for mesh in [Mesh::default(), point] {
        let ray = Ray::new(Point::origin(), Vector::z());
        assert_eq!(Bvh::new(&mesh).hits(&ray, LINE), []);
        assert_eq!(mesh.split(&Plane::horizontal(0.0)).cut, []);
        assert_eq!((mesh.boundaries(), mesh.centroid()), (vec![], None));
    }
    assert_eq!(Bvh::new(&square(2)).hits(&Ray::new(Point::origin(), Vector::zeros()), LINE), []);
}

#[test]
fn a_level_is_followed_between_the_vertices() {
    // The disc is smaller than a triangle and holds no vertex.
    let centre = Point::new(5.0, 5.0, 0.0);
    let sheet = square(4).mapped(|point| point * 10.0);
    let Split { above, below, cut } = sheet.split_where(|p| (p - centre).norm() - 4.0, 0.01);
    assert!((below.area() / (16.0 * PI) - 1.0).abs() < 0.01, "{}", below.area());
    assert!((above.area() + below.area() - 1600.0).abs() < 1e-9);
    assert_eq!((cut.len(), above.boundaries().len(), above.components().len()), (1, 2, 1));
    assert!((cut[0].length() / (4.0 * TAU) - 1.0).abs() < 0.01);
}
