//! The search itself: fix one region's layout, filter the other regions' lists, and repeat.
//!
//! Why no plan within the gap is missed: for every way to complete a level, `spent` plus each
//! chosen entry's charge over its list's least is at most the plan's excess over the bound.
//!
//! - A charge starts as the layout's reduced cost over its region's least.
//! - A face's overlap penalty is added to the entries that cover it when a chosen layout first
//!   does, so each further region there pays once.
//! - A face's bare penalty is added only when no chosen layout covers it and at most one list still
//!   reaches it, and then to the entries that miss it. `settled` keeps it from being added twice.
//! - An entry is struck from its list only after every plan with it has been searched.
//! - Every term is rounded down.
//!
//! So an entry whose charge would take `spent` past the limit is in no plan within the gap.
//!
//! Striking raises a list's least charge, and so `spent`. The lists take turns at this, and the
//! level ends when their rises together pass the limit, long before any one list is through. It is
//! the threshold rule of Fagin, Lotem and Naor (2003).

use super::faces::{Faces, Weights};
use super::list::{List, PartialPlan, Sorting};
use super::penalties::FacePenalties;
use super::{Report, Request};
use crate::matrix::Sieve;
use crate::packed::{Goal, Layout};
use crate::pricing::{Listed, Offer};
use crate::search::Shared;
use crate::simd::{LANES, prefetch};

/// The least share of its work that an abandoned search is taken to have done.
const LEAST_PROGRESS: f64 = 0.1;
/// The byte that stands for the heaviest face. One is left over for rounding up.
const HEAVIEST: f64 = 254.0;
/// These widen a gap and a sum of weights by more than single precision can lose of them.
const GAP_MARGIN: f64 = 1.001;
const WEIGHT_MARGIN: f64 = 1.0001;
/// A gap in the penalties' units stays under this, so that sums of charges cannot overflow.
const WIDEST_LIMIT: f64 = 1e9;
/// A plan covers enough if it is within this of the required weight.
const WEIGHT_TOLERANCE: f64 = 1e-9;
/// How many entries ahead their faces are fetched.
const LOOK_AHEAD: usize = 16;

/// The counted work of each step, in proportion to its measured time.
mod work {
    pub(super) const LOAD_ENTRY: u64 = 30;
    pub(super) const SORT_ENTRY: u64 = 5;
    pub(super) const OFFER_PLAN: u64 = 300;
    pub(super) const FIND_LEAST: u64 = 8;
    pub(super) const FILTER_LIST: u64 = 16;
    /// A sieve looks at this many entries for one unit.
    pub(super) const SIEVED_ENTRIES: u64 = 6;
    pub(super) const CHARGE_LIST: u64 = 12;
    pub(super) const CHARGE_ENTRY: u64 = 3;
    pub(super) const WEIGH_LISTS: u64 = 30;
}

pub(super) struct Descent<'d, const WORDS: usize> {
    shared: &'d Shared<'d>,
    request: &'d Request<'d>,
    /// For each entry, its index among the request's layouts, its faces and their weight.
    origins: Vec<u32>,
    covers: Vec<Faces<WORDS>>,
    weights: Vec<f32>,
    penalties: FacePenalties<WORDS>,
    /// The gap, in the penalties' units.
    limit: i32,
    chosen: Vec<Layout>,
    /// Room for the indices that pass a sieve, for sorting, and for each list's rise beside an entry.
    hits: Vec<u32>,
    sorting: Sorting,
    rises: Vec<i32>,
    work: u64,
    abandoned: bool,
}

impl<'d, const WORDS: usize> Descent<'d, WORDS> {
    pub(super) fn run(shared: &'d Shared<'d>, request: &'d Request<'d>) -> Report {
        let packed = shared.packed;
        let penalties = FacePenalties::new(packed, &request.prices, request.gap);
        let unit = penalties.unit;
        let limit = (request.gap / unit) as i32 + 1;
        let Listed { offers, covers } = &*request.layouts;
        let charge = |offer: &Offer| ((offer.reduced / unit) as i32).min(limit + 1);
        let charges: Vec<_> = offers.iter().map(charge).collect();
        // The cheap entries are read most, so they lie together.
        let mut sorting = Sorting::default();
        let mut order = sorting.ranking.of(&charges).to_vec();
        order.truncate(order.partition_point(|&origin| charges[origin as usize] <= limit));
        let regions = packed.regions.len();
        let mut levels: Vec<_> = (0..=regions).rev().map(PartialPlan::new).collect();
        let mut descent = Self {
            shared,
            request,
            origins: Vec::new(),
            covers: Vec::with_capacity(order.len()),
            weights: Vec::with_capacity(order.len()),
            penalties,
            limit,
            chosen: (0..regions).map(Layout::empty).collect(),
            hits: vec![0; order.len() + LANES],
            sorting,
            rises: vec![0; regions],
            work: work::LOAD_ENTRY * order.len() as u64,
            abandoned: false,
        };
        let heaviest = packed.weights.iter().copied().fold(f64::MIN_POSITIVE, f64::max);
        let rounded_up = Weights::<WORDS>::new(
            packed.weights.iter().map(|weight| (weight / heaviest * HEAVIEST).ceil() as u8),
        );
        let is_open = packed.simd.run(
            #[inline(always)]
            || {
                let regions: Vec<_> = offers.iter().map(|offer| offer.layout.region).collect();
                for (entry, &origin) in (0..).zip(&order) {
                    let origin = origin as usize;
                    if let Some(&ahead) = order.get(entry as usize + LOOK_AHEAD) {
                        prefetch(&covers[ahead as usize * packed.words..]);
                    }
                    let cover = Faces::from_words(&covers[origin * packed.words..][..packed.words]);
                    descent.covers.push(cover);
                    descent
                        .weights
                        .push((f64::from(rounded_up.sum(cover)) * heaviest / HEAVIEST) as f32);
                    let list = &mut levels[0].lists[regions[origin] as usize];
                    list.entries.push(entry);
                    list.charges.push(charges[origin]);
                    list.reach = list.reach | cover;
                }
                descent.tighten(&mut levels[0], Faces::NONE).is_some()
            },
        );
        descent.origins = order;
        if is_open {
            descent.descend(&mut levels);
        }
        let progress = match descent.abandoned {
            true => f64::from(levels[0].spent) / f64::from(descent.limit.max(1)),
            false => 1.0,
        };
        let expected = descent.work as f64 / progress.clamp(LEAST_PROGRESS, 1.0);
        Report { complete: !descent.abandoned, work: descent.work, expected }
    }

    fn descend(&mut self, levels: &mut [PartialPlan<WORDS>]) {
        let Some((level, deeper)) = levels.split_first_mut() else { return };
        if level.lists.is_empty() {
            return self.offer(level.spent);
        }
        self.shared.packed.simd.run(
            #[inline(always)]
            || {
                for list in &mut level.lists {
                    list.prepare(self.shared.packed.words, &self.covers, &mut self.sorting);
                    self.work += work::SORT_ENTRY * list.entries.len() as u64;
                }
                while level.spent <= self.limit {
                    let own = level.next_list(self.limit - level.spent);
                    let entry = level.lists[own].cheapest();
                    if self.extend(level, own, entry, &mut deeper[0]).is_some() {
                        let layout =
                            self.request.layouts.offers[self.origins[entry] as usize].layout;
                        self.chosen[layout.region()] = layout;
                        self.descend(deeper);
                    }
                    self.abandoned |= self.work > self.request.allowance;
                    if self.abandoned {
                        return;
                    }
                    let Some(rise) = level.lists[own].strike() else { return };
                    level.spent += rise;
                }
            },
        );
    }

    fn offer(&mut self, spent: i32) {
        let incumbents = &self.shared.incumbents;
        let request = self.request;
        self.work += work::OFFER_PLAN;
        if incumbents.offer(&self.chosen) {
            debug_assert!(
                request.goal == Goal::Shortfall || self.is_charged_no_more_than_it_costs(spent)
            );
            self.limit = match request.goal {
                Goal::Cost => {
                    let gap = (incumbents.cutoff(Goal::Cost) - request.bound) * GAP_MARGIN;
                    self.limit.min((gap / self.penalties.unit).min(WIDEST_LIMIT) as i32 + 1)
                }
                // One plan is all that this tree looks for, so nothing is within the gap any more.
                Goal::Shortfall => -1,
            };
        }
    }

    /// The inequality on which every cut of the search rests, for the plan just completed.
    fn is_charged_no_more_than_it_costs(&self, spent: i32) -> bool {
        let cost: f64 =
            self.chosen.iter().map(|layout| layout.cost(self.shared.packed.table)).sum();
        self.request.bound + f64::from(spent - 1) * self.penalties.unit <= cost * (1.0 + 1e-5)
    }

    /// Fills `next` with what is left when the list `own` takes its cheapest entry, unless nothing is.
    #[inline(always)]
    fn extend(
        &mut self,
        level: &PartialPlan<WORDS>,
        own: usize,
        entry: usize,
        next: &mut PartialPlan<WORDS>,
    ) -> Option<()> {
        let packed = self.shared.packed;
        let cover = self.covers[entry];
        if packed.layers == 2 && !(cover & level.doubled).is_empty() {
            return None;
        }
        let fresh = cover & !level.covered;
        let mut spent = level.spent;
        let others = || level.lists[..own].iter().chain(&level.lists[own + 1..]);
        let sieve = Sieve {
            simd: packed.simd,
            faces: &(fresh & self.penalties.sieved).0,
            penalty: self.penalties.least_overlap,
        };
        // Half the entries fail here, at the cheapest layouts of each list that fit beside them.
        for (list, rise) in others().zip(&mut self.rises) {
            let budget = self.limit - spent + list.least;
            let (least, seen) = sieve.least(list.choices(), budget);
            self.work += work::FIND_LEAST + seen as u64 / work::SIEVED_ENTRIES;
            if least > budget {
                return None;
            }
            *rise = least - list.least;
            spent += *rise;
        }
        for ((list, kept), rise) in others().zip(&mut next.lists).zip(&self.rises) {
            kept.least = list.least + rise;
            let budget = self.limit - spent + kept.least;
            let sieved = sieve.pass(list.choices(), budget, &mut self.hits);
            self.work += work::FILTER_LIST
                + sieved.seen as u64 / work::SIEVED_ENTRIES
                + sieved.passed as u64;
            kept.take(list, &self.hits[..sieved.passed], &self.covers);
        }
        next.covered = level.covered | cover;
        next.doubled = level.doubled | cover & level.covered;
        next.settled = level.settled | cover;
        next.spent = spent;
        self.tighten(next, if packed.layers > 1 { fresh } else { Faces::NONE })
    }

    /// Charges the entries for overlapping `fresh`, and for the faces that no other list reaches.
    #[inline(always)]
    fn tighten(&mut self, level: &mut PartialPlan<WORDS>, fresh: Faces<WORDS>) -> Option<()> {
        let packed = self.shared.packed;
        // Three levels in four fail here, for the faces that no list reaches.
        let lost = !level.lists.iter().fold(level.settled, |all, list| all | list.reach);
        level.settled = level.settled | lost;
        level.spent += self.penalties.bare.sum(lost);
        if level.spent > self.limit {
            return None;
        }
        level.lists.sort_by_key(|list| list.entries.len());
        for index in 0..level.lists.len() {
            let others = level.lists.iter().enumerate().filter(|(other, _)| *other != index);
            let own = !others.fold(level.settled, |all, (_, other)| all | other.reach);
            level.settled = level.settled | own;
            let list = &mut level.lists[index];
            let least = list.least;
            let budget = self.limit - level.spent + least;
            self.work += work::CHARGE_LIST + work::CHARGE_ENTRY * list.entries.len() as u64;
            if !(own | fresh).is_empty() {
                let weights = self.penalties.bare.on(own, &self.penalties.overlap, fresh);
                weights.charge(packed.simd, own, &self.covers, &list.entries, &mut list.charges);
            }
            list.retain(budget, &self.covers)?;
            level.spent += list.least - least;
        }
        let heaviest = |list: &List<WORDS>| {
            let weights = list.entries.iter().map(|&entry| self.weights[entry as usize]);
            weights.fold(0.0, |a: f32, b| if b > a { b } else { a })
        };
        let most = f64::from(level.lists.iter().map(heaviest).sum::<f32>()) * WEIGHT_MARGIN;
        self.work += work::WEIGH_LISTS;
        (packed.weight_of(&level.covered.0) + most >= packed.required - WEIGHT_TOLERANCE)
            .then_some(())
    }
}
