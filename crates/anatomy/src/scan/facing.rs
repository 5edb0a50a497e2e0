//! Whether the shape of a bare vault agrees that it faces along y. It never proves the opposite:
//! a skull with a fused sagittal suture can look just like a normal one turned round.

use crate::outline::Outline;
use crate::vault::extent;
use crate::{Finding, Vault};

/// The least [`frontness`] that confirms the front. Long skulls need more, for each point of
/// cephalic index under `LONG`, because their crown and their breadth move forward.
const CONFIRMED: f64 = 3.0;
const LONG: f64 = 75.0;
const MORE_IF_LONG: f64 = 0.4;
const LEAST_TURN: i32 = 10;

pub(super) fn of_bare(vault: &Vault) -> Option<Finding> {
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

    let needed = CONFIRMED + MORE_IF_LONG * (LONG - 100.0 * size.x / size.y).max(0.0);
    (frontness(vault) < needed).then_some(Finding::FrontUnknown)
}

/// For a vault whose front is given, but loosely.
pub(super) fn looks_reversed(vault: &Vault) -> Option<Finding> {
    (frontness(vault) < -CONFIRMED).then_some(Finding::FrontUnknown)
}

/// Three signs, in percent, that each change sign when the vault is turned round: the crown is
/// behind the middle, the top is broader behind, and the occiput curves under more than the brow.
fn frontness(vault: &Vault) -> f64 {
    let size = extent(vault.mesh());
    let [rim, low, top] = [0.0, 0.2, 0.85].map(|share| Outline::of(vault.mesh(), share * size.z));
    let reach = |section: &Outline, degrees: f64| {
        section.reach(section.centroid(), (90.0 + degrees).to_radians())
    };
    let middle = |section: &Outline| {
        section.centroid().y + (reach(section, 0.0) - reach(section, 180.0)) / 2.0
    };
    let breadth = |degrees: f64| reach(&top, degrees) + reach(&top, -degrees);
    let crown = (rim.centroid().y - top.centroid().y) / size.y;
    let undercut = 2.0 * (middle(&rim) - middle(&low)) / size.y;
    100.0 * (crown + 0.5 * (breadth(135.0) / breadth(45.0)).ln() + 2.0 * undercut)
}
