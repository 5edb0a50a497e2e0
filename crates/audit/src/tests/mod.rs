mod head;
mod sawing;
mod strain;

use std::f64::consts::{FRAC_PI_2, PI, TAU};

use calvaria_geometry::{Bvh, Mesh, Motion, Point, Vector};

use super::*;

const RADIUS: f64 = 60.0;
const DOME: f64 = TAU * RADIUS * RADIUS;

/// The part of a hemisphere from longitude 0 to `angle`.
fn wedge(radius: f64, angle: f64) -> Mesh {
    Mesh::grid(64, 24, |u, v| {
        // Stopping just short of the pole leaves no triangle without an area.
        let (longitude, latitude) = (u * angle, v * (FRAC_PI_2 - 1e-4));
        let ring = radius * latitude.cos();
        Point::new(ring * longitude.cos(), ring * longitude.sin(), radius * latitude.sin())
    })
}

fn dome() -> Target {
    Target::new(&wedge(RADIUS, TAU), 25.0, |point| point.x.abs() < 6.0)
}

fn audit(target: &Target, pieces: &[(&Mesh, Motion)], goal: Goal) -> Audit {
    let surfaces: Vec<Bvh> = pieces.iter().map(|(mesh, _)| Bvh::new(mesh)).collect();
    let placed: Vec<Bone<'_>> = surfaces
        .iter()
        .zip(pieces)
        .map(|(surface, &(_, motion))| Bone::rigid(surface, motion))
        .collect();
    target.audit(&Surgery { placed: &placed, available_area: DOME, cut_length: 7.0 }, goal)
}

fn turned(angle: f64) -> Motion {
    Motion::rotation(Vector::z() * angle)
}

#[track_caller]
fn near(found: f64, expected: f64, share: f64) {
    assert!((found - expected).abs() <= share * expected.abs(), "{found} is not near {expected}");
}

#[test]
fn a_concentric_shell_is_everywhere_as_far_as_its_gap() {
    let found = audit(&dome(), &[(&wedge(RADIUS + 4.0, PI), turned(0.3))], Goal::Everything);
    let area = PI * (RADIUS + 4.0).powi(2);
    near(found.coverage, 50.0, 0.02);
    near(found.mean_distance, 4.0, 0.02);
    near(found.max_distance, 4.0, 0.03);
    near(found.volume, 4.0 * area, 0.02);
    near(found.bone_area, area, 0.01);
    near(found.unused_area, DOME - area, 0.01);
    assert_eq!((found.overlap_area, found.overhang_area, found.cut_length), (0.0, 0.0, 7.0));
}

#[test]
fn two_quarters_overlap_by_their_common_angle() {
    let quarter = wedge(RADIUS, FRAC_PI_2);
    let pieces = [(&quarter, turned(0.0)), (&quarter, turned(PI / 4.0))];
    let found = audit(&dome(), &pieces, Goal::Everything);
    near(found.coverage, 37.5, 0.01);
    near(found.overlap_area, DOME / 8.0, 0.01);
    near(found.overlap_share(), 12.5, 0.01);
}

#[test]
fn the_sinus_strip_is_a_zone_of_the_sphere() {
    // By Archimedes, a zone 12 wide has the area of a cylinder 12 high. The dome holds half of it.
    let half = wedge(RADIUS, PI);
    let found = audit(&dome(), &[(&half, turned(0.0))], Goal::AllButSinus);
    near(found.sinus_area, PI * RADIUS * 12.0 / 2.0, 0.03);
    near(found.coverage, 50.0, 0.01);

    let plane = calvaria_geometry::Plane::new(Point::new(6.0, 0.0, 0.0), Vector::x()).unwrap();
    let side = wedge(RADIUS, TAU).split(&plane).above;
    let beside = |goal| audit(&dome(), &[(&side, turned(0.0))], goal);
    near(beside(Goal::AllButSinus).coverage, 50.0, 0.01);
    near(beside(Goal::Everything).coverage, 45.0, 0.01);
    assert_eq!(beside(Goal::Everything).sinus_area, 0.0);
}

#[test]
fn a_tilted_dome_hangs_over_by_a_lune() {
    let tilt = 0.2;
    let whole = wedge(RADIUS, TAU);
    let found = audit(&dome(), &[(&whole, Motion::rotation(Vector::x() * tilt))], Goal::Everything);
    near(found.overhang_area, 2.0 * tilt * RADIUS * RADIUS, 0.01);
    near(found.coverage, 100.0 * (1.0 - tilt / PI), 0.01);
    near(found.max_distance, 2.0 * RADIUS * (tilt / 2.0).sin(), 0.01);
}

#[test]
fn bone_beyond_reach_covers_nothing() {
    let far = wedge(RADIUS + 30.0, TAU);
    assert_eq!(audit(&dome(), &[(&far, turned(0.0))], Goal::Everything).coverage, 0.0);
}

#[test]
fn the_far_wall_neither_covers_nor_overlaps() {
    let tube = |angle: f64| {
        Mesh::grid(64, 8, |u, v| {
            Point::new(RADIUS * (u * angle).cos(), RADIUS * (u * angle).sin(), 40.0 * v)
        })
    };
    let target = Target::new(&tube(TAU), 3.0 * RADIUS, |_| false);
    let half = tube(PI);
    near(audit(&target, &[(&half, turned(0.0))], Goal::Everything).coverage, 50.0, 0.01);
    let whole = audit(&target, &[(&half, turned(0.0)), (&half, turned(PI))], Goal::Everything);
    assert!(whole.overlap_area < 1.0 && whole.coverage > 99.9, "{whole:?}");
}

#[test]
fn the_cephalic_index_is_width_over_length() {
    let long = wedge(RADIUS, TAU).mapped(|point| Point::new(0.7 * point.x, point.y, point.z));
    near(audit(&dome(), &[(&long, turned(0.0))], Goal::Everything).cephalic_index, 70.0, 1e-6);
}

#[test]
fn deformity_removed_is_of_the_same_bone_before_and_after() {
    let removed = |pieces: &[(&Mesh, Motion)]| {
        let surfaces: Vec<Bvh> = pieces.iter().map(|(mesh, _)| Bvh::new(mesh)).collect();
        let bones = surfaces.iter().zip(pieces);
        let bones: Vec<_> =
            bones.map(|(surface, &(_, motion))| Bone::rigid(surface, motion)).collect();
        let mut audit = audit(&dome(), pieces, Goal::Everything);
        audit.compare(&dome(), &bones);
        audit.deformity_removed
    };
    let lifted = wedge(RADIUS, PI).moved(&Motion::translation(0.0, 0.0, 8.0));
    near(removed(&[(&lifted, Motion::translation(0.0, 0.0, -8.0))]).unwrap(), 100.0, 0.02);
    // Bone that fits well, and does not move, mends nothing.
    let still = [(&lifted, turned(0.0)), (&wedge(RADIUS + 1.0, 2.0), turned(0.0))];
    assert!(removed(&still).unwrap().abs() < 1e-6);
    assert_eq!(removed(&[(&wedge(RADIUS, TAU), turned(0.0))]), None);
    assert_eq!(removed(&[]), None);
}

#[test]
fn the_largest_turn_is_that_of_any_piece() {
    let piece = wedge(RADIUS, 0.5);
    let pieces = [(&piece, turned(0.2)), (&piece, turned(-FRAC_PI_2))];
    near(audit(&dome(), &pieces, Goal::Everything).largest_turn.unwrap(), 90.0, 1e-9);
}

#[test]
fn layers_count_the_pieces_over_each_face() {
    let surface = Bvh::new(&wedge(RADIUS, PI));
    let placed = [0.0, FRAC_PI_2].map(|angle| Bone::rigid(&surface, turned(angle)));
    let target = dome();
    for (face, layers) in target.layers(&placed).into_iter().enumerate() {
        let centre = target.surface().mesh().face_centre(face);
        if centre.z < 0.95 * RADIUS {
            assert_eq!(layers, usize::from(centre.y > 0.0) + usize::from(centre.x < 0.0));
        }
    }
}

#[test]
fn travel_is_the_mean_over_the_bone() {
    let (large, small) = (wedge(RADIUS, 1.5), wedge(RADIUS, 0.5));
    let pieces = [(&large, Motion::translation(0.0, 0.0, 4.0)), (&small, Motion::identity())];
    near(audit(&dome(), &pieces, Goal::Everything).mean_travel.unwrap(), 3.0, 1e-3);
}

#[test]
fn the_widest_gap_is_bounded_by_bone_the_rim_and_a_forbidden_strip() {
    let wall = |x: [f64; 2], y: f64| {
        Mesh::grid(9, 9, |u, v| Point::new(x[0] + u * (x[1] - x[0]), y, 50.0 * v))
    };
    let target = Target::new(&wall([0.0, 200.0], 0.0), 25.0, |_| false);
    let gap = |pieces: &[Mesh], strip: Option<&Mesh>| {
        let surfaces: Vec<Bvh> = pieces.iter().map(Bvh::new).collect();
        let placed = surfaces.iter().map(|surface| Bone::rigid(surface, Motion::identity()));
        target.gaps(&placed.collect::<Vec<_>>(), strip).widest.map_or(0.0, |disc| disc.diameter)
    };
    let slot = [wall([-1.0, 83.0], 2.0), wall([114.0, 201.0], -3.0)];
    for (found, expected) in [
        (gap(&slot, None), 31.0),
        (gap(&slot, Some(&wall([90.0, 102.0], 0.0))), 12.0),
        (gap(&slot[..1], None), 50.0),
        (gap(&[slot[0].clone(), wall([100.0, 201.0], 26.0)], None), 50.0),
        (gap(&[wall([-1.0, 201.0], 1.0)], None), 0.0),
    ] {
        assert!((expected..expected + 0.11).contains(&found), "{found} for {expected}");
    }
}
