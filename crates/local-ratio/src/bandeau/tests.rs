use std::f64::consts::PI;
use std::time::Duration;

use proptest::prelude::*;
use proptest::test_runner::{Config, RngSeed};

use crate::bandeau::{
    Bandeau, BandeauError, Curve, Cuts, KerfSettings, PlanePoint, RearrangeSettings, area,
};

/// A half circle's worth of directions, at these distances.
fn arch(radii: &[f64]) -> Curve {
    let step = PI / (radii.len() - 1) as f64;
    let points = radii.iter().zip(0..).map(|(r, n)| (r, (step * f64::from(n)).sin_cos()));
    Curve::new(points.map(|(r, (sin, cos))| [-r * cos, r * sin]).collect()).unwrap()
}

fn bandeaus() -> impl Strategy<Value = Bandeau> {
    let curve = || proptest::collection::vec(40.0..60.0, 3..7).prop_map(|radii| arch(&radii));
    (curve(), curve(), any::<bool>()).prop_map(|(deformed, ideal, is_scaled)| {
        if is_scaled { of_one_length(deformed, ideal) } else { Bandeau::new(deformed, ideal, 1.0) }
    })
}

fn of_one_length(deformed: Curve, ideal: Curve) -> Bandeau {
    let scale = deformed.length() / ideal.length();
    Bandeau::new(deformed, ideal, scale)
}

fn curve(points: &[PlanePoint]) -> Curve {
    Curve::new(points.into()).unwrap()
}

/// The area by the winding number at the points of a fine grid.
fn sampled_area(a: &[PlanePoint], b: &[PlanePoint]) -> f64 {
    let outline: Vec<_> = a.iter().chain(b.iter().rev()).chain(a.first()).collect();
    let winding = |x: f64, y: f64| {
        let spanning = outline.windows(2).filter(|side| (side[0][0] < x) != (side[1][0] < x));
        let height =
            |s: &[&PlanePoint]| s[0][1] + (x - s[0][0]) / (s[1][0] - s[0][0]) * (s[1][1] - s[0][1]);
        spanning.filter(|side| height(side) < y).map(|s| (s[1][0] - s[0][0]).signum()).sum::<f64>()
    };
    let steps = || (0..300).map(|n| (f64::from(n) + 0.5) / 300.0);
    steps().flat_map(|x| steps().map(move |y| winding(x, y).abs())).sum::<f64>() / 90_000.0
}

proptest! {
    #![proptest_config(Config {
        cases: Config::default().cases / 4,
        rng_seed: RngSeed::Fixed(3),
        failure_persistence: None,
        ..Config::default()
    })]

    #[test]
    fn the_kerf_programme_equals_brute_force(bandeau in bandeaus(), kerfs in 0..5usize, places in 1..4usize) {
        let bent = bandeau.bend(&KerfSettings { kerfs, places }).unwrap();
        let shares = bandeau.shares(places);
        let mut least = vec![f64::INFINITY; kerfs + 1];
        for set in (0..1u32 << (shares.len() - 2)).filter(|set| set.count_ones() as usize <= kerfs) {
            let inner = (1..shares.len() - 1).filter(|n| set >> (n - 1) & 1 == 1).map(|n| shares[n]);
            let stops: Vec<_> = [0.0].into_iter().chain(inner).chain([1.0]).collect();
            let area: f64 = stops.windows(2).map(|pair| bandeau.clamp([pair[0], pair[1]]).area).sum();
            least[set.count_ones() as usize..].iter_mut().for_each(|best| *best = best.min(area));
        }
        prop_assert!(bent.kerfs.len() <= kerfs && (bent.area - least[kerfs]).abs() < 1e-6);
        prop_assert!(bent.area_by_kerfs.iter().zip(&least).all(|(a, b)| (a - b).abs() < 1e-6));
        prop_assert!(bent.pieces.windows(2).all(|pair| pair[0].from[1] == pair[1].from[0]));
        let length: f64 = bent.pieces.iter().map(|p| Curve::through(p.points.clone()).length()).sum();
        prop_assert!((length - bandeau.deformed.length()).abs() < 1e-6, "bone is rigid");
    }

    #[test]
    fn the_area_equals_a_count_of_points(points in proptest::collection::vec([0.0..1.0, 0.0..1.0], 4..9)) {
        let (a, b) = points.split_at(points.len() / 2);
        prop_assert!((area::between(a, b) - sampled_area(a, b)).abs() < 3e-3);
    }

    #[test]
    fn rearranging_earns_half_the_optimum(bandeau in bandeaus(), count in 1..6usize, tolerance in 1.0..9.0) {
        let settings = RearrangeSettings { cuts: Cuts::Even(count), sites: 7, tolerance };
        let found = bandeau.rearrange(&settings).unwrap();
        let problem = bandeau.reduce(&settings).unwrap().problem;
        let best = crate::optimum(&problem, Duration::from_secs(60)).unwrap().profit;
        prop_assert!(found.ratio >= 0.5 && found.profit >= 0.5 * best && found.upper_bound >= best);
        prop_assert!(found.placed.windows(2).all(|p| p[0].piece.onto[1] <= p[1].piece.onto[0] + 1e-6));
        let profit = found.coverage / 100.0 * bandeau.ideal.length() - found.area / tolerance;
        prop_assert!((profit - found.profit).abs() < 1e-6);
    }

    #[test]
    fn the_frame_and_direction_of_the_ideal_do_not_matter(bandeau in bandeaus(), angle in 0.0..6.3f64) {
        let (sin, cos) = angle.sin_cos();
        let points = bandeau.ideal.points().iter().rev();
        let ideal = Curve::new(points.map(|[x, y]| [500.0 + cos * x - sin * y, sin * x + cos * y]).collect());
        let moved = Bandeau::new(bandeau.deformed.clone(), ideal.unwrap(), 1.0);
        let area = |bandeau: &Bandeau| bandeau.bend(&KerfSettings { kerfs: 2, places: 5 }).unwrap().area;
        prop_assert!(moved.ideal_reversed && (area(&moved) - area(&bandeau)).abs() < 1e-6);
    }
}

#[test]
fn areas_on_opposite_sides_add_up() {
    let zigzag = [[0.0, 0.0], [1.0, 1.0], [3.0, -1.0], [4.0, 0.0]];
    assert_eq!(area::between(&zigzag, &[[0.0, 0.0], [4.0, 0.0]]), 2.0);
}

#[test]
fn two_kerfs_fold_a_straight_bone_into_a_bracket() {
    let bracket = curve(&[[0.0, 0.0], [0.0, 17.0], [40.0, 17.0], [40.0, 0.0]]);
    let bandeau = Bandeau::new(curve(&[[0.0, 0.0], [74.0, 0.0]]), bracket, 1.0);
    let bent = bandeau.bend(&KerfSettings::default()).unwrap();
    assert!((bent.area_by_kerfs[0] - 40.0 * 17.0).abs() < 1e-9 && bent.area < 1e-9);
    assert_eq!(bent.kerfs.len(), 2);
    for (kerf, at) in bent.kerfs.iter().zip([17.0, 57.0]) {
        assert!((kerf.at - at).abs() + (kerf.bend + 90.0).abs() + kerf.mismatch < 1e-9, "{kerf:?}");
    }
}

#[test]
fn two_segments_swap_where_the_ideal_has_them_the_other_way() {
    let deformed = curve(&[[0.0, 0.0], [8.0, 6.0], [16.0, 0.0], [36.0, 0.0]]);
    let ideal = curve(&[[0.0, 0.0], [20.0, 0.0], [28.0, 6.0], [36.0, 0.0]]);
    let settings = RearrangeSettings { cuts: Cuts::At(vec![20.0]), sites: 1, tolerance: 2.0 };
    let bandeau = of_one_length(deformed, ideal);
    let found = bandeau.rearrange(&settings).unwrap();
    assert_eq!(found.placed.iter().map(|placed| placed.segment).collect::<Vec<_>>(), [1, 0]);
    assert!(found.area < 1e-9 && (found.coverage - 100.0).abs() < 1e-9);
    let svg = bandeau.to_svg(&found, &bandeau.bend(&KerfSettings::default()).unwrap());
    assert!(svg.contains("2 of 2 segments cover 100%") && !svg.contains("NaN"));
}

#[test]
fn bad_curves_and_settings_are_refused() {
    let refusal = |points: &[PlanePoint]| Curve::new(points.into()).unwrap_err();
    assert_eq!(refusal(&[[1.0, 1.0]; 3]), BandeauError::TooShort);
    assert_eq!(refusal(&[[0.0, 0.0], [f64::NAN, 1.0]]), BandeauError::Coordinate(2));
    assert_eq!(refusal(&[[0.0, 0.0], [1.0, 0.0], [0.0, 1.0], [0.0, 0.0]]), BandeauError::Closed);
    let crossed = [[0.0, 0.0], [2.0, 2.0], [2.0, 0.0], [0.0, 2.0]];
    assert_eq!(refusal(&crossed), BandeauError::Crosses([2.0, 0.0]));

    let bandeau = of_one_length(arch(&[50.0; 2000]), arch(&[50.0; 9]));
    assert_eq!(bandeau.deformed.points().len(), 500);
    assert!(bandeau.bend(&KerfSettings { kerfs: 1, places: 0 }).is_err());
    let usual = RearrangeSettings::default;
    for settings in [
        RearrangeSettings { cuts: Cuts::Even(0), ..usual() },
        RearrangeSettings { cuts: Cuts::At(vec![900.0]), ..usual() },
        RearrangeSettings { cuts: Cuts::At(vec![f64::NAN]), ..usual() },
        RearrangeSettings { sites: 0, ..usual() },
        RearrangeSettings { tolerance: 0.0, ..usual() },
    ] {
        assert!(matches!(bandeau.rearrange(&settings), Err(BandeauError::Setting { .. })));
    }
}
