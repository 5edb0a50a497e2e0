//! Rearranging pre-cut segments, by Drygala's reduction to throughput maximisation (§3.1.2):
//! a segment is an activity, and each place for it on the ideal is an interval of width 1.

use crate::bandeau::error::count_within;
use crate::bandeau::{Bandeau, BandeauError, BandeauPiece};
use crate::{Instance, Problem, Settings, Shape, schedule};

const MOST_SEGMENTS: usize = 100;

/// Where the bandeau has been cut.
#[derive(Clone, Debug, PartialEq)]
pub enum Cuts {
    /// Into this many segments of one length.
    Even(usize),
    /// At these lengths along it.
    At(Vec<f64>),
}

/// What to rearrange. Start from [`RearrangeSettings::default`].
#[derive(Clone, Debug, PartialEq)]
pub struct RearrangeSettings {
    /// The segments.
    pub cuts: Cuts,
    /// How many evenly spaced points of the ideal a segment may begin at.
    pub sites: usize,
    /// The mean distance from the ideal at which a placed segment earns nothing.
    pub tolerance: f64,
}

impl Default for RearrangeSettings {
    fn default() -> Self {
        Self { cuts: Cuts::Even(6), sites: 200, tolerance: 2.0 }
    }
}

/// A segment in its new place.
#[derive(Clone, Debug, PartialEq, serde::Serialize)]
pub struct Placed {
    /// Which segment, counted from 0 along the deformed curve.
    pub segment: usize,
    /// Its length, less its area over the tolerance.
    pub profit: f64,
    /// Where it lies.
    #[serde(flatten)]
    pub piece: BandeauPiece,
}

/// Segments laid on the ideal without overlap.
#[derive(Clone, Debug, PartialEq, serde::Serialize)]
pub struct Rearrangement {
    /// The sum of the placed segments' profits.
    pub profit: f64,
    /// The profit is at least this share of the best over the same places.
    pub ratio: f64,
    /// No choice among those places earns more.
    pub upper_bound: f64,
    /// The percentage of the ideal's length that is covered.
    pub coverage: f64,
    /// The area between the placed segments and the ideal.
    pub area: f64,
    /// Where each segment begins and ends along the deformed curve.
    pub segments: Vec<[f64; 2]>,
    /// The placed segments, in order along the ideal.
    pub placed: Vec<Placed>,
}

impl Cuts {
    /// The cuts and both ends, rising.
    fn ends(&self, length: f64) -> Result<Vec<f64>, BandeauError> {
        let mut ends: Vec<_> = match self {
            &Self::Even(count) => {
                count_within("the number of segments", count, [1, MOST_SEGMENTS])?;
                (1..count).map(|n| length * n as f64 / count as f64).collect()
            }
            Self::At(cuts) => cuts.clone(),
        };
        count_within("the number of cuts", ends.len(), [0, MOST_SEGMENTS - 1])?;
        if let Some(&value) = ends.iter().find(|&&cut| !(cut > 0.0 && cut < length)) {
            let wanted = format!("a length along the bandeau, between 0 and {length:.1} mm");
            return Err(BandeauError::Setting { name: "a cut", value, wanted });
        }
        ends.extend([0.0, length]);
        ends.sort_by(f64::total_cmp);
        ends.dedup();
        Ok(ends)
    }
}

/// The scheduling problem, and where on the ideal each of its instances begins.
pub(crate) struct Reduction {
    pub(crate) problem: Problem,
    segments: Vec<[f64; 2]>,
    starts: Vec<Vec<f64>>,
}

impl Bandeau {
    fn place(&self, segment: usize, from: [f64; 2], start: f64, tolerance: f64) -> Placed {
        let length = from[1] - from[0];
        let piece = self.lay(from, [start, start + length]);
        Placed { segment, profit: length - (piece.area / tolerance).min(length), piece }
    }

    pub(crate) fn reduce(&self, settings: &RearrangeSettings) -> Result<Reduction, BandeauError> {
        let &RearrangeSettings { ref cuts, sites, tolerance } = settings;
        count_within("the number of sites", sites, [1, 10_000])?;
        if !(tolerance > 0.0 && tolerance.is_finite()) {
            let wanted = "a distance above 0".into();
            return Err(BandeauError::Setting { name: "the tolerance", value: tolerance, wanted });
        }
        let (ends, room) = (cuts.ends(self.deformed.length())?, self.ideal.length());
        let segments: Vec<_> = ends.windows(2).map(|pair| [pair[0], pair[1]]).collect();
        // In whole steps, so that rounding cannot make neighbours that touch overlap.
        let steps = |arc: f64| (arc / room * f64::from(1 << 30)).round();
        let (mut activities, mut starts) = (Vec::new(), Vec::new());
        for (segment, &from) in segments.iter().enumerate() {
            let length = from[1] - from[0];
            // Starting or ending at a cut lets segments stay in place or swap with no gap.
            let flush = ends.iter().chain([&room]).flat_map(|&end| [end, end - length]);
            let mut own: Vec<_> =
                (0..sites).map(|n| room * n as f64 / sites as f64).chain(flush).collect();
            own.retain(|&start| steps(start) >= 0.0 && steps(start + length) <= steps(room));
            own.sort_by(f64::total_cmp);
            own.dedup_by_key(|start| steps(*start));
            let instance = |&start: &f64| {
                let interval = Shape::Interval([start, start + length].map(steps));
                Instance::new(interval, self.place(segment, from, start, tolerance).profit)
            };
            activities.push(own.iter().map(instance).collect());
            starts.push(own);
        }
        Ok(Reduction { problem: Problem::new(activities)?, segments, starts })
    }

    /// Places the segments by local ratio, for at least half the best profit.
    pub fn rearrange(&self, settings: &RearrangeSettings) -> Result<Rearrangement, BandeauError> {
        let Reduction { problem, segments, starts } = self.reduce(settings)?;
        let answer = schedule(&problem, &Settings::default())?;
        let placed = answer.chosen.iter().map(|id| {
            let start = starts[id.activity][id.instance];
            self.place(id.activity, segments[id.activity], start, settings.tolerance)
        });
        let mut placed: Vec<_> = placed.collect();
        placed.sort_by(|a, b| a.piece.onto[0].total_cmp(&b.piece.onto[0]));
        let sum =
            |of: fn(&BandeauPiece) -> f64| placed.iter().fold(0.0, |sum, p| sum + of(&p.piece));
        Ok(Rearrangement {
            profit: answer.profit,
            ratio: answer.ratio,
            upper_bound: answer.upper_bound,
            coverage: 100.0 * sum(|piece| piece.onto[1] - piece.onto[0]) / self.ideal.length(),
            area: sum(|piece| piece.area),
            segments,
            placed,
        })
    }
}
