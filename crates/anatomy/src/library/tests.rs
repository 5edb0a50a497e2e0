use std::sync::LazyLock;

use calvaria_geometry::{Bvh, Mesh, Vector};
use nalgebra::DVector;
use strum::VariantArray;

use super::components::{Components, mode_count};
use super::nearest::{NORMAL, least_squares_within};
use super::shape::Radii;
use super::*;
use crate::{Condition, SINUS_WIDTH, Scaling, Synthetic, Vault};

fn synthetic(name: &str) -> Synthetic {
    name.parse().unwrap()
}

/// A synthetic mesh is a dome on the base plane already, which saves finding its vault.
fn shape(name: &str) -> HeadShape {
    HeadShape::of_dome(&synthetic(name).mesh())
}

static NORMALS: LazyLock<Vec<HeadShape>> =
    LazyLock::new(|| (1..=50).map(|seed| shape(&format!("normal,seed={seed}"))).collect());

fn normals(count: usize) -> Vec<&'static HeadShape> {
    NORMALS[..count].iter().collect()
}

fn library(count: usize) -> Library {
    Library::of(&normals(count)).unwrap()
}

fn mean_distance(from: &Mesh, to: &Vault) -> f64 {
    let surface = Bvh::new(to.mesh());
    let distances = from.vertices().iter().map(|point| surface.closest(point).unwrap().distance);
    distances.sum::<f64>() / from.vertices().len() as f64
}

#[test]
fn leaving_a_head_out_scores_it_as_a_library_of_the_others_does() {
    for (count, tolerance) in [(10, 1e-6), (25, 1e-6), (50, 1e-3)] {
        let all: Vec<&Radii> = NORMALS[..count].iter().map(|shape| &shape.radii).collect();
        let components = Components::of(&all);
        let modes = mode_count(count);
        for head in (0..count).step_by(4) {
            let mut others = all.clone();
            others.remove(head);
            let slow = Components::of(&others);
            let ratio = components.score_left_out(head, modes) / slow.score(all[head], modes);
            assert!((ratio - 1.0).abs() < tolerance, "head {head} of {count}: {ratio}");
        }
    }
}

#[test]
fn new_normal_heads_score_as_the_librarys_own_do() {
    let library = library(30);
    let own = library.own_scores().unwrap();
    let is_high = |shape: &&HeadShape| library.score(shape).unwrap() > own.median;
    let high = NORMALS[30..].iter().filter(is_high).count();
    assert!((5..=15).contains(&high), "{high} of 20");
    assert_eq!(library.heads_below(own.median), 15);
}

#[test]
fn the_score_rises_with_the_severity_of_every_kind() {
    let library = library(30);
    for condition in &Condition::VARIANTS[1..] {
        let scores = [0.0, 0.5, 1.0].map(|severity| {
            library.score(&shape(&format!("{condition},severity={severity},seed=77"))).unwrap()
        });
        assert!(scores.is_sorted(), "{condition}: {scores:?}");
        assert_eq!(library.heads_below(scores[1]), 30, "{condition}");
    }
}

#[test]
fn neither_size_nor_a_shift_along_the_midline_changes_the_score() {
    let library = library(20);
    let mesh = synthetic("metopic,seed=77").mesh();
    let score = |mesh: &Mesh| library.score(&HeadShape::of_dome(mesh)).unwrap();
    let changed = mesh.mapped(|point| point * 1.3 + Vector::y() * 9.0);
    assert!((score(&changed) / score(&mesh) - 1.0).abs() < 0.01);
}

#[test]
fn the_mean_of_one_head_is_its_vault_and_too_few_give_no_score() {
    let vault = synthetic("unicoronal,age=20").vault();
    let alone = Library::of(&[&HeadShape::of(&vault)]).unwrap();
    assert!(mean_distance(alone.mean().mesh(), &vault) < 0.06);
    assert!(library(9).score(&NORMALS[40]).is_none());
    assert!(library(10).score(&NORMALS[40]).is_some());
    assert!(alone.is_sound() && library(10).is_sound() && Library::of(&[]).is_none());
}

#[test]
fn equal_heads_give_a_finite_score() {
    let library = Library::of(&[&NORMALS[0]; 12]).unwrap();
    assert!(library.is_sound());
    assert!(library.score(&NORMALS[0]).unwrap() < 0.1);
    assert!((1.0..1000.0).contains(&library.score(&NORMALS[1]).unwrap()));
}

#[test]
fn a_departure_shows_the_forehead_that_is_set_back() {
    let departure = library(20).departure(&shape("unicoronal"));
    let at = |pick: fn(f64, f64) -> f64| {
        let extreme = departure.millimetres.iter().copied().reduce(pick).unwrap();
        let vertex = departure.millimetres.iter().position(|&value| value == extreme).unwrap();
        departure.surface.vertices()[vertex]
    };
    let hollow = at(f64::min);
    assert!(hollow.x < -10.0 && hollow.y > 40.0, "{hollow}");
    assert!(at(f64::max).x > 10.0);
}

#[test]
fn deformed_heads_are_far_though_they_are_alike() {
    let odd = [61, 62, 63, 64].map(|seed| shape(&format!("metopic,severity=0.7,seed={seed}")));
    let giant = HeadShape::of_dome(&synthetic("normal").mesh().mapped(|point| point * 1.5));
    let far = |shapes: Vec<&HeadShape>| {
        let outliers = Outlier::among(&shapes);
        Vec::from_iter((0..shapes.len()).filter(|&head| outliers[head].is_some()))
    };
    assert_eq!(far([normals(24), odd.iter().collect()].concat()), [24, 25, 26, 27]);
    assert_eq!(far([normals(4), vec![&shape("sagittal"), &giant]].concat()), [4, 5]);
    assert_eq!(far(normals(50)), [0; 0]);
}

#[test]
fn the_nearest_shape_is_nearer_than_the_mean_and_still_normal() {
    let library = library(30);
    for name in ["normal,seed=77", "sagittal,seed=78"] {
        let skull = synthetic(name).vault();
        let place = |vault: &Vault| vault.scaled(Scaling::Volume.factor(vault, &skull));
        let strip = skull.regions(SINUS_WIDTH).unwrap().strip;
        let whole = place(&library.nearest(&skull, skull.mesh(), place));
        let by_strip = place(&library.nearest(&skull, &strip, place));
        let mean = place(&library.mean());
        assert!(mean_distance(skull.mesh(), &whole) < mean_distance(skull.mesh(), &mean), "{name}");
        assert!(mean_distance(&strip, &by_strip) < mean_distance(&strip, &mean), "{name}");
        assert!(mean_distance(by_strip.mesh(), &whole) > 0.02, "{name}");
        for nearest in [whole, by_strip] {
            assert!(library.score(&HeadShape::of(&nearest)).unwrap() < 1.1 * NORMAL, "{name}");
        }
    }
}

#[test]
fn no_weights_within_the_limit_fit_better() {
    let mut random = fastrand::Rng::with_seed(1);
    let mut vector = |length| DVector::from_fn(length, |_, _| random.f64() - 0.5);
    for size in [0.1, 1.0, 30.0] {
        let columns = [vector(8), vector(8), DVector::zeros(8)];
        let target = vector(8) * size;
        let misfit = |weights: &DVector<f64>| {
            let sum: DVector<f64> = columns.iter().zip(weights).map(|(c, &w)| c * w).sum();
            (sum - &target).norm()
        };
        let best = least_squares_within(1.0, &columns, &target);
        assert!(best.norm() < 1.0 + 1e-9);
        for _ in 0..1000 {
            let other = (&best + vector(3) * 0.2).cap_magnitude(1.0);
            assert!(misfit(&best) <= misfit(&other) + 1e-9);
        }
    }
}
