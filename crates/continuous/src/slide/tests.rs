use calvaria_audit::{Audit, Bone, Goal, Surgery, Target};
use calvaria_geometry::{Mesh, Motion, Point, Vector};

use super::{Body, Landscape, Stiffness};

/// A rectangle on a wall that stands on the rim, at the given x and z.
fn panel(x: [f64; 2], z: [f64; 2]) -> Mesh {
    Mesh::grid(12, 12, |u, v| Point::new(x[0] + u * (x[1] - x[0]), 0.0, z[0] + v * (z[1] - z[0])))
}

/// The audit before and after sliding on a wall whose sinus strip is 12 wide.
fn slide(pieces: &[(Mesh, Motion)], goal: Goal) -> [Audit; 2] {
    let target = Target::new(&panel([-100.0, 100.0], [0.0, 100.0]), 25.0, |p| p.x.abs() < 6.0);
    let strip = Body::new(&panel([-6.0, 6.0], [0.0, 100.0]));
    let bodies: Vec<Body> = pieces.iter().map(|(mesh, _)| Body::new(mesh)).collect();
    let sinus = (goal == Goal::AllButSinus).then_some(&strip);
    let landscape = Landscape { bodies: &bodies, ideal: target.surface(), sinus };
    let start: Vec<Motion> = pieces.iter().map(|(_, motion)| *motion).collect();
    let end = landscape.settle(&start, Stiffness { contact: 25.0, rim: 6.0 });
    [start, end].map(|motions| {
        let placed: Vec<Bone<'_>> = (bodies.iter().zip(motions))
            .map(|(body, motion)| Bone::rigid(&body.surface, motion))
            .collect();
        target.audit(&Surgery { placed: &placed, available_area: 0.0, cut_length: 0.0 }, goal)
    })
}

#[test]
fn a_tilted_piece_below_the_rim_ends_flat_and_above_it() {
    let tilt = Motion::new(Vector::new(0.0, 3.0, 0.0), Vector::new(0.1, 0.0, -0.05));
    let [before, after] = slide(&[(panel([20.0, 60.0], [-8.0, 32.0]), tilt)], Goal::Everything);
    assert!(before.mean_distance > 1.0 && before.overhang_area > 250.0);
    assert!(after.mean_distance < 0.05 && after.overhang_area < 10.0, "{after:?}");
}

#[test]
fn overlapping_pieces_part() {
    let pieces = [panel([-60.0, -20.0], [20.0, 60.0]), panel([-28.0, 12.0], [25.0, 65.0])];
    let [before, after] = slide(&pieces.map(|mesh| (mesh, Motion::identity())), Goal::Everything);
    assert!(before.overlap_area > 250.0);
    assert!(after.overlap_area < 10.0 && after.mean_distance < 0.05, "{after:?}");
}

#[test]
fn a_piece_past_the_midline_leaves_the_sinus_by_its_own_side() {
    let piece = [(panel([-4.0, 46.0], [20.0, 60.0]), Motion::identity())];
    let [before, after] = slide(&piece, Goal::AllButSinus);
    assert!(before.sinus_area > 350.0);
    assert!(after.sinus_area < 10.0, "{after:?}");
    assert!(slide(&piece, Goal::Everything)[1].sinus_area > 350.0);
}
