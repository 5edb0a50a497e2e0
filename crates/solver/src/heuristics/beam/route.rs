//! One sweep's order of the faces, with the placements that can begin at each and the outlook of
//! those that lie ahead.

use super::catalogue::{Catalogue, Choice, OUTLOOK_TEMPERATURE, Shelf};
use super::hole::overlaps;
use crate::packed::PackedModel;
use crate::{bits, soft};

/// Where pieces may overlap, a placement can begin at any of this many of its first faces.
const LEAD: usize = 5;

/// A way to begin a region at a face.
#[derive(Clone, Copy)]
pub(super) struct Opening {
    /// Its reduced cost, the price of the faces that it covers before, and its cut's outlook.
    pub(super) score: f32,
    /// Its cut's outlook alone.
    pub(super) rest: f32,
    pub(super) candidate: u32,
}

/// The openings of one region at one face, best first, and their covers one after another.
#[derive(Clone, Default)]
pub(super) struct Openings {
    pub(super) list: Vec<Opening>,
    pub(super) covers: Vec<u64>,
}

/// What one piece can still do from a position on.
#[derive(Clone, Copy, Default)]
pub(super) struct Prospect {
    pub(super) choice: Choice,
    pub(super) outlook: f32,
}

pub(super) struct Route {
    /// The open faces. A *position* is an index into this, or its length.
    pub(super) faces: Vec<usize>,
    /// For each position, the faces from it on.
    later: Vec<u64>,
    /// By shelf, then position.
    prospects: Vec<Prospect>,
    /// By position, then region.
    outlooks: Vec<f32>,
    openings: Vec<Openings>,
    regions: usize,
}

impl Route {
    /// Takes the open faces in order of distance.
    pub(super) fn new(packed: &PackedModel<'_>, catalogue: &Catalogue, distances: &[f32]) -> Self {
        let mut faces: Vec<_> = bits::members(&catalogue.hole.open).collect();
        faces.sort_by(|&a, &b| distances[a].total_cmp(&distances[b]));
        let mut later = catalogue.hole.open.clone();
        for &face in &faces {
            let start = later.len();
            later.extend_from_within(start - packed.words..);
            bits::remove(&mut later[start..], face);
        }
        let positions = faces.len() + 1;
        let regions = catalogue.regions.len();
        let mut route = Self {
            faces,
            later,
            prospects: Vec::with_capacity(catalogue.shelves.len() * positions),
            outlooks: vec![0.0; positions * regions],
            openings: vec![Openings::default(); positions * regions],
            regions,
        };
        let lead = if overlaps(packed) { LEAD } else { 1 };
        packed.simd.run(
            #[inline(always)]
            || {
                for shelf in &catalogue.shelves {
                    route.add_prospects(shelf, lead);
                }
                route.sum_outlooks(catalogue);
                for index in 0..catalogue.shelves.len() {
                    route.add_openings(catalogue, index);
                }
            },
        );
        for openings in &mut route.openings {
            openings.list.sort_unstable_by(|a, b| a.score.total_cmp(&b.score));
            openings.covers.reserve_exact(openings.list.len() * packed.words);
            for opening in &openings.list {
                let footprint = catalogue.footprint(opening.candidate as usize, packed.words);
                openings.covers.extend(footprint.cover);
            }
        }
        route
    }

    #[inline(always)]
    pub(super) fn later(&self, position: usize, words: usize) -> &[u64] {
        &self.later[position * words..][..words]
    }

    #[inline(always)]
    pub(super) fn prospect(&self, shelf: usize, position: usize) -> &Prospect {
        &self.prospects[shelf * (self.faces.len() + 1) + position]
    }

    /// The soft minimum over a region's layouts that lie ahead.
    #[inline(always)]
    pub(super) fn outlook(&self, region: usize, position: usize) -> f32 {
        self.outlooks[position * self.regions + region]
    }

    #[inline(always)]
    pub(super) fn openings(&self, region: usize, position: usize) -> &Openings {
        &self.openings[position * self.regions + region]
    }

    pub(super) fn work(&self) -> u64 {
        let openings: usize = self.openings.iter().map(|openings| openings.list.len()).sum();
        (4 * self.prospects.len() + 20 * openings) as u64
    }

    /// A placement is behind once `lead` of its faces are.
    #[inline(always)]
    fn add_prospects(&mut self, shelf: &Shelf, lead: usize) {
        let first = self.prospects.len();
        let mut choice = Choice::default();
        (0..shelf.odds.len()).for_each(|index| bits::insert(&mut choice, index));
        let mut passed = vec![0; shelf.odds.len()];
        for &face in &self.faces {
            self.prospects.push(Prospect { choice, outlook: 0.0 });
            for index in bits::members(&both(&choice, &shelf.on_face[face])) {
                passed[index] += 1;
                if passed[index] == lead {
                    bits::remove(&mut choice, index);
                }
            }
        }
        self.prospects.push(Prospect::default());
        let mut odds = 0.0;
        for position in (first..first + self.faces.len()).rev() {
            let next = self.prospects[position + 1];
            let own = &mut self.prospects[position];
            own.outlook = next.outlook;
            if own.choice != next.choice {
                let gained = without(&own.choice, &next.choice);
                odds += bits::members(&gained).map(|index| shelf.odds[index]).sum::<f32>();
                own.outlook = shelf.outlook(odds);
            }
        }
    }

    #[inline(always)]
    fn sum_outlooks(&mut self, catalogue: &Catalogue) {
        let mut sums = vec![0.0; self.faces.len() + 1];
        for (region, shelves) in catalogue.regions.iter().enumerate() {
            let mut outlooks = vec![0.0; sums.len()];
            for index in shelves.clone() {
                for (position, sum) in sums.iter_mut().enumerate() {
                    *sum += self.prospect(index, position).outlook;
                }
                if index + 1 == catalogue.shelves[index].cut.end {
                    for (outlook, sum) in outlooks.iter_mut().zip(&mut sums) {
                        *outlook = soft::minimum(*outlook, *sum, OUTLOOK_TEMPERATURE);
                        *sum = 0.0;
                    }
                }
            }
            for (position, outlook) in outlooks.into_iter().enumerate() {
                self.outlooks[position * self.regions + region] = outlook;
            }
        }
    }

    #[inline(always)]
    fn add_openings(&mut self, catalogue: &Catalogue, index: usize) {
        let shelf = &catalogue.shelves[index];
        let mut behind = vec![0.0; shelf.odds.len()];
        for position in 0..self.faces.len() {
            let face = self.faces[position];
            let here = both(&self.prospect(index, position).choice, &shelf.on_face[face]);
            if here == Choice::default() {
                continue;
            }
            let others = shelf.cut.clone().filter(|&other| other != index);
            let rest: f32 = others.map(|other| self.prospect(other, position + 1).outlook).sum();
            for member in bits::members(&here) {
                let candidate = shelf.candidates.start + member;
                self.openings[position * self.regions + shelf.region].list.push(Opening {
                    score: catalogue.candidates[candidate].reduced + behind[member] + rest,
                    rest,
                    candidate: candidate as u32,
                });
                behind[member] += catalogue.prices.faces[face].max(0.0);
            }
        }
    }
}

#[inline(always)]
pub(super) fn both(a: &Choice, b: &Choice) -> Choice {
    std::array::from_fn(|word| a[word] & b[word])
}

#[inline(always)]
pub(super) fn without(a: &Choice, b: &Choice) -> Choice {
    std::array::from_fn(|word| a[word] & !b[word])
}
