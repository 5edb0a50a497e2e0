//! Sound mesh files.

use calvaria_formats::{Axes, FrameOverride, SaidBy, Units, read_mesh};
use calvaria_geometry::{Point, Vector};
use proptest::prelude::*;

use crate::samples::{self, OBJ, spaced};
use crate::{assert_refused, mesh, seeded, with_file};

#[test]
fn every_variant_gives_the_same_outward_pyramid_in_ras() {
    for sample in samples::all() {
        let file = mesh(&sample.name, &sample.bytes).unwrap();
        let found = (file.format, file.mesh.triangles().len(), file.stored_area());
        assert_eq!(found, (sample.format, 6, 96.0), "{}", sample.name);
        let volume = file.mesh.volume_about(&Point::origin());
        assert!((volume - 48.0).abs() < 1e-9, "{}: {volume}", sample.name);
        let bounds = [Point::new(-7.0, -8.0, 3.0), Point::new(-1.0, -2.0, 7.0)];
        assert_eq!(file.mesh.bounds(), Some(bounds), "{}", sample.name);
        assert_eq!((file.frame.axes, file.frame.axes_basis), (Axes::LPS, SaidBy::Declared));
    }
}

#[test]
fn stl_corners_in_one_place_share_a_vertex() {
    assert_eq!(mesh("a.stl", samples::ascii_stl()).unwrap().mesh.vertices().len(), 5);
    assert_eq!(mesh("a.stl", samples::binary_stl("")).unwrap().mesh.vertices().len(), 5);
}

#[test]
fn an_untagged_file_is_ras_and_says_so() {
    let file = mesh("a.obj", OBJ.replace("SPACE=LPS", "color space: RGB, COLORSPACE=LPS")).unwrap();
    assert_eq!(file.mesh.vertices()[0], Point::new(1.0, 2.0, 3.0));
    assert_eq!(file.frame.to_string(), "RAS (assumed: the file does not say), mm (assumed)");
}

#[test]
fn the_users_word_beats_the_tag_and_no_axes_turn_a_mesh_inside_out() {
    for (axes, first) in [("LSA", [-10.0, 30.0, 20.0]), ("las", [-10.0, 20.0, 30.0])] {
        let given = FrameOverride { axes: axes.parse().ok(), units: Some(Units::Centimetres) };
        let contents = OBJ.replace("LPS", "IJK");
        let file = with_file("a.obj", contents, |path| read_mesh(path, given)).unwrap();
        assert_eq!(file.mesh.vertices()[0], Point::from(first));
        assert_eq!((file.stored_area(), file.frame.axes_basis), (96.0, SaidBy::Given));
        assert!((file.mesh.volume_about(&Point::origin()) - 48_000.0).abs() < 1e-6);
    }
}

#[test]
fn unusable_or_clashing_tags_are_refused() {
    assert_refused(mesh("a.obj", OBJ.replace("LPS", "IJK")), "states its axes as `IJK`");
    assert_refused(mesh("a.obj", format!("{OBJ}# space = ras")), "but also as `ras`");
    for text in ["RRS", "RA", "XYZ", "RLS", "RASS", "é1"] {
        assert!(text.parse::<Axes>().is_err(), "{text}");
    }
}

fn polygon(corners: &[[f64; 3]], order: impl IntoIterator<Item = usize>) -> String {
    let vertices: String = corners.iter().map(|corner| format!("v {}\n", spaced(corner))).collect();
    format!("{vertices}f {}\n", spaced(order))
}

#[test]
fn a_ring_joined_to_its_hole_keeps_the_hole_open() {
    let square =
        |low, high| [[low, low, 0.0], [high, low, 0.0], [high, high, 0.0], [low, high, 0.0]];
    let corners = [square(0.0, 4.0), square(1.0, 3.0)].concat();
    for start in 0..10 {
        let order = [1, 2, 3, 4, 1, 5, 8, 7, 6, 5].into_iter().cycle().skip(start).take(10);
        let ring = mesh("a.obj", polygon(&corners, order)).unwrap().mesh;
        assert_eq!((ring.triangles().len(), ring.area()), (8, 12.0), "from corner {start}");
    }
}

#[test]
fn flat_and_crossed_polygons_still_give_their_triangles() {
    let corners = [[0.0, 0.0, 0.0], [1.0, 0.0, 0.0], [0.0, 1.0, 0.0], [1.0, 1.0, 0.0]];
    for order in [[1, 2, 3, 4], [1, 1, 1, 1], [1, 2, 1, 2]] {
        assert_eq!(mesh("a.obj", polygon(&corners, order)).unwrap().mesh.triangles().len(), 2);
    }
}

proptest! {
    #![proptest_config(seeded(200))]

    /// A triangle outside the polygon would make the sum of the areas exceed the signed area.
    #[test]
    fn a_concave_polygon_is_tiled_exactly(
        radii in prop::collection::vec(0.2..5.0_f64, 4..40),
        (turn, tilt) in (0.0..6.3_f64, 0.0..6.3_f64),
    ) {
        let across = Vector::new(turn.cos(), turn.sin(), 0.0);
        let up = Vector::new(-turn.sin() * tilt.cos(), turn.cos() * tilt.cos(), tilt.sin());
        let (count, step) = (radii.len(), std::f64::consts::TAU / radii.len() as f64);
        let corner = |i: usize| (across * (step * i as f64).cos() + up * (step * i as f64).sin()) * radii[i];
        let corners: Vec<[f64; 3]> = (0..count).map(|i| corner(i).into()).collect();
        let area: f64 = (0..count).map(|i| radii[i] * radii[(i + 1) % count] * step.sin() / 2.0).sum();

        let star = mesh("a.obj", polygon(&corners, 1..=count)).unwrap().mesh;
        prop_assert_eq!(star.triangles().len(), count - 2);
        prop_assert!((star.area() - area).abs() < 1e-9);
        let outward = across.cross(&up);
        prop_assert!((0..count - 2).all(|face| star.area_vector(face).dot(&outward) > -1e-12));
    }
}
