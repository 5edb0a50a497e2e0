//! Heads with known measures.

use std::f64::consts::{FRAC_PI_2, PI, TAU};

use calvaria_geometry::{Bvh, Mesh, Motion, Plane, Point, Vector};

use super::{RADIUS, dome, near};
use crate::{Bone, FixedBone, HeadMeasures};

/// A hemisphere whose only edge is its rim.
fn hemisphere(radius: f64) -> Mesh {
    const ROUND: u32 = 128;
    const UP: u32 = 32;
    let open = Mesh::grid(ROUND, UP, |u, v| {
        let ring = radius * (v * FRAC_PI_2).cos();
        Point::new(ring * (u * TAU).cos(), ring * (u * TAU).sin(), radius * (v * FRAC_PI_2).sin())
    });
    let weld = |vertex: u32| match vertex / (ROUND + 1) {
        UP => UP * (ROUND + 1),
        row => row * (ROUND + 1) + vertex % (ROUND + 1) % ROUND,
    };
    let triangles = open.triangles().iter().map(|corners| corners.map(weld));
    let triangles = triangles.filter(|[a, b, c]| a != b && b != c && c != a);
    Mesh::new(open.vertices().to_vec(), triangles.collect()).unwrap().subset(|_| true)
}

/// The part of a mesh beyond `offset` along `normal`.
fn beyond(mesh: &Mesh, normal: Vector, offset: f64) -> Mesh {
    mesh.split(&Plane::new((normal * offset).into(), normal).unwrap()).above
}

/// The head on the hemisphere's rim, with this bone fixed and those pieces where they are.
fn head(fixed: &Mesh, pieces: &[Mesh]) -> HeadMeasures {
    let fixed = FixedBone::new(&hemisphere(RADIUS), fixed);
    let surfaces: Vec<Bvh> = pieces.iter().map(Bvh::new).collect();
    let placed: Vec<Bone<'_>> =
        surfaces.iter().map(|surface| Bone::rigid(surface, Motion::identity())).collect();
    fixed.head(&dome(), &placed, &fixed.joins(&placed))
}

fn back() -> Mesh {
    beyond(&hemisphere(RADIUS), -Vector::y(), 0.0)
}

#[test]
fn a_hemisphere_has_its_textbook_measures_even_with_a_gap() {
    let whole = hemisphere(RADIUS);
    let with_gap = beyond(&whole, -Vector::new(1.0, 1.0, 1.0).normalize(), -0.9 * RADIUS);
    // The edge of the hole looks across to the rim, whose normals are a degree off.
    for (piece, step) in [(whole, 0.01), (with_gap, 1.5)] {
        let head = head(&Mesh::default(), &[piece]);
        near(head.cephalic_index, 100.0, 1e-9);
        near(head.circumference, TAU * RADIUS, 1e-3);
        near(head.volume, TAU * RADIUS.powi(3) / 3.0, 2e-3);
        near(head.edge_met, 100.0, 1e-9);
        // By the inscribed angle, on the circle 10 mm up.
        let circle = (RADIUS * RADIUS - 100.0).sqrt();
        near(head.forehead_angle, 180.0 - (22.0 / circle).asin().to_degrees(), 1e-3);
        assert!(
            head.asymmetry < 0.01 && head.mean_distance < 0.1 && head.largest_step < step,
            "{head:?}"
        );
        assert!(head.volume_gain.abs() < 0.05 && head.loose_pieces == 0, "{head:?}");
    }
}

#[test]
fn the_rim_counts_in_the_index_and_the_circumference() {
    let short = hemisphere(RADIUS).mapped(|p| Point::new(1.1 * p.x, 0.8 * p.y, p.z));
    near(head(&Mesh::default(), &[short]).cephalic_index, 110.0, 1e-9);
    near(head(&Mesh::default(), &[hemisphere(RADIUS - 8.0)]).circumference, TAU * RADIUS, 1e-3);
}

#[test]
fn a_front_that_is_advanced_gains_volume_and_makes_a_step() {
    let front = beyond(&hemisphere(RADIUS + 6.0), Vector::y(), 0.0);
    let head = head(&back(), &[front]);
    // Within 5 mm, the sphere falls away by 0.2 mm more.
    near(head.largest_step, 6.1, 0.02);
    near(head.volume_gain, 100.0 * (1.1_f64.powi(3) - 1.0) / 2.0, 0.03);
    near(head.cephalic_index, 100.0 * 132.0 / 126.0, 1e-6);
    // The fixed half lies on the ideal, and the front has 1.21 times its area.
    near(head.mean_distance, 6.0 * 1.21 / 2.21, 0.02);
    near(head.edge_met, 100.0, 1e-9);
    assert!(head.asymmetry < 0.1, "{head:?}");
}

#[test]
fn asymmetry_is_the_distance_to_the_mirror_image_whatever_the_pose() {
    let asymmetry = |shape: &dyn Fn(&Point) -> Point| {
        head(&Mesh::default(), &[hemisphere(RADIUS).mapped(shape)]).asymmetry
    };
    let egg = |p: &Point| Point::new(p.x * (0.85 - 0.002 * p.y), 1.2 * p.y, p.z);
    let pose = Motion::new(Vector::x() * 1.5, Vector::z() * 3_f64.to_radians());
    assert!(asymmetry(&|p| pose * egg(p)) < 0.05);
    // No mirror undoes a bump on one side. It parts the two on both, by its volume each.
    let top = Point::from(Vector::new(1.0, 0.5, 1.0).normalize() * RADIUS);
    let bump = |p: &Point| p * (1.0 + 4.0 * (-(p - top).norm_squared() / 200.0).exp() / RADIUS);
    near(asymmetry(&bump), 2.0 * 4.0 * (TAU * 100.0) / (TAU * RADIUS * RADIUS), 0.1);
}

#[test]
fn a_keel_has_the_angle_of_its_two_planes() {
    let slope = (30.0_f64).to_radians().tan();
    let keeled =
        hemisphere(RADIUS).mapped(|p| Point::new(p.x, p.y.min(50.0 - slope * p.x.abs()), p.z));
    near(head(&Mesh::default(), &[keeled]).forehead_angle, 120.0, 1e-3);
}

#[test]
fn only_bone_within_5_mm_meets_an_edge_but_no_gap_hides_a_step() {
    let sunk =
        |above| head(&Mesh::default(), &[beyond(&hemisphere(RADIUS - 9.0), Vector::z(), above)]);
    let beside = sunk(3.0);
    near(beside.largest_step, 9.0, 0.02);
    assert!(
        beside.edge_met > 99.9
            && beside.loose_pieces == 0
            && beside.largest_step_at.unwrap()[2] < 3.1
    );
    for above in [7.0, 20.0, 35.0] {
        let apart = sunk(above);
        assert!(apart.edge_met == 0.0 && apart.loose_pieces == 1);
        // The mean normal is that of the middle of the gap, at half this angle from each end's.
        let angle = (above / (RADIUS - 9.0)).asin();
        near(apart.largest_step, 9.0 * (angle / 2.0).cos(), 0.1);
    }
}

#[test]
fn curvature_across_a_gap_is_no_step_and_a_piece_that_stands_out_is_one() {
    let band = beyond(&hemisphere(RADIUS), -Vector::z(), -15.0);
    let step = |radius| {
        let cap = beyond(&hemisphere(radius), Vector::z(), 40.0);
        head(&Mesh::default(), &[band.clone(), cap]).largest_step
    };
    assert!(step(RADIUS) < 0.1);
    near(step(RADIUS + 6.0), 6.0, 0.04);
}

#[test]
fn a_piece_is_held_through_others_and_makes_steps_with_them() {
    let band = beyond(&hemisphere(RADIUS), -Vector::z(), -30.0);
    let cap = |above| beyond(&hemisphere(RADIUS + 2.0), Vector::z(), above);
    let held = head(&Mesh::default(), &[cap(32.0), band.clone()]);
    near(held.largest_step, 2.0, 0.03);
    near(held.largest_step_at.unwrap()[2], 31.0, 0.04);
    assert_eq!(
        [held.loose_pieces, head(&Mesh::default(), &[cap(40.0), band]).loose_pieces],
        [0, 1]
    );
}

#[test]
fn the_fixed_edge_is_that_of_the_opening() {
    // Two quarters that abut stay, so the opening's edge is half the rim and an arch as long.
    let quarters = [1.0, -1.0].map(|side| beyond(&back(), Vector::x() * side, 0.0));
    let fixed = FixedBone::new(&hemisphere(RADIUS), &Mesh::merged(&quarters));
    near(fixed.edge().iter().map(|edge| edge.length).sum(), 2.0 * PI * RADIUS, 0.01);
    let right_front = beyond(&beyond(&hemisphere(RADIUS), Vector::y(), 0.0), Vector::x(), 0.0);
    near(
        head(&back(), &[right_front]).edge_met,
        100.0 * (PI * RADIUS + 10.0) / (TAU * RADIUS),
        0.01,
    );

    let ideal = crate::Target::new(&hemisphere(RADIUS + 7.0), 25.0, |_| false);
    let shadow = fixed.shadow(&ideal, |_| f64::MAX);
    near(shadow.area(), PI * (RADIUS + 7.0).powi(2), 0.005);
    assert!(shadow.bounds().unwrap()[1].y < 0.1);
}
