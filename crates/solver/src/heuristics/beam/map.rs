//! How the faces lie, as far as the table shows it: two faces are neighbours if placements seldom
//! cover one without the other.

use std::collections::VecDeque;

use calvaria_ip_model::PlacementId;

use crate::bits;
use crate::packed::PackedModel;

/// The most neighbours of a face, which is a triangle.
pub(super) const SIDES: usize = 3;
/// The placements that are looked at.
const SAMPLE: usize = 16_384;
/// A face's neighbours are sought among the faces of this many placements that cover it.
const WITNESSES: usize = 8;
/// A neighbour is at most this many times as far as the median one. A face at the rim has fewer.
const FARTHEST: f32 = 1.3;
/// Rounds of averaging, which turn counts of steps into an even front.
const SMOOTHINGS: usize = 3;
/// The most that a second face counts in a direction, so that no two sweeps are the same.
const SKEW: f32 = 0.6;

pub(super) struct Map {
    neighbours: Vec<Vec<usize>>,
}

struct Pair {
    /// Jaccard's distance between the placements on each.
    distance: f32,
    faces: [usize; 2],
}

impl Map {
    pub(super) fn new(packed: &PackedModel<'_>) -> Self {
        let mut pairs = near_pairs(packed);
        pairs.sort_by(|a, b| a.distance.total_cmp(&b.distance));
        let median = pairs.get(SIDES * packed.faces / 4).map_or(1.0, |pair| pair.distance);
        let mut neighbours = vec![Vec::new(); packed.faces];
        for Pair { distance, faces: [a, b] } in pairs {
            let have_room = neighbours[a].len() < SIDES && neighbours[b].len() < SIDES;
            if have_room && distance <= FARTHEST * median {
                neighbours[a].push(b);
                neighbours[b].push(a);
            }
        }
        Self { neighbours }
    }

    pub(super) fn neighbours(&self, face: usize) -> &[usize] {
        &self.neighbours[face]
    }

    /// Distances from a random face of the rim, skewed by those from another face.
    pub(super) fn direction(&self, random: &mut fastrand::Rng) -> Vec<f32> {
        let faces = self.neighbours.len();
        let rim: Vec<_> = (0..faces).filter(|&face| self.neighbours[face].len() < SIDES).collect();
        let start = random.choice(rim).unwrap_or(0);
        let skew = SKEW * (2.0 * random.f32() - 1.0);
        let other = self.distances(random.usize(..faces));
        self.distances(start).iter().zip(other).map(|(own, other)| own + skew * other).collect()
    }

    /// About how many steps each face is from this one. Those out of reach follow on.
    pub(super) fn distances(&self, source: usize) -> Vec<f32> {
        let faces = self.neighbours.len();
        let mut steps = vec![None; faces];
        let mut farthest = 0.0;
        for start in std::iter::once(source).chain(0..faces) {
            let mut queue = VecDeque::from([(start, farthest)]);
            while let Some((face, distance)) = queue.pop_front() {
                if steps[face].is_none() {
                    steps[face] = Some(distance);
                    farthest = distance;
                    queue.extend(self.neighbours[face].iter().map(|&next| (next, distance + 1.0)));
                }
            }
        }
        let mut distances: Vec<f32> = steps.into_iter().flatten().collect();
        for _ in 0..SMOOTHINGS {
            let mean = |face: usize| {
                let around = &self.neighbours[face];
                let sum: f32 = around.iter().map(|&next| distances[next]).sum();
                (distances[face] + sum) / (1 + around.len()) as f32
            };
            distances = (0..faces).map(mean).collect();
        }
        distances
    }
}

fn near_pairs(packed: &PackedModel<'_>) -> Vec<Pair> {
    let table = packed.table;
    let count = table.placement_count();
    // A regular stride would fall in step with the poses.
    let mut random = fastrand::Rng::with_seed(0);
    let mut draw = || table.cover(PlacementId(random.usize(..count) as u32));
    let sample: Vec<_> = (0..SAMPLE.min(count)).map(|_| draw()).collect();
    let mut covering = vec![vec![0; sample.len().div_ceil(64)]; packed.faces];
    for (index, cover) in sample.iter().enumerate() {
        bits::members(cover).for_each(|face| bits::insert(&mut covering[face], index));
    }
    let mut pairs = Vec::new();
    for (face, own) in covering.iter().enumerate() {
        let mut near = vec![0; packed.words];
        bits::members(own).take(WITNESSES).for_each(|index| bits::unite(&mut near, sample[index]));
        for other in bits::members(&near).filter(|&other| other > face) {
            let both = bits::common(own, &covering[other]);
            let either = bits::count(own) + bits::count(&covering[other]) - both;
            pairs.push(Pair { distance: 1.0 - both as f32 / either as f32, faces: [face, other] });
        }
    }
    pairs
}
