//! Random straight trims.

use calvaria_geometry::Point;
use fastrand::Rng;

use super::{Moves, direction, mean};
use crate::design::MOST_SIDES;
use crate::{Cut, Design, Placement, Role};

impl Moves {
    /// Drops random trims until no more than `most` are left.
    pub(super) fn keep_trims(&self, design: &mut Design, most: usize, random: &mut Rng) {
        for _ in most..trims(design).len() {
            if let Some(trim) = random.choice(trims(design)) {
                design.cuts.remove(trim);
            }
        }
    }

    /// It is square to the bone, and takes an end or a side off a piece.
    pub(super) fn add_trim(&self, design: &mut Design, random: &mut Rng) -> Option<()> {
        // A piece across the midline gets each trim twice.
        let most = if self.halves.is_some() { MOST_SIDES / 2 } else { MOST_SIDES };
        let has_room = |at: &&Placement| {
            Some(at.region) != self.bandeau && design.sides(at.region, at.part).len() < most
        };
        let placement =
            *random.choice(Vec::from_iter(design.placements.iter().filter(has_room)))?;
        let mut points = self.points_of(design, &placement);
        let inward = (mean(&points) - self.centre).cross(&direction(random));
        let bearing = |point: &Point| inward.dot(&(point - self.centre).normalize());
        points.sort_by(|a, b| bearing(a).total_cmp(&bearing(b)));
        let through = points
            .get((points.len() as f64 * self.tuning.offcut * (0.5 + random.f64())) as usize)?;
        let up = (through - self.centre).normalize();
        let cut =
            Cut::new(placement.region, placement.part, through, inward - up * up.dot(&inward));
        design.cuts.extend(cut.plane().map(|_| Cut { role: Role::Trim, ..cut }));
        Some(())
    }
}

/// The indices of a design's trims.
pub(super) fn trims(design: &Design) -> Vec<usize> {
    (0..design.cuts.len()).filter(|&cut| design.cuts[cut].role == Role::Trim).collect()
}
