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
//! - Every term is rounded down.
//!
//! So an entry whose charge would take `spent` past the limit is in no plan within the gap.

use super::faces::{Faces, Weights};
use super::list::Level;
use super::penalties::FacePenalties;
use super::{Report, Request};
use crate::problem::{Goal, Layout};
use crate::search::Shared;
use crate::simd::{LANES, keep_loop};

/// The stride through the first list, in thousandths of it: the golden section spreads best.
const STRIDE: usize = 618;
/// The share of its allowance that a search may run ahead, since its first entries are no sample.
const HEAD_ROOM: f64 = 0.125;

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
    hits: Vec<u32>,
    work: u64,
    /// The share of the first list that has been searched.
    progress: f64,
    abandoned: bool,
}

impl<'d, const WORDS: usize> Descent<'d, WORDS> {
    pub(super) fn run(shared: &'d Shared<'d>, request: &'d Request<'d>) -> Report {
        let problem = shared.problem;
        let penalties = FacePenalties::new(problem, &request.priced.prices, request.gap);
        let unit = penalties.unit;
        let mut order: Vec<_> = request
            .layouts
            .iter()
            .zip(0..)
            .map(|(offer, origin)| ((offer.reduced / unit) as u32 as u64) << 32 | origin)
            .collect();
        order.sort_unstable();
        let regions = problem.regions.len();
        let mut levels: Vec<_> = (0..=regions).rev().map(Level::new).collect();
        let mut descent = Self {
            shared,
            request,
            origins: order.iter().map(|&key| key as u32).collect(),
            covers: Vec::with_capacity(order.len()),
            weights: Vec::with_capacity(order.len()),
            penalties,
            limit: (request.gap / unit) as i32 + 1,
            chosen: (0..regions).map(Layout::empty).collect(),
            hits: vec![0; order.len() + LANES],
            work: 30 * order.len() as u64,
            progress: 0.0,
            abandoned: false,
        };
        let heaviest = problem.weights.iter().copied().fold(f64::MIN_POSITIVE, f64::max);
        let rounded_up = Weights::<WORDS>::new(
            problem.weights.iter().map(|weight| (weight / heaviest * 254.0).ceil() as u8),
        );
        problem.simd.run(
            #[inline(always)]
            || {
                for (entry, key) in (0..).zip(order) {
                    let (layout, mut cover) =
                        (request.layouts[key as u32 as usize].layout, Faces::NONE);
                    layout.cover_into(problem.table, &mut cover.0);
                    descent.covers.push(cover);
                    descent
                        .weights
                        .push((f64::from(rounded_up.sum(cover)) * heaviest / 254.0) as f32);
                    let list = &mut levels[0].lists[layout.region()];
                    list.entries.push(entry);
                    list.charges.push((key >> 32) as i32);
                    list.reach = list.reach | cover;
                }
            },
        );
        let first = &mut levels[0];
        if first.lists.iter().all(|list| !list.entries.is_empty())
            && problem
                .simd
                .run(
                    #[inline(always)]
                    || descent.tighten(first),
                )
                .is_some()
        {
            descent.descend(&mut levels);
        }
        let expected = if descent.abandoned {
            descent.work as f64 / descent.progress.max(1e-3)
        } else {
            descent.work as f64
        };
        Report { complete: !descent.abandoned, work: descent.work, expected }
    }

    fn descend(&mut self, levels: &mut [Level<WORDS>]) {
        let Some((level, deeper)) = levels.split_first_mut() else { return };
        let Some(own) = level.lists.first() else { return self.offer(level.spent) };
        let is_first = level.lists.len() == self.chosen.len();
        self.shared.problem.simd.run(
            #[inline(always)]
            || {
                let count = own.entries.len();
                // A stride through the first list makes the work so far a fair sample.
                let stride = if is_first {
                    (count * STRIDE / 1000..).find(|&stride| coprime(stride, count)).unwrap_or(1)
                } else {
                    1
                };
                let mut index = count / 2 * usize::from(is_first);
                for done in 1..=count {
                    let spent = level.spent + own.charges[index] - own.least;
                    let entry = own.entries[index] as usize;
                    index = if index + stride >= count {
                        index + stride - count
                    } else {
                        index + stride
                    };
                    if spent <= self.limit
                        && self.extend(level, entry, spent, &mut deeper[0]).is_some()
                    {
                        let layout = self.request.layouts[self.origins[entry] as usize].layout;
                        self.chosen[layout.region()] = layout;
                        self.descend(deeper);
                    }
                    if is_first {
                        self.progress = done as f64 / count as f64;
                    }
                    self.abandoned |= self.work as f64
                        > self.request.allowance as f64 * (self.progress + HEAD_ROOM);
                    if self.abandoned {
                        return;
                    }
                }
            },
        );
    }

    fn offer(&mut self, spent: i32) {
        let (incumbents, request) = (&self.shared.incumbents, self.request);
        self.work += 300;
        if incumbents.offer(&self.chosen) {
            debug_assert!(
                request.goal == Goal::Shortfall || self.is_charged_no_more_than_it_costs(spent)
            );
            self.limit = match request.goal {
                Goal::Cost => self.limit.min(
                    ((incumbents.cutoff(Goal::Cost) - request.priced.bound) * 1.001
                        / self.penalties.unit)
                        .min(1e9) as i32
                        + 1,
                ),
                Goal::Shortfall => -1,
            };
        }
    }

    /// The inequality on which every cut of the search rests, for the plan just completed.
    fn is_charged_no_more_than_it_costs(&self, spent: i32) -> bool {
        let cost: f64 =
            self.chosen.iter().map(|layout| layout.cost(self.shared.problem.table)).sum();
        self.request.priced.bound + f64::from(spent - 1) * self.penalties.unit
            <= cost * (1.0 + 1e-5)
    }

    /// Fills `next` with what is left when `level`'s first region takes `entry`, unless nothing is.
    #[inline(always)]
    fn extend(
        &mut self,
        level: &Level<WORDS>,
        entry: usize,
        mut spent: i32,
        next: &mut Level<WORDS>,
    ) -> Option<()> {
        let (problem, cover) = (self.shared.problem, self.covers[entry]);
        let fresh = cover & !level.covered;
        let (covered, doubled) = (level.covered | cover, level.doubled | cover & level.covered);
        if problem.layers == 2 && !(cover & level.doubled).is_empty() {
            return None;
        }
        let (mut settled, mut earlier) = (level.settled | cover, Faces::NONE);
        for (list, kept) in level.lists[1..].iter().zip(&mut next.lists) {
            let budget = self.limit - spent + list.least;
            let length = LANES * list.floors.partition_point(|&floor| floor <= budget);
            let hits = list.covers.sieve(
                problem.simd,
                &(fresh & self.penalties.sieved).0,
                self.penalties.least_overlap,
                &list.charges[..length],
                budget,
                &mut self.hits,
            );
            self.work += (4 + length / 16 + hits) as u64;
            if hits == 0 {
                return None;
            }
            // No other region can reach these any more, so this one covers them or pays.
            let own = !(settled | earlier | list.later);
            settled = settled | own;
            kept.entries.resize(hits, 0);
            kept.charges.resize(hits, 0);
            let (entries, charges) = (&list.entries[..], &list.charges[..]);
            for ((kept, charge), &hit) in
                kept.entries.iter_mut().zip(&mut kept.charges).zip(&self.hits)
            {
                (*kept, *charge) = (entries[hit as usize], charges[hit as usize]);
                keep_loop();
            }
            self.penalties.bare.on(own, &self.penalties.overlap, fresh).charge(
                problem.simd,
                own,
                &self.covers,
                &kept.entries,
                &mut kept.charges,
            );
            kept.retain(budget, &self.covers)?;

            spent += kept.least - list.least;
            earlier = earlier | kept.reach;
        }
        (next.covered, next.doubled, next.settled, next.spent) = (covered, doubled, settled, spent);
        self.tighten(next)
    }

    /// Charges the faces that only one list still reaches, and prepares the lists for sieving.
    #[inline(always)]
    fn tighten(&mut self, level: &mut Level<WORDS>) -> Option<()> {
        let problem = self.shared.problem;
        let mut heaviest = 0.0;
        for index in 0..level.lists.len() {
            let others = level.lists.iter().enumerate().filter(|(other, _)| *other != index);
            let own = !others.fold(level.settled, |all, (_, other)| all | other.reach);
            level.settled = level.settled | own;
            let list = &mut level.lists[index];
            let (least, budget) = (list.least, self.limit - level.spent + list.least);
            self.work += 4 + list.entries.len() as u64;
            if !own.is_empty() {
                self.penalties.bare.on(own, &self.penalties.overlap, Faces::NONE).charge(
                    problem.simd,
                    own,
                    &self.covers,
                    &list.entries,
                    &mut list.charges,
                );
            }
            list.retain(budget, &self.covers)?;
            level.spent += list.least - least;
            heaviest += list
                .entries
                .iter()
                .map(|&entry| self.weights[entry as usize])
                .fold(0.0, |a: f32, b| if b > a { b } else { a });
        }
        self.work += 20;
        if problem.weight_of(&level.covered.0) + f64::from(heaviest) * 1.0001
            < problem.required - 1e-9
        {
            return None;
        }

        level.lists.sort_by_key(|list| list.entries.len());
        let mut later = Faces::NONE;
        for list in level.lists.iter_mut().skip(1).rev() {
            list.later = later;
            later = later | list.reach;
            list.prepare(problem.words, &self.covers);
            self.work += list.entries.len() as u64;
        }
        Some(())
    }
}

fn coprime(a: usize, b: usize) -> bool {
    if b == 0 { a == 1 } else { coprime(b, a % b) }
}
