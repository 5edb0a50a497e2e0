//! The best kerfs with no rearrangement, by dynamic programming.
//!
//! A kerf at some share of the bone's length is clamped to the same share of the ideal's. The
//! area of the rigid piece between two kerfs then depends on those two alone, and the best kerfs
//! are a shortest path with a limited number of steps.

use crate::bandeau::error::count_within;
use crate::bandeau::strip::wrapped;
use crate::bandeau::{Bandeau, BandeauError, BandeauPiece};
use crate::geometry::convex::distance;

/// The corners of a curve with at most this many are also places for a kerf.
const FEW_CORNERS: usize = 50;

/// What to look for. Start from [`KerfSettings::default`].
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct KerfSettings {
    /// The most kerfs to make: k.
    pub kerfs: usize,
    /// How many evenly spaced places to choose from.
    pub places: usize,
}

impl Default for KerfSettings {
    fn default() -> Self {
        Self { kerfs: 4, places: 99 }
    }
}

/// A place where the bone is scored and bent.
#[derive(Clone, Copy, Debug, PartialEq, serde::Serialize)]
pub struct Kerf {
    /// The length along the deformed curve.
    pub at: f64,
    /// The angle by which the next piece turns against the one before, anticlockwise, in degrees.
    pub bend: f64,
    /// The distance between those pieces' ends, whose chords need not match the ideal's.
    pub mismatch: f64,
}

/// The best way to bend the bandeau.
#[derive(Clone, Debug, PartialEq, serde::Serialize)]
pub struct Bending {
    /// The area between the bent bandeau and the ideal.
    pub area: f64,
    /// The kerfs, in order; fewer than allowed if more would not help.
    pub kerfs: Vec<Kerf>,
    /// The pieces between them.
    pub pieces: Vec<BandeauPiece>,
    /// The least area with at most 0, 1, ..., k kerfs.
    pub area_by_kerfs: Vec<f64>,
}

impl Bandeau {
    /// The places for a kerf and both ends, as shares of the length, rising.
    pub(crate) fn shares(&self, places: usize) -> Vec<f64> {
        let mut shares: Vec<_> = (0..=places + 1).map(|n| n as f64 / (places + 1) as f64).collect();
        for corners in [&self.deformed, &self.ideal].map(|curve| curve.corner_shares()) {
            if corners.len() <= FEW_CORNERS {
                shares.extend(corners);
            }
        }
        shares.sort_by(f64::total_cmp);
        shares.dedup_by(|later, earlier| *later - *earlier < 1e-12);
        shares
    }

    pub(crate) fn clamp(&self, shares: [f64; 2]) -> BandeauPiece {
        let along = |length: f64| shares.map(|share| share * length);
        self.lay(along(self.deformed.length()), along(self.ideal.length()))
    }

    /// The kerfs that leave the least area between the curves.
    pub fn bend(&self, settings: &KerfSettings) -> Result<Bending, BandeauError> {
        count_within("the number of places", settings.places, [1, 1000])?;
        count_within("the number of kerfs", settings.kerfs, [0, 1000])?;
        let shares = self.shares(settings.places);
        let ending_at =
            |j: usize| (0..j).map(|i| self.clamp([shares[i], shares[j]]).area).collect();
        let areas: Vec<Vec<f64>> = (0..shares.len()).map(ending_at).collect();
        // A kerf that gains less than rounding is not made.
        let worthwhile = 1e-12 * self.ideal.length().powi(2);

        // After round c, least[j] is the least area up to place j with at most c kerfs before it,
        // and last[c][j] is the last of them, or 0.
        let mut least: Vec<_> = areas.iter().map(|to| to.first().copied().unwrap_or(0.0)).collect();
        let mut last = vec![vec![0; shares.len()]];
        let end = shares.len() - 1;
        let mut area_by_kerfs = vec![least[end]];
        for round in 1..=settings.kerfs {
            let (before, mut choice) = (least.clone(), last[round - 1].clone());
            for (j, to) in areas.iter().enumerate() {
                let through = (1..j).map(|i| (before[i] + to[i], i));
                if let Some(best) = through.min_by(|a, b| a.0.total_cmp(&b.0))
                    && best.0 < before[j] - worthwhile
                {
                    (least[j], choice[j]) = best;
                }
            }
            last.push(choice);
            area_by_kerfs.push(least[end]);
        }

        let (mut pieces, mut j) = (Vec::new(), end);
        for choice in last.iter().rev() {
            if j > 0 {
                pieces.insert(0, self.clamp([shares[choice[j]], shares[j]]));
                j = choice[j];
            }
        }
        let kerf = |pair: &[BandeauPiece]| Kerf {
            at: pair[1].from[0],
            bend: wrapped(pair[1].turn - pair[0].turn),
            mismatch: distance(pair[0].points[pair[0].points.len() - 1], pair[1].points[0]),
        };
        Ok(Bending {
            area: pieces.iter().map(|piece| piece.area).sum(),
            kerfs: pieces.windows(2).map(kerf).collect(),
            pieces,
            area_by_kerfs,
        })
    }
}
