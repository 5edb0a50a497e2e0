//! Bends with known strains.

use calvaria_geometry::{Bvh, Mesh, Motion, Plane, Point, Vector};

use super::near;
use crate::{Bending, Bent, Bone, KERF_WIDTH};

/// A plate of 40 by 30 mm, with sides of 4 and 3 mm, as some map lays it.
fn plate(lay: impl Fn(f64, f64) -> Point) -> Mesh {
    Mesh::grid(10, 10, |u, v| lay(40.0 * (u - 0.5), 30.0 * (v - 0.5)))
}

/// Rolled without stretching, about an axis that is oblique to its grid.
fn cylinder(radius: f64) -> Mesh {
    plate(|x, y| {
        let (sine, cosine) = ((0.8 * x + 0.6 * y) / radius).sin_cos();
        Point::new(radius * sine, 0.8 * y - 0.6 * x, radius * (cosine - 1.0))
    })
}

/// Distances from its middle are kept, so those round the middle are not.
fn sphere(radius: f64) -> Mesh {
    plate(|x, y| {
        let (sine, cosine) = (x.hypot(y) / radius).sin_cos();
        let scale = radius * sine / x.hypot(y).max(1e-12);
        Point::new(x * scale, y * scale, radius * (cosine - 1.0))
    })
}

fn measure(before: &Mesh, after: &Mesh, kerfs: &[Plane], thickness: f64) -> Bending {
    let anywhere = Motion::new(Vector::new(5.0, -9.0, 2.0), Vector::new(0.4, 1.1, -0.7));
    let bent = Bent { surface: Bvh::new(&after.moved(&anywhere)), kerfs: kerfs.to_vec() };
    let bone = Bone { surface: &Bvh::new(before), bent: Some(&bent), motion: Motion::identity() };
    Bending::measure(&[bone], thickness).unwrap()
}

#[test]
fn a_cylinder_that_is_rolled_tighter_is_strained_by_half_its_thickness_times_the_change_of_curvature()
 {
    for (from, to, thickness) in [(1e6, 50.0, 2.0), (80.0, 40.0, 3.0), (60.0, -90.0, 1.0)] {
        let found = measure(&cylinder(from), &cylinder(to), &[], thickness);
        near(found.strain, 100.0 * thickness / 2.0 * (1.0 / to - 1.0 / from).abs(), 0.04);
        // A chord is a little shorter than its arc.
        assert!(found.stretch < 0.07, "{found:?}");
    }
}

#[test]
fn a_sphere_cannot_change_its_radius_without_stretching() {
    let found = measure(&sphere(60.0), &sphere(45.0), &[], 2.0);
    near(found.strain, 100.0 * (1.0 / 45.0 - 1.0 / 60.0), 0.06);
    // The middles of the corners' triangles are about 23 mm from the plate's.
    let round = |radius: f64| radius * (23.0 / radius).sin();
    near(found.stretch, 100.0 * (1.0 - round(45.0) / round(60.0)), 0.1);

    let swollen = measure(&sphere(60.0), &sphere(60.0).mapped(|point| point * 1.02), &[], 2.0);
    near(swollen.stretch, 2.0, 1e-6);
    near(swollen.strain, 100.0 * (1.0 / 60.0 - 1.0 / 61.2), 0.04);
}

#[test]
fn a_rigid_copy_has_no_strain_however_rough_it_is() {
    let rough = sphere(60.0).mapped(|point| point + Vector::z() * 0.3 * (point.x * point.y).sin());
    let found = measure(&rough, &rough, &[], 2.0);
    assert!(found.strain < 1e-6 && found.stretch == 0.0, "{found:?}");
    assert_eq!(Bending::measure(&[Bone::rigid(&Bvh::new(&rough), Motion::identity())], 2.0), None);
}

#[test]
fn a_fold_counts_as_its_angle_over_about_ten_millimetres_unless_it_is_at_a_kerf() {
    const ANGLE: f64 = 0.2;
    let across = |x: f64| Plane::new(Point::new(x, 0.0, 0.0), Vector::x()).unwrap();
    let flat = Mesh::grid(40, 20, |u, v| Point::new(40.0 * (u - 0.5), 20.0 * v, 0.0));
    let flat = flat.scored(&across(-KERF_WIDTH / 2.0)).scored(&across(KERF_WIDTH / 2.0));
    let folded =
        flat.mapped(|point| Motion::rotation(Vector::y() * ANGLE / 2.0 * point.x.signum()) * point);
    let strain = measure(&flat, &folded, &[], 2.0).strain;
    assert!((100.0 * ANGLE / 10.0..100.0 * ANGLE / 7.0).contains(&strain), "{strain}");
    let scored = measure(&flat, &folded, &[across(0.0)], 2.0);
    assert!(scored.strain < 1e-6 && scored.stretch == 0.0 && scored.kerfs == 1, "{scored:?}");
    assert!(measure(&flat, &folded, &[across(9.0)], 2.0).strain > 100.0 * ANGLE / 10.0);
}

#[test]
fn a_motion_cannot_hide_in_a_bend() {
    let surface = Bvh::new(&sphere(60.0));
    let sunk = Motion::new(Vector::z() * -3.0, Vector::z() * 0.5);
    let bent = Bent { surface: Bvh::new(&surface.mesh().moved(&sunk)), kerfs: Vec::new() };
    let bone = Bone { surface: &surface, bent: Some(&bent), motion: Motion::identity() };
    near(bone.overall_motion().rotation.angle(), 0.5, 1e-9);
    assert!(bone.inward() >= 3.0);
}
