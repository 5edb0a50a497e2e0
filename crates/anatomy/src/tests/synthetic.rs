//! The synthetic skulls against published figures.

use nalgebra::Vector2;
use strum::VariantArray;

use super::*;
use crate::outline::Outline;

fn vault(condition: Condition) -> Vault {
    Synthetic::new(condition).vault()
}

/// The angle at the front of the bandeau between the points over the supraorbital notches,
/// taken to be 22 mm to each side.
fn interfrontal_angle(vault: &Vault) -> f64 {
    let section = Outline::of(vault.mesh(), 10.0);
    let front = |x: f64| Vector2::new(x, section.reach(Vector2::new(x, 0.0), PI / 2.0));
    (front(-22.0) - front(0.0)).angle(&(front(22.0) - front(0.0))).to_degrees()
}

/// How far the middle of the rim turns left between halfway and seven eighths of the way back.
fn posterior_deviation(vault: &Vault) -> f64 {
    let rim = Outline::of(vault.mesh(), 0.0);
    let middle = |y: f64| {
        let from = Vector2::new(0.0, y);
        (rim.reach(from, 0.0) - rim.reach(from, PI)) / 2.0
    };
    let depth = 0.375 * vault.measurements().length;
    (middle(0.0) - middle(-depth)).atan2(depth).to_degrees()
}

/// How much further out the right is than the left, at an angle from the front.
fn lopsidedness(vault: &Vault, degrees: f64) -> f64 {
    let section = Outline::of(vault.mesh(), 30.0);
    let reach = |angle: f64| section.reach(Vector2::zeros(), (90.0 - angle).to_radians());
    reach(degrees) - reach(-degrees)
}

#[test]
fn the_published_figures_hold() {
    let [normal, sagittal, metopic, unicoronal, bicoronal, lambdoid] =
        std::array::from_fn(|index| vault(Condition::VARIANTS[index]));
    let angles =
        [interfrontal_angle(&normal), interfrontal_angle(&metopic), posterior_deviation(&lambdoid)];
    assert!(
        (0..3).all(|i| (angles[i] - [145.0, 118.0, 5.9][i]).abs() < [2.0, 1.0, 0.3][i]),
        "{angles:?}"
    );

    assert_near(posterior_deviation(&normal), 0.0, 0.1);
    assert_near(normal.measurements().cephalic_index, 82.0, 0.3);
    assert_near(sagittal.measurements().cephalic_index, 66.8, 0.3);

    assert!(lopsidedness(&unicoronal, 30.0) > 8.0 && lopsidedness(&lambdoid, 145.0) > 6.0);
    let [short, usual] = [&bicoronal, &normal].map(Vault::measurements);
    assert!(short.length < 0.92 * usual.length && short.height > 1.08 * usual.height);
}

#[test]
fn the_published_figures_hold_by_age_and_sex() {
    for (who, cephalic_index, millilitres) in [
        ("age=3.6,sex=male", 83.4, 658.0),
        ("age=3.6,sex=female", 82.4, 593.0),
        ("age=6,sex=male", 82.8, 761.0),
        ("age=9.6,sex=female", 81.6, 782.0),
        ("age=12,sex=male", 82.2, 914.0),
        ("age=18,sex=female", 81.0, 915.0),
        ("age=24,sex=male", 81.5, 1072.0),
        // Between the rows, between the sexes, and at nine months.
        ("age=15,sex=male", 82.0, 960.0),
        ("age=12", 81.8, 871.5),
        ("sex=female", 81.7, 766.0),
    ] {
        let found = format!("normal,{who}").parse::<Synthetic>().unwrap().vault().measurements();
        assert_near(found.cephalic_index, cephalic_index, 0.1);
        assert_near(found.volume / 1000.0, millilitres, 0.005 * millilitres);
    }
}

#[test]
fn every_skull_is_an_infants_vault_that_raises_no_warning() {
    for &condition in Condition::VARIANTS {
        for (severity, seed) in [(1.0, 0), (0.5, 1), (1.0, 2), (2.0, 3)] {
            let skull = Synthetic { severity, seed, ..Synthetic::new(condition) };
            let (vault, mut findings) =
                find(&skull.mesh()).unwrap_or_else(|e| panic!("{skull}: {e}"));
            // The worst skulls have their crown at the front, as a reversed normal one has.
            findings.retain(|finding| severity < 2.0 || *finding != Finding::FrontUnknown);
            assert!(matches!(findings[..], [Finding::BaseFromRim(_)]), "{skull}: {findings:?}");
            assert_near(vault.measurements().volume / 1000.0, 800.0, 110.0);
        }
    }
}

#[test]
fn neither_a_keel_nor_a_mastoid_moves_the_base_plane() {
    for (condition, severity, seed) in
        [(Condition::Metopic, 2.0, 32), (Condition::Lambdoid, 1.7, 88)]
    {
        let (vault, findings) =
            find(&Synthetic { severity, seed, ..Synthetic::new(condition) }.mesh()).unwrap();
        assert!(matches!(findings[..], [Finding::BaseFromRim(_)]), "{findings:?}");
        assert_near(vault.to_patient().translation.z, 0.0, 0.1);
    }
}

#[test]
fn severity_grows_from_normal_and_seeds_differ() {
    let mesh = |condition, severity, seed| {
        Synthetic { severity, seed, ..Synthetic::new(condition) }.mesh()
    };
    let normal = mesh(Condition::Normal, 1.0, 7);
    let distance = |other: Mesh| -> f64 {
        normal.vertices().iter().zip(other.vertices()).map(|(a, b)| (a - b).norm()).sum()
    };
    for &condition in &Condition::VARIANTS[1..] {
        let [none, half, full] =
            [0.0, 0.5, 1.0].map(|severity| distance(mesh(condition, severity, 7)));
        assert!(none == 0.0 && half > 1000.0 && full > 1.5 * half, "{condition}");
    }
    assert!(distance(mesh(Condition::Normal, 1.0, 8)) > 1000.0);
}

#[test]
fn names_are_read_loosely_and_written_one_way() {
    let written = |text: &str| text.parse::<Synthetic>().map(|skull| skull.to_string());
    assert_eq!(written("Metopic, seed=3, severity=0.50").unwrap(), "metopic,severity=0.5,seed=3");
    assert_eq!(written("normal,severity=1").unwrap(), "normal");
    assert_eq!(written("normal, Sex=Girl, age=6.0").unwrap(), "normal,age=6,sex=female");
    for bad in [
        "normal,age=0.5",
        "normal,age=25",
        "normal,age=nan",
        "normal,sex=",
        "sagital",
        "",
        "normal,severity=3",
        "normal,severity=nan",
        "normal,severity=0,5",
        "normal,sed=1",
    ] {
        assert!(written(bad).is_err(), "{bad}");
    }
}
