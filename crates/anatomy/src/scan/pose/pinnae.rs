//! Finds each pinna as a whole: the patch on the side of a head that is ridged from front to back.
//!
//! The top of a pinna misleads if the ear is flat, small or large. Its middle stays level with
//! the tragion.

use std::ops::RangeInclusive;

use calvaria_geometry::{Motion, Point, Ray, Vector};

use super::cranium::Ball;
use super::ears::SIDES;
use crate::scan::{Scan, quantile};

/// In radii: the ears are seen from this far under the middle of the cranium, and so less aslant.
const LOWERED: f64 = 0.2;
/// Each side is sampled on a square grid: degrees between cells, and those of the first cell up
/// and to the front.
const CELLS: i32 = 56;
const STEP: f64 = 2.0;
const TOP: f64 = 40.0;
const BACK: f64 = -60.0;
/// The rows and columns in which the middle of a pinna may lie.
const ROWS: RangeInclusive<i32> = 10..=41;
const COLUMNS: RangeInclusive<i32> = 12..=43;
/// In radii: what is further out than this is a shoulder.
const REACH: f64 = 1.35;
/// A ridge or a groove leaves the chord between the cells this far before and behind it.
const CHORD: i32 = 3;
/// It counts beyond this many times the median, and this share of the radius, up to a limit.
const NOISE: f64 = 2.5;
const LEAST_RIDGE: f64 = 0.002;
const MOST_RIDGE: f64 = 0.03;
/// In cells: half the width and half the height of a usual pinna, and of a large one.
const USUAL: [f64; 2] = [6.0, 8.0];
const LARGE: [f64; 2] = [7.5, 11.0];
/// The smooth ring around a pinna lies between these squares of its size.
const RING: RangeInclusive<f64> = 1.3..=3.0;
/// How much more ridged than that ring a pinna is at least, and one that has no partner.
const FAINTEST: f64 = 0.001;
const FAINTEST_ALONE: f64 = 0.004;
/// Below this, the upper part of a pinna may be lost in the wall, and its middle seem too low.
const FLAT: f64 = 0.0058;
/// In cells: how far apart in height, and from front to back, the two of a lopsided head are.
const UNEVEN: [i32; 2] = [4, 9];
/// Two clear pinnae are a pair within these, because a faint face gives the level badly.
const MOST_UNEVEN: [f64; 2] = [10.0, 13.0];
/// A pinna is whole if the scan holds this share of it.
const WHOLE: f64 = 0.88;
/// In degrees: how far the tragion is below the middle of the pinna, and in front of it.
const TO_TRAGION: [f64; 2] = [1.5, 10.0];
const ROUNDS: usize = 3;

/// A place on the grid.
#[derive(Clone, Copy)]
struct Spot {
    row: f64,
    column: f64,
}

impl Spot {
    fn of([row, column]: [i32; 2]) -> Self {
        Self { row: row.into(), column: column.into() }
    }

    fn direction(self, side: f64) -> Vector {
        let (front, out) = (BACK + STEP * self.column).to_radians().sin_cos();
        let (up, level) = (TOP - STEP * self.row).to_radians().sin_cos();
        Vector::new(side * out * level, front * level, up)
    }

    /// The cells within a range of squared distances, as measured by an ellipse of this size.
    fn around(
        self,
        [width, height]: [f64; 2],
        squares: RangeInclusive<f64>,
    ) -> impl Iterator<Item = [i32; 2]> {
        let reach = squares.end().sqrt();
        let span = |middle: f64, half: f64| {
            (middle - half * reach).ceil() as i32..=(middle + half * reach) as i32
        };
        cells(span(self.row, height), span(self.column, width)).filter(move |&cell| {
            let Self { row, column } = Self::of(cell);
            let square =
                ((row - self.row) / height).powi(2) + ((column - self.column) / width).powi(2);
            squares.contains(&square)
        })
    }
}

fn cells(
    rows: RangeInclusive<i32>,
    columns: RangeInclusive<i32>,
) -> impl Iterator<Item = [i32; 2]> {
    rows.flat_map(move |row| columns.clone().map(move |column| [row, column]))
}

/// A value for some cells.
struct Grid(Vec<Option<f64>>);

impl Grid {
    fn new(value: impl Fn([i32; 2]) -> Option<f64>) -> Self {
        Self(cells(0..=CELLS - 1, 0..=CELLS - 1).map(value).collect())
    }

    fn at(&self, [row, column]: [i32; 2]) -> Option<f64> {
        let inside = (0..CELLS).contains(&row) && (0..CELLS).contains(&column);
        inside.then(|| self.0[(row * CELLS + column) as usize])?
    }

    /// The mean of some cells, of which at least `least_share` count, seen or not.
    fn mean(&self, cells: impl Iterator<Item = [i32; 2]>, least_share: f64) -> f64 {
        let mut all = 0.0;
        let mut seen = 0.0;
        let mut sum = 0.0;
        for value in cells.map(|cell| self.at(cell)) {
            all += 1.0;
            seen += f64::from(value.is_some());
            sum += value.unwrap_or(0.0);
        }
        sum / f64::max(seen, least_share * all)
    }
}

/// One side of a head.
struct Side {
    /// In radii.
    distances: Grid,
    ridges: Grid,
    /// How much more ridged a pinna's patch around each cell is than the ring around that.
    contrasts: Grid,
}

struct Pinna {
    middle: Spot,
    contrast: f64,
    is_whole: bool,
}

impl Side {
    fn new(scan: &Scan, ball: &Ball, frame: &Motion, side: f64) -> Self {
        let distances = Grid::new(|cell| {
            let ray = Ray::new(ball.centre, frame * Spot::of(cell).direction(side));
            Some(scan.surface.last_hit(&ray, 0.0..=REACH * ball.radius)?.distance / ball.radius)
        });
        let rises = Grid::new(|[row, column]| {
            let at = |aside: i32| distances.at([row, column + aside]);
            Some(at(0)? - (at(-CHORD)? + at(CHORD)?) / 2.0)
        });
        let seen = || rises.0.iter().flatten();
        let wall = quantile(seen().copied(), 0.5).unwrap_or(0.0);
        let noise = NOISE * quantile(seen().map(|rise| (rise - wall).abs()), 0.5).unwrap_or(0.0);
        let ridges = Grid::new(|cell| {
            Some(((rises.at(cell)? - wall).abs() - noise - LEAST_RIDGE).clamp(0.0, MOST_RIDGE))
        });
        let [patch, ring] = [0.0..=1.0, RING]
            .map(|squares| Vec::from_iter(Spot::of([CELLS; 2]).around(USUAL, squares)));
        let contrasts = Grid::new(|[row, column]| {
            let moved = |cell: &[i32; 2]| [cell[0] - CELLS + row, cell[1] - CELLS + column];
            (ROWS.contains(&row) && COLUMNS.contains(&column)).then(|| {
                ridges.mean(patch.iter().map(moved), 0.6) - ridges.mean(ring.iter().map(moved), 0.3)
            })
        });
        Self { distances, ridges, contrasts }
    }

    /// The likeliest patch, given what lies opposite to each.
    fn pinna(&self, other: &Self) -> Option<Pinna> {
        let [up, along] = UNEVEN;
        let support = |[row, column]: [i32; 2]| {
            let opposite = cells(row - up..=row + up, column - along..=column + along);
            opposite.filter_map(|cell| other.contrasts.at(cell)).fold(0.0, f64::max)
                + FAINTEST / 2.0
        };
        let ridged = cells(ROWS, COLUMNS)
            .filter_map(|cell| Some((cell, self.contrasts.at(cell).filter(|&by| by > FAINTEST)?)));
        let (cell, contrast, _) = ridged
            .map(|(cell, contrast)| (cell, contrast, contrast * support(cell)))
            .max_by(|a, b| a.2.total_cmp(&b.2))?;
        let middle = (0..ROUNDS).try_fold(Spot::of(cell), |spot, _| self.centred(spot))?;
        let patch = Vec::from_iter(middle.around(USUAL, 0.0..=1.0));
        let seen = patch.iter().filter_map(|&cell| self.ridges.at(cell)).count();
        Some(Pinna { middle, contrast, is_whole: seen as f64 > WHOLE * patch.len() as f64 })
    }

    /// The middle of the ridges near a spot. Each ridged row counts alike, so that neither a
    /// jutting lobe nor a broad top draws it.
    fn centred(&self, spot: Spot) -> Option<Spot> {
        let ridge = |cell: [i32; 2]| self.ridges.at(cell).unwrap_or(0.0);
        let patch = Vec::from_iter(spot.around(LARGE, 0.0..=1.0));
        let full =
            quantile(patch.iter().map(|&cell| ridge(cell)), 0.9).filter(|&full| full > 0.0)?;
        let rows = patch.chunk_by(|a, b| a[0] == b[0]).map(|row| {
            let mut ridges = Vec::from_iter(row.iter().map(|&cell| ridge(cell).min(full)));
            ridges.sort_by(|a, b| b.total_cmp(a));
            (row[0][0], (ridges.iter().take(3).sum::<f64>() / 3.0).min(0.6 * full))
        });
        let columns = patch.iter().map(|&cell| (cell[1], ridge(cell).min(full)));
        Some(Spot { row: weighted_mean(rows), column: weighted_mean(columns) })
    }

    /// From the point of view, in radii, on the wall around it.
    fn tragion(&self, middle: Spot, side: f64) -> Option<Vector> {
        let [down, forward] = TO_TRAGION.map(|degrees| degrees / STEP);
        let spot = Spot { row: middle.row + down, column: middle.column + forward };
        let near = spot.around(USUAL, 0.0..=1.0).filter_map(|cell| self.distances.at(cell));
        Some(spot.direction(side) * quantile(near, 0.5)?)
    }
}

fn weighted_mean(values: impl Iterator<Item = (i32, f64)>) -> f64 {
    let (sum, weights) = values.fold((0.0, 0.0), |(sum, weights), (value, weight)| {
        (sum + f64::from(value) * weight, weights + weight)
    });
    sum / weights
}

/// Both pinnae of a head.
pub(super) struct Pair {
    /// The left and the right.
    pub tragions: [Point; 2],
    pub is_flat: bool,
}

/// The pinnae, if both are found at about one level and one is whole.
/// The frame's rotation is about that of the head.
pub(super) fn pair(scan: &Scan, ball: &Ball, frame: &Motion) -> Option<Pair> {
    let ball = &Ball { centre: ball.centre - frame * Vector::z() * LOWERED * ball.radius, ..*ball };
    let sides = SIDES.map(|side| Side::new(scan, ball, frame, side));
    let left = sides[0].pinna(&sides[1])?;
    let right = sides[1].pinna(&sides[0])?;
    let is_clear = |pinna: &Pinna| pinna.is_whole && pinna.contrast > FAINTEST_ALONE;
    let level =
        |with: &Pinna| [&left, &right].map(|own| Spot { row: with.middle.row, ..own.middle });
    let middles = match [left.is_whole, right.is_whole] {
        [true, true] => [left.middle, right.middle],
        _ if is_clear(&left) => level(&left),
        _ if is_clear(&right) => level(&right),
        _ => return None,
    };
    let [up, along] =
        if is_clear(&left) && is_clear(&right) { MOST_UNEVEN } else { UNEVEN.map(f64::from) };
    let is_pair = (middles[0].row - middles[1].row).abs() <= up
        && (middles[0].column - middles[1].column).abs() <= along;
    let is_flat = left.contrast.max(right.contrast) < FLAT;
    let [left, right] = [0, 1].map(|index| {
        let tragion = sides[index].tragion(middles[index], SIDES[index])?;
        Some(ball.centre + frame * tragion * ball.radius)
    });
    is_pair.then_some(Pair { tragions: [left?, right?], is_flat })
}
