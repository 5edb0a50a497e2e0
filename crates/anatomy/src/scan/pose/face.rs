//! Finds a face in a relief: two hollows beside a nose, under a smooth brow, under a smooth dome.
//!
//! The pattern is matched by correlation after a smooth surface is taken out of both, so neither
//! the shape of the forehead nor the depth of the eyes matters. Angles are in degrees from the
//! nasion, as seen from the middle of the cranium.

use std::f64::consts::TAU;

use calvaria_geometry::{Point, Vector};
use nalgebra::{Rotation3, SMatrix, SVector};

use super::cranium::directions;
use super::relief::Relief;

/// The search tries nasions about 4° apart, each with rolls 15° apart.
const NASIONS: usize = 2600;
const ROLLS: usize = 24;
/// So many distinct poses of each tissue are refined, and poses nearer than this are not distinct.
const REFINED: usize = 6;
const DISTINCT: f64 = 20.0;
/// The patch that is matched: to each side, below and above the nasion.
const HALF_WIDTH: f64 = 33.0;
const BELOW: f64 = 19.0;
const ABOVE: f64 = 23.0;
const COARSE_STEP: f64 = 4.2;
const FINE_STEP: f64 = 2.1;
/// A scan cut through the eyes still shows this share of the patch.
const LEAST_SEEN: f64 = 0.4;
/// How much the pattern may be stretched or shrunk, across and along the face.
const STRETCHES: std::ops::RangeInclusive<f64> = 0.6..=1.35;
const USUAL_STRETCH: f64 = 0.92;
/// The forehead is this far above the nasion.
const BROW: f64 = 13.0;
/// In log distance from the brow: no skin lies deeper than this, but a sinus seen through a hole
/// does. On bone, neither the depth of an orbit nor the jut of a cheek says more beyond these.
const DEEPEST_SKIN: f64 = -0.22;
const BONE_RELIEF: [f64; 2] = [-0.45, 0.05];
/// The crown is about this far above the nasion.
const TO_CROWN: f64 = 105.0;

#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) enum Tissue {
    Skin,
    Bone,
}

/// How plain a face must be. A lenient search also finds plump and smoothed ones, but what it finds
/// needs ears to bear it out.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) enum Search {
    Strict,
    Lenient,
}

impl Tissue {
    /// The middle of the right eye's hollow: the inner canthus, or the orbit.
    fn hollow(self) -> [f64; 2] {
        match self {
            Self::Skin => [12.0, -4.5],
            Self::Bone => [19.5, -9.0],
        }
    }

    /// Shallower hollows than this, as a share of the radius, are not eyes or orbits.
    fn least_depth(self, search: Search) -> f64 {
        match (self, search) {
            (Self::Skin, Search::Strict) => 0.035,
            (Self::Skin, Search::Lenient) => 0.012,
            (Self::Bone, _) => 0.12,
        }
    }

    /// The part of a log distance from the brow that can be a face's.
    fn telling(self, relief: f64) -> Option<f64> {
        match self {
            Self::Skin => (relief > DEEPEST_SKIN).then_some(relief),
            Self::Bone => Some(relief.clamp(BONE_RELIEF[0], BONE_RELIEF[1])),
        }
    }

    /// The relief of a face whose hollows have depth 1.
    fn pattern(self, across: f64, up: f64) -> f64 {
        let [aside, level] = self.hollow();
        let (out, over) = (across.abs() - aside, up - level);
        let bell = |a: f64, b: f64| (-0.5 * (a * a + b * b)).exp();
        match self {
            // The hollow falls steeply from the nose, and runs out over the eyeball.
            Self::Skin => {
                let eye = bell(out / if out < 0.0 { 5.5 } else { 9.0 }, over / 5.5);
                0.9 * bell(across / 5.5, (up + 13.5) / 5.5) - eye
            }
            Self::Bone => -1.0 / (1.0 + ((out.hypot(over) - 10.5) / 1.5).exp()),
        }
    }
}

/// A smooth surface of eight terms, the pattern, and the relief.
type Row = SVector<f64, 10>;

/// Where the pattern is sampled: tangents across and up, and the row without the relief.
struct Patch(Vec<([f64; 2], Row)>);

impl Patch {
    fn new(tissue: Tissue, step: f64) -> Self {
        let (columns, rows) = ((HALF_WIDTH / step) as i32, ((BELOW + ABOVE) / step) as i32);
        let cells = (0..=rows).flat_map(|row| (-columns..=columns).map(move |col| (col, row)));
        let angles =
            cells.map(|(column, row)| (f64::from(column) * step, f64::from(row) * step - BELOW));
        // The nasal aperture is of any size and depth.
        let in_nose =
            |across: f64, up: f64| tissue == Tissue::Bone && across.abs() < 7.0 && up < -11.0;
        let samples = angles.filter(|&(across, up)| !in_nose(across, up)).map(|(across, up)| {
            let [u, v] = [across, up].map(|degrees| degrees.to_radians().tan());
            let pattern = tissue.pattern(across, up);
            (
                [u, v],
                Row::from([1.0, u, v, u * u, u * v, v * v, u * u * v, v * v * v, pattern, 0.0]),
            )
        });
        Self(samples.collect())
    }

    /// The partial correlation of pattern and relief, or 0 if the hollows are unseen or shallow.
    fn likeness(&self, relief: &Relief, face: &Face) -> f64 {
        let Some(brow) = face.brow(relief) else { return 0.0 };
        let (mut gram, mut seen) = (SMatrix::<f64, 10, 10>::zeros(), 0.0);
        for &([u, v], mut row) in &self.0 {
            let found = relief.log_distance(&face.towards(u, v));
            if let Some(value) = found.and_then(|value| face.tissue.telling(value - brow)) {
                row[9] = value;
                gram += row * row.transpose();
                seen += 1.0;
            }
        }
        let share = seen / self.0.len() as f64;
        let Some(factors) = gram.cholesky().filter(|_| share >= LEAST_SEEN) else { return 0.0 };
        // The last two rows of the factor hold what the smooth surface leaves of each.
        let left = factors.l_dirty();
        let (pattern, along, beside) = (left[(8, 8)], left[(9, 8)], left[(9, 9)]);
        if along / pattern < face.tissue.least_depth(face.search) {
            return 0.0;
        }
        // A part of a pattern is easier to match by chance than the whole.
        along / along.hypot(beside) * share.powf(0.15)
    }
}

#[derive(Clone, Copy, Debug)]
pub(super) struct Face {
    pub tissue: Tissue,
    search: Search,
    /// Takes y to the nasion, and x to the right.
    pub axes: Rotation3<f64>,
    stretch: [f64; 2],
    /// Up to 1, for a relief that is the pattern.
    pub likeness: f64,
}

impl Face {
    fn towards(&self, across: f64, up: f64) -> Vector {
        self.axes * Vector::new(across * self.stretch[0], 1.0, up * self.stretch[1])
    }

    pub fn crown(&self) -> Vector {
        let (up, front) = TO_CROWN.to_radians().sin_cos();
        self.axes * Vector::new(0.0, front, up)
    }

    /// The surface at the nasion. The furthest of a few hits bridges an open metopic suture.
    pub fn nasion(&self, relief: &Relief) -> Point {
        let at = |across: f64| self.towards(across.to_radians(), 0.0);
        let seen = |across: &[f64]| {
            across.iter().filter_map(|&a| relief.log_distance(&at(a))).max_by(f64::total_cmp)
        };
        let distance = seen(&[-2.0, 0.0, 2.0]).or(seen(&[-9.0, -5.0, 5.0, 9.0])).unwrap_or(0.0);
        relief.ball.centre + at(0.0).normalize() * relief.ball.radius * distance.exp()
    }

    pub fn forehead(&self) -> Vector {
        self.towards(0.0, BROW.to_radians())
    }

    /// The log distance of the forehead.
    pub fn brow(&self, relief: &Relief) -> Option<f64> {
        let at = |across: f64| {
            relief.log_distance(&self.towards(across.to_radians(), BROW.to_radians()))
        };
        [0.0, -6.0, 6.0, -12.0, 12.0].into_iter().find_map(at)
    }

    /// A quick test: each eye lies further behind the midline than the forehead above it does.
    fn has_hollows(&self, relief: &Relief) -> bool {
        let [aside, level] = self.tissue.hollow().map(f64::to_radians);
        let at = |across: f64, up: f64| relief.log_distance(&self.towards(across, up));
        let (Some(bridge), Some(brow)) = (at(0.0, level / 2.0), self.brow(relief)) else {
            return false;
        };
        [-aside, aside].into_iter().all(|across| {
            // The walls of an orbit are thin, and often missing. A scanner may lose an open eye.
            let Some(eye) = at(across, level) else {
                return self.tissue == Tissue::Bone || self.search == Search::Lenient;
            };
            let above = at(across, BROW.to_radians()).unwrap_or(brow);
            (bridge - eye) - (brow - above) > self.tissue.least_depth(self.search) / 2.0
        })
    }

    /// A pattern search over the three turns and the two stretches.
    fn refined(mut self, relief: &Relief, patch: &Patch) -> Self {
        self.likeness = patch.likeness(relief, &self);
        for step in [4.0, 2.0, 1.0, 0.5].map(f64::to_radians) {
            loop {
                let before = self.likeness;
                for (freedom, change) in (0..5).flat_map(|i| [(i, step), (i, -step)]) {
                    let mut next = self;
                    match freedom {
                        0..3 => next.axes *= Rotation3::new(Vector::ith(freedom, change)),
                        _ => next.stretch[freedom - 3] *= (2.0 * change).exp(),
                    }
                    next.likeness = patch.likeness(relief, &next);
                    let allowed = next.stretch.iter().all(|stretch| STRETCHES.contains(stretch));
                    if allowed && next.likeness > self.likeness {
                        self = next;
                    }
                }
                if self.likeness <= before {
                    break;
                }
            }
        }
        self
    }
}

/// The likeliest faces of each tissue, in any pose.
pub(super) fn candidates(relief: &Relief, search: Search) -> Vec<Face> {
    let rolls: Vec<_> = (0..ROLLS).map(|i| (TAU * i as f64 / ROLLS as f64).sin_cos()).collect();
    let mut faces = Vec::new();
    for tissue in [Tissue::Skin, Tissue::Bone] {
        let patch = Patch::new(tissue, COARSE_STEP);
        let mut found = Vec::new();
        for front in directions(NASIONS) {
            let first = front.cross(&Vector::ith(front.iamin(), 1.0)).normalize();
            let second = front.cross(&first);
            for &(sine, cosine) in &rolls {
                let right = first * cosine + second * sine;
                let axes = Rotation3::from_basis_unchecked(&[right, front, right.cross(&front)]);
                let face =
                    Face { tissue, search, axes, stretch: [USUAL_STRETCH; 2], likeness: 0.0 };
                if face.has_hollows(relief) {
                    found.push(Face { likeness: patch.likeness(relief, &face), ..face });
                }
            }
        }
        found.retain(|face| face.likeness > 0.0);
        found.sort_by(|a, b| b.likeness.total_cmp(&a.likeness));
        let mut best = Vec::<Face>::new();
        for face in found {
            let distinct = |other: &Face| other.axes.angle_to(&face.axes) > DISTINCT.to_radians();
            if best.len() < REFINED && best.iter().all(distinct) {
                best.push(face);
            }
        }
        let patch = Patch::new(tissue, FINE_STEP);
        faces.extend(best.into_iter().map(|face| face.refined(relief, &patch)));
    }
    faces
}
