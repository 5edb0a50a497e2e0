//! What stands on a vault and is not bone: the knot of a cap, a bun of hair, a shunt.

use calvaria_geometry::{Mesh, Motion};

use super::holes::place;
use super::quantile;
use crate::Finding;
use crate::dome::Dome;

/// Only what is this far outside the smooth dome is looked at.
const RAISED: f64 = 1.02;
/// A lump is compared with the ring that lies between these angles from it, in degrees.
const RING: [f64; 2] = [13.0, 18.0];
/// It must stand above this share of that ring. A ridge or a keel runs through the ring.
const ABOVE: f64 = 0.75;
/// The bosses of the most deformed skulls stand out by less than this. Near the rim, where half
/// of the ring is missing, so do a brow ridge and a bulging mastoid.
const LEAST_HEIGHT: f64 = 7.0;
const LEAST_AT_RIM: f64 = 10.0;

/// The tallest lump, given each radius over that of the smooth dome.
pub(super) fn tallest(dome: &Dome, ratios: &[f64], mesh: &Mesh, frame: &Motion) -> Option<Finding> {
    let [near, far] = RING.map(|degrees| degrees.to_radians().cos());
    let heights =
        (0..ratios.len()).filter(|&vertex| ratios[vertex] > RAISED).filter_map(|vertex| {
            let in_ring = |other: &usize| {
                (far..near).contains(&dome.directions[*other].dot(&dome.directions[vertex]))
            };
            let ring = (0..ratios.len()).filter(in_ring).map(|v| ratios[v]);
            let around = quantile(ring, ABOVE)?;
            let point = mesh.vertices()[vertex];
            let height = point.coords.norm() * (1.0 - around / ratios[vertex]);
            let at_rim = dome.directions[vertex].z < RING[0].to_radians().sin();
            (height > if at_rim { LEAST_AT_RIM } else { LEAST_HEIGHT }).then_some((point, height))
        });
    let (top, height) = heights.max_by(|a, b| a.1.total_cmp(&b.1))?;
    Some(Finding::Lump { top: frame * top, height, place: place(&top.coords, mesh) })
}
