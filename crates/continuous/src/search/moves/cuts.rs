//! Random cuts, and undoing them.

use calvaria_geometry::{Motion, Point, Vector};
use fastrand::Rng;

use super::{Moves, POINT_AREA, direction, mean};
use crate::{Bend, Cut, Design, Placement};

/// A part that may be cut next.
struct Part {
    placement: Placement,
    points: Vec<Point>,
    priority: f64,
}

impl Moves {
    /// Undoes random cuts until there are no more pieces than allowed. Failing that, it leaves pieces out.
    pub(super) fn keep_pieces(&self, design: &mut Design, random: &mut Rng) {
        let Some(most) = self.most_pieces else { return };
        let count = |design: &Design| {
            self.halves
                .as_ref()
                .map_or(design.placements.len(), |halves| halves.whole(design).placements.len())
        };
        while count(design) > most {
            let regions = design.cuts.iter().filter(|cut| cut.role.is_cut()).map(|cut| cut.region);
            match random.choice(Vec::from_iter(regions)) {
                Some(region) => {
                    self.uncut(design, region, design.cuts_of(region).len() - 1, random)
                }
                None => drop(design.placements.remove(random.usize(..design.placements.len()))),
            }
        }
    }

    /// Whether a bend is of this region or, in a symmetric design, of its twin.
    pub(super) fn goes_with(&self, bend: &Bend, region: usize) -> bool {
        bend.region == region
            || self.halves.as_ref().is_some_and(|halves| bend.region == halves.twin(region))
    }

    /// Undoes all but the first `kept` cuts of a region, and draws new ones. Where pieces are limited,
    /// more of them here will cost one elsewhere, so half the time there are no more.
    pub(super) fn recut(&self, design: &mut Design, region: usize, kept: usize, random: &mut Rng) {
        let keeps_count = self.most_pieces.is_some() && random.bool();
        let pieces =
            if keeps_count { design.cuts_of(region).len() + 1 } else { self.pieces[region] };
        self.uncut(design, region, kept, random);
        self.cut_up(design, region, pieces, random);
    }

    /// Undoes all but the first `kept` cuts of a region. Parts that were left out come back, and trims
    /// and bends are dropped.
    fn uncut(&self, design: &mut Design, region: usize, kept: usize, random: &mut Rng) {
        design.bends.retain(|bend| !self.goes_with(bend, region));
        design.cuts.retain(|cut| cut.region != region || cut.role.is_cut());
        for part in 0..=design.cuts_of(region).len() {
            if design.piece_of(region, part).is_none() {
                design.placements.push(Placement::new(region, part, Motion::identity()));
            }
        }
        for (made, cut) in design.cuts_of(region).into_iter().enumerate().skip(kept).rev() {
            let halves = [design.cuts.remove(cut).part, made + 1];
            let is = |part: usize| move |p: &Placement| p.region == region && p.part == part;
            // The joined part lies as either half did.
            let dropped = halves[random.usize(..2)];
            design.placements.retain(|placement| !is(dropped)(placement));
            for joined in design.placements.iter_mut().filter(|p| is(halves[1])(p)) {
                joined.part = halves[0];
            }
        }
    }

    /// Cuts until a region has so many pieces. Each cut is square to the bone, and passes between
    /// the middle of a part and a random point of it. Large parts are likelier to be cut.
    pub(super) fn cut_up(
        &self,
        design: &mut Design,
        region: usize,
        pieces: usize,
        random: &mut Rng,
    ) {
        let points = &self.points[region];
        for new in design.cuts_of(region).len() + 1..pieces {
            let parts = design.placements.iter().filter(|placement| placement.region == region);
            let parts = parts.map(|&placement| {
                let points = design.within(region, placement.part, points);
                Part { priority: points.len() as f64 * (0.5 + random.f64()), placement, points }
            });
            let chosen = parts.max_by(|a, b| a.priority.total_cmp(&b.priority));
            let Some(Part { placement, points, .. }) = chosen else { return };
            let middle = mean(&points);
            let through = random.choice(&points).map_or(middle, |point| middle.lerp(point, 0.5));
            let normal = (through - self.centre).cross(&direction(random));
            let right = points.iter().filter(|point| point.x > 0.0).count();
            let straddles =
                right.min(points.len() - right) as f64 * POINT_AREA > self.tuning.mean_piece;
            design.cuts.push(match straddles && random.f64() < self.tuning.midline {
                true => Cut::new(region, placement.part, &Point::origin(), Vector::x()),
                false => Cut::new(region, placement.part, &through, normal),
            });
            design.placements.push(Placement { part: new, ..placement });
        }
    }
}
