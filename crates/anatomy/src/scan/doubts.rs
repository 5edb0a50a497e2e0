//! Signs that a head without landmarks does not face along y.

use calvaria_geometry::Vector;

use crate::outline::Outline;
use crate::vault::extent;
use crate::{Finding, Vault};

/// A skull's rim is lower at the back. One that leans the other way by this sine is suspect.
const LEANING: f64 = 0.17;
/// The forehead is rarely this much broader than the back of the head.
const FRONT_HEAVY: f64 = 1.04;
const LEAST_TURN: i32 = 10;

pub(super) fn about_facing(vault: &Vault) -> Option<Finding> {
    let size = extent(vault.mesh());
    if size.x > 1.1 * size.y {
        return Some(Finding::Turned(90.0));
    }
    let sections = [0.1, 0.3, 0.5].map(|share| Outline::of(vault.mesh(), share * size.z));
    // Each section's radius at each degree from the front.
    let radii = sections.map(|section| {
        let middle = section.centroid();
        let reach = |degrees: i32| section.reach(middle, f64::from(90 + degrees).to_radians());
        (0..360).map(reach).collect::<Vec<f64>>()
    });
    let radius = |degrees: i32| radii.iter().map(move |r| r[degrees.rem_euclid(360) as usize]);

    let asymmetry = |turn: i32| {
        let pairs = (0..180).flat_map(|angle| radius(turn + angle).zip(radius(turn - angle)));
        (pairs.map(|(a, b)| (a - b).powi(2)).sum::<f64>() / (180 * radii.len()) as f64).sqrt()
    };
    let errors = (-89..=90).map(|turn| (turn, asymmetry(turn)));
    let (turn, least) = errors.min_by(|a, b| a.1.total_cmp(&b.1))?;
    // A lopsided head is asymmetric about every plane, a turned one only about the wrong ones.
    if turn.abs() >= LEAST_TURN && asymmetry(0) > 1.0 + 4.0 * least {
        return Some(Finding::Turned(f64::from(turn.abs())));
    }

    let breadth = |angle: i32| radius(angle).chain(radius(-angle)).sum::<f64>();
    let lean = (vault.to_patient() * Vector::z()).y;
    let front_heavy = breadth(45) > FRONT_HEAVY * breadth(135);
    (lean > LEANING || (lean > -LEANING && front_heavy)).then_some(Finding::FacesBackwards)
}
