use calvaria_geometry::{Motion, Point, Vector};
use nalgebra::Matrix3;
use proptest::prelude::*;
use proptest::test_runner::RngSeed;

use super::*;

fn vector(size: f64) -> impl Strategy<Value = Vector> {
    [-size..size, -size..size, -size..size].prop_map(Vector::from)
}

fn cloud() -> impl Strategy<Value = Vec<Point>> {
    prop::collection::vec(vector(50.0).prop_map(Point::from), 6..40)
}

fn motion(shift: f64, turn: f64) -> impl Strategy<Value = Motion> {
    (vector(shift), vector(turn)).prop_map(|(shift, turn)| Motion::new(shift, turn))
}

fn moved(points: &[Point], motion: &Motion) -> Vec<Point> {
    points.iter().map(|point| motion * point).collect()
}

fn scaled(points: &[Point], factors: [f64; 3]) -> Vec<Point> {
    points
        .iter()
        .map(|point| Point::from(point.coords.component_mul(&Vector::from(factors))))
        .collect()
}

fn misfit(from: &[Point], to: &[Point], motion: &Motion) -> f64 {
    from.iter().zip(to).map(|(q, p)| (motion * q - p).norm_squared()).sum()
}

fn is_rotation(matrix: &Matrix3<f64>) -> bool {
    (matrix.determinant() - 1.0).abs() < 1e-9
        && (matrix * matrix.transpose() - Matrix3::identity()).amax() < 1e-9
}

/// Horn's closed form, which shares nothing with the SVD: the least misfit of any rotation.
fn least_misfit(from: &[Point], to: &[Point]) -> f64 {
    let m: Matrix3<f64> = from.iter().zip(to).map(|(q, p)| q.coords * p.coords.transpose()).sum();
    let skew = Vector::new(m.m23 - m.m32, m.m31 - m.m13, m.m12 - m.m21);
    let block = m + m.transpose() - Matrix3::identity() * m.trace();
    let horn = nalgebra::Matrix4::from_fn(|row, column| match (row, column) {
        (0, 0) => m.trace(),
        (0, other) | (other, 0) => skew[other - 1],
        _ => block[(row - 1, column - 1)],
    });
    let squares: f64 = from.iter().chain(to).map(|point| point.coords.norm_squared()).sum();
    squares - 2.0 * horn.symmetric_eigenvalues().max()
}

fn onto_floor(point: &Point) -> Point {
    Point::new(point.x, point.y, 0.0)
}

fn height(points: &[Point], motion: &Motion) -> f64 {
    points.iter().map(|point| (motion * point).z.abs()).sum()
}

proptest! {
    #![proptest_config(ProptestConfig {
        rng_seed: RngSeed::Fixed(1),
        failure_persistence: None,
        ..ProptestConfig::default()
    })]

    #[test]
    fn recovers_a_known_motion(points in cloud(), known in motion(500.0, 3.0)) {
        let found = rigid_fit(&points, &moved(&points, &known))?;
        prop_assert!((found.to_homogeneous() - known.to_homogeneous()).amax() < 1e-7);
    }

    #[test]
    fn recovers_a_known_rotation(points in cloud(), turn in vector(3.0)) {
        let known = Motion::rotation(turn);
        let found = rotation_fit(&points, &moved(&points, &known))?;
        let known = known.rotation.to_rotation_matrix();
        prop_assert!((found.matrix() - known.matrix()).amax() < 1e-8);
    }

    #[test]
    fn flat_collinear_and_coincident_points_get_a_proper_rotation(
        points in cloud(),
        tilt in vector(3.0),
        turn in vector(3.0),
    ) {
        for factors in [[1.0, 1.0, 0.0], [1.0, 0.0, 0.0], [0.0; 3]] {
            let from = moved(&scaled(&points, factors), &Motion::rotation(tilt));
            let to = moved(&from, &Motion::rotation(turn));
            prop_assert!(is_rotation(rotation_fit(&from, &to)?.matrix()));
            prop_assert!(misfit(&from, &to, &rigid_fit(&from, &to)?) < 1e-9);
        }
    }

    #[test]
    fn mirrored_and_unrelated_points_get_the_best_proper_rotation(
        points in cloud(),
        others in cloud(),
    ) {
        let count = points.len().min(others.len());
        let from = &points[..count];
        for to in [&scaled(from, [-1.0, 1.0, 1.0])[..], &others[..count]] {
            let rotation = rotation_fit(from, to)?;
            prop_assert!(is_rotation(rotation.matrix()));
            let found: f64 = from.iter().zip(to).map(|(q, p)| (rotation * q - p).norm_squared()).sum();
            prop_assert!((found - least_misfit(from, to)).abs() < 1e-6 * found);
        }
    }

    #[test]
    fn refinement_lays_a_plate_on_the_floor(points in cloud(), start in motion(5.0, 0.3)) {
        let plate = scaled(&points, [1.0, 1.0, 0.0]);
        let start = Priced { motion: start, cost: height(&plate, &start) };
        let end = refine(&plate, start, Freedom::Rigid, onto_floor, |m| Some(height(&plate, m)));
        prop_assert!(end.cost < 1e-3);
    }

    #[test]
    fn refinement_never_returns_a_higher_cost(points in cloud(), start in motion(20.0, 1.0)) {
        // This cost has nothing to do with the floor that the fit aims for.
        let cost = |motion: &Motion| (motion * points[0]).coords.norm();
        let start = Priced { motion: start, cost: cost(&start) };
        let end = refine(&points, start, Freedom::Rigid, onto_floor, |m| Some(cost(m)));
        prop_assert!(end.cost <= start.cost);
        prop_assert_eq!(end.cost, cost(&end.motion));
        prop_assert_eq!(refine(&points, start, Freedom::Rigid, onto_floor, |_| None), start);
    }

    #[test]
    fn rotation_alone_holds_the_pivot(points in cloud(), pivot in vector(10.0)) {
        let start = Priced { motion: Motion::identity(), cost: f64::MAX };
        let pivot = Point::from(pivot);
        let freedom = Freedom::RotationAbout(pivot);
        let end = refine(&points, start, freedom, onto_floor, |m| Some(height(&points, m)));
        prop_assert!(end.motion.rotation.angle() > 0.0);
        prop_assert!((end.motion * pivot - pivot).norm() < 1e-9);
    }
}

#[test]
fn bad_points_are_errors() {
    let point = [Point::new(1.0, 2.0, 3.0)];
    assert_eq!(rigid_fit(&[], &[]), Err(FitError::Empty));
    assert_eq!(rotation_fit(&point, &[]), Err(FitError::Unpaired { from: 1, to: 0 }));
    assert_eq!(rigid_fit(&point, &[Point::new(f64::NAN, 0.0, 0.0)]), Err(FitError::NotFinite));
}
