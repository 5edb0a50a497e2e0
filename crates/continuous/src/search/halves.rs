//! A symmetric design is changed on its right half, and then mirrored.

use calvaria_geometry::{Point, Vector};

use crate::mirror::{Mirror, centred, mirrored_motion};
use crate::{Cut, Design, Placement, Role};

/// What a region is to the right half.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Share {
    Right,
    Left,
    /// It lies across the midline, and is cut along it. Its even parts are on the right.
    Halved,
    /// It lies across the midline in one piece.
    Whole,
}

pub(super) struct Halves {
    mirror: Mirror,
    middles: Vec<Point>,
    pub shares: Vec<Share>,
}

impl Halves {
    /// Each region gives so many `pieces`.
    pub fn new(mirror: Mirror, middles: Vec<Point>, pieces: &[usize]) -> Self {
        let share = |region: usize| match mirror.region(region) {
            twin if twin == region && pieces[region] > 1 => Share::Halved,
            twin if twin == region => Share::Whole,
            twin if middles[region].x > middles[twin].x => Share::Right,
            _ => Share::Left,
        };
        Self { shares: (0..pieces.len()).map(share).collect(), mirror, middles }
    }

    pub fn twin(&self, region: usize) -> usize {
        self.mirror.region(region)
    }

    /// Whether [`Self::whole`] could have made this design.
    pub fn can_halve(&self, design: &Design) -> bool {
        let again = self.whole(&self.half(design));
        self.mirror.pairs_up(design)
            && again.cuts.len() == design.cuts.len()
            && again.placements.len() == design.placements.len()
    }

    pub fn half(&self, design: &Design) -> Design {
        let part = |region: usize, part: usize| match self.shares[region] {
            Share::Right | Share::Whole => Some(part),
            Share::Halved => part.is_multiple_of(2).then_some(part / 2),
            Share::Left => None,
        };
        let cuts = design.cuts.iter().enumerate().filter_map(|(index, cut)| {
            let is_kept = match self.shares[cut.region] {
                Share::Halved => design.cuts_of(cut.region).first() != Some(&index),
                Share::Whole => cut.role == Role::Trim && cut.normal[0] < 0.0,
                Share::Right | Share::Left => true,
            };
            Some(Cut { part: part(cut.region, cut.part).filter(|_| is_kept)?, ..*cut })
        });
        let placements = design.placements.iter().filter_map(|placement| {
            Some(Placement { part: part(placement.region, placement.part)?, ..*placement })
        });
        design.with(cuts.collect(), placements.collect())
    }

    pub fn whole(&self, half: &Design) -> Design {
        let parts = |region: usize, part: usize| match self.shares[region] {
            Share::Halved => [2 * part, 2 * part + 1],
            _ => [part; 2],
        };
        let halved = (0..self.shares.len()).filter(|&region| self.shares[region] == Share::Halved);
        let mut cuts: Vec<Cut> =
            halved.map(|region| Cut::new(region, 0, &Point::origin(), Vector::x())).collect();
        for cut in &half.cuts {
            let [right, left] = parts(cut.region, cut.part);
            cuts.extend([Cut { part: right, ..*cut }, self.mirror.image(cut, left)]);
        }
        let mut placements = Vec::new();
        for &Placement { region, part, motion } in &half.placements {
            let [right, left] = parts(region, part);
            if self.shares[region] == Share::Whole {
                let motion = centred(&motion, &self.middles[region]);
                placements.push(Placement::new(region, part, motion));
            } else {
                let twin = self.mirror.region(region);
                placements.push(Placement::new(region, right, motion));
                placements.push(Placement::new(twin, left, mirrored_motion(&motion)));
            }
        }
        half.with(cuts, placements)
    }
}
