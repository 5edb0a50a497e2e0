//! Heads that are far from the rest of a library's.

use super::components::{Components, mode_count};
use super::model::Library;
use super::shape::{HeadShape, Radii, product, ray_count};
use super::variation::median;

/// Infants' heads are nearer than this factor to their median in size.
const SIZE_RATIO: f64 = 1.4;
/// A head is far if it scores this many times the median, as a normal head does now and then.
const SCORE_RATIO: f64 = 2.0;
const GROSS_RATIO: f64 = 2.5;
/// Without scores, if it lies this many times as far from the median shape as is usual, and this
/// far in mm.
const DISTANCE_RATIO: f64 = 3.0;
const LEAST_DISTANCE: f64 = 1.5;
/// The share of the heads, nearest to the median shape, by which all are first judged.
const CORE: f64 = 0.7;
/// Of two heads, neither is the odd one.
const LEAST_TO_COMPARE: usize = 3;

/// Why a head is far from the rest.
#[derive(Clone, Copy, Debug, PartialEq, strum::Display)]
pub enum Outlier {
    /// It is this many times their size.
    #[strum(to_string = "it is {0:.2} times their size")]
    Size(f64),
    /// Its shape is this many times as far from theirs as is usual.
    #[strum(to_string = "its shape is {0:.1} times as far from theirs as is usual")]
    Shape(f64),
}

impl Outlier {
    /// Whether it is too far to be the most unusual of some normal heads.
    pub fn is_gross(self) -> bool {
        match self {
            Self::Size(_) => true,
            Self::Shape(ratio) => ratio > GROSS_RATIO,
        }
    }

    /// For each shape, why it is far from the rest, if it is.
    pub fn among(shapes: &[&HeadShape]) -> Vec<Option<Self>> {
        if shapes.len() < LEAST_TO_COMPARE {
            return vec![None; shapes.len()];
        }
        let radii: Vec<&Radii> = shapes.iter().map(|shape| &shape.radii).collect();
        let distances = distances_from_median(&radii);
        let by_shape = match shapes.len() < Library::LEAST_HEADS {
            true => by_distance(&distances),
            false => by_score(&radii, &distances),
        };
        let usual_volume = median(shapes.iter().map(|shape| shape.volume));
        let judge = |(shape, by_shape): (&&HeadShape, Option<f64>)| {
            let size = (shape.volume / usual_volume).cbrt();
            let by_size = (size.max(1.0 / size) > SIZE_RATIO).then_some(Self::Size(size));
            by_size.or(by_shape.map(Self::Shape))
        };
        shapes.iter().zip(by_shape).map(judge).collect()
    }
}

/// Root mean squares, in mm.
fn distances_from_median(shapes: &[&Radii]) -> Vec<f64> {
    let middle =
        Radii::from_fn(ray_count(), |ray, _| median(shapes.iter().map(|shape| shape[ray])));
    let offsets = shapes.iter().map(|&shape| shape - &middle);
    offsets.map(|offset| product(&offset, &offset).sqrt()).collect()
}

fn by_distance(distances: &[f64]) -> Vec<Option<f64>> {
    let usual = median(distances.iter().copied()).max(LEAST_DISTANCE / DISTANCE_RATIO);
    let ratios = distances.iter().map(|distance| distance / usual);
    ratios.map(|ratio| (ratio > DISTANCE_RATIO).then_some(ratio)).collect()
}

/// Several heads with one deformity would make it a mode, and so vouch for each other. So all are
/// judged by a core of plain heads first, and then again by all that passed.
fn by_score(shapes: &[&Radii], distances: &[f64]) -> Vec<Option<f64>> {
    let mut core: Vec<usize> = (0..shapes.len()).collect();
    core.sort_by(|&a, &b| distances[a].total_cmp(&distances[b]));
    core.truncate((CORE * shapes.len() as f64).ceil() as usize);
    let first = far_from(&core, shapes);
    let passed: Vec<usize> = (0..shapes.len()).filter(|&head| first[head].is_none()).collect();
    far_from(&passed, shapes)
}

/// Each head's score by the `judges` over the median score, where that is too much.
fn far_from(judges: &[usize], shapes: &[&Radii]) -> Vec<Option<f64>> {
    let components = Components::of(&Vec::from_iter(judges.iter().map(|&head| shapes[head])));
    let modes = mode_count(judges.len());
    let score = |head: usize| match judges.iter().position(|&judge| judge == head) {
        Some(judge) => components.score_left_out(judge, modes),
        None => components.score(shapes[head], modes),
    };
    let scores: Vec<f64> = (0..shapes.len()).map(score).collect();
    // Heads that are all but equal score next to nothing, which makes no other one far.
    let usual = median(scores.iter().copied()).max(1.0);
    scores.iter().map(|score| Some(score / usual).filter(|&ratio| ratio > SCORE_RATIO)).collect()
}
