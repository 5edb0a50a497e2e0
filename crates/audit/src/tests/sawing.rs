//! Sawability, on flat shapes whose answers are known.

use calvaria_geometry::{Bvh, Mesh, Motion, Plane, Point, Vector};

use crate::{Allowance, Bone, Sawability, Sawn};

/// 80 mm square, and level.
fn region() -> Mesh {
    Mesh::grid(40, 40, |u, v| Point::new(80.0 * u - 40.0, 80.0 * v - 40.0, 200.0))
}

/// What lies where `a·x + b·y ≥ c`.
fn within(mesh: &Mesh, [a, b, c]: [f64; 3]) -> Mesh {
    let normal = Vector::new(a, b, 0.0);
    mesh.split(&Plane::new((normal * c / normal.norm_squared()).into(), normal).unwrap()).above
}

fn measured(pieces: &[Mesh], motion: Motion) -> Sawability {
    let surfaces: Vec<Bvh> = pieces.iter().map(Bvh::new).collect();
    let placed: Vec<Bone<'_>> =
        surfaces.iter().map(|surface| Bone::rigid(surface, motion)).collect();
    Sawability::measure(&[region()], &placed, &Sawn::default())
}

#[test]
fn a_wedge_has_its_angle_and_a_band_its_width() {
    let slope = 25f64.to_radians().tan();
    let wedge = within(&within(&region(), [0.0, 1.0, 0.0]), [slope, -1.0, -30.0 * slope]);
    let wedge = measured(&[wedge], Motion::identity());
    assert!((wedge.sharpest_corner.unwrap() - 25.0).abs() < 1e-6 && wedge.narrowest.unwrap() < 8.0);
    let band = within(&within(&region(), [0.0, 1.0, 0.0]), [0.0, -1.0, -7.0]);
    let band = measured(&[band], Motion::identity());
    assert!((band.narrowest.unwrap() - 7.0).abs() < 0.1 && band.notches == 0, "{band:?}");
}

#[test]
fn a_corner_that_is_taken_out_leaves_a_notch() {
    let region = region();
    let notched = region.subset(|face| region.face_centre(face).xy().coords.min() < 0.0);
    assert_eq!(measured(&[notched], Motion::identity()).notches, 1);
}

#[test]
fn the_kerf_is_the_least_room_and_a_sideways_shift_is_lopsided() {
    let bounds = [[1.0, 0.0, -38.0], [-1.0, 0.0, -38.0], [0.0, 1.0, -38.0], [0.0, -1.0, -38.0]];
    let inner = bounds.into_iter().fold(region(), |mesh, bound| within(&mesh, bound));
    let halves = [1.0, -1.0].map(|side| within(&inner, [side, 0.0, 0.6]));
    let sawing = measured(&halves, Motion::translation(1.5, 7.0, 0.0));
    assert!(sawing.kerf == 1.2 && (sawing.lopsidedness - 3.0).abs() < 1e-9, "{sawing:?}");
    assert_eq!(measured(&[inner], Motion::identity()).kerf, 2.0);
}

#[test]
fn a_line_is_a_cut_if_it_frees_two_pieces_or_leaves_out_one() {
    let right = within(&region(), [1.0, 0.0, 0.5]);
    let left = within(&within(&region(), [-1.0, 0.0, 0.5]), [0.0, 1.0, -35.0]);
    let count = |pieces: Vec<&Mesh>, cuts_per_region| {
        Sawn::of_pieces(
            &[region()],
            &[pieces],
            Allowance { kerf: 1.0, cuts_per_region, smallest_piece: 300.0 },
        )
    };
    let both = count(vec![&left, &right], 4);
    assert!(
        [both.cuts, both.trims] == [1, 1] && (both.smallest_trim.unwrap() - 39.5 * 4.0).abs() < 5.0,
        "{both:?}"
    );
    assert_eq!([count(vec![&right], 1).trims, count(vec![&right], 0).trims], [0, 1]);
}
