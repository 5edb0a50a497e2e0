//! Chooses the runs with the best guarantee, makes them, and adds up the certificate.

use crate::fixed::{Amount, CAPACITY, Scale, Total, times_up, width};
use crate::guarantee::{Ranking, rank};
use crate::item::{Item, Items};
use crate::run::run;
use crate::{Alpha, Answer, Error, InstanceId, Part, Problem, Run, Scheme, Settings};

/// A run that is ready to be made.
struct Prepared {
    part: Part,
    items: Items,
    ranking: Ranking,
    alpha: Alpha,
    ratio: f64,
    /// See [`best_of_each_activity`].
    ceiling: Total,
}

impl Prepared {
    fn new(
        problem: &Problem,
        part: Part,
        mut items: Items,
        settings: &Settings,
    ) -> Result<Self, Error> {
        let ceiling = best_of_each_activity(problem, &[&items]);
        let ranking = rank(problem, &mut items, settings.order)?;
        let (least, most) = items.load_range().unwrap_or((CAPACITY, CAPACITY));
        // Whatever keeps an instance out is at least this wide (Proposition 3.1.3).
        let blocking = width(least.max(CAPACITY - most));
        let alpha = settings.alpha.unwrap_or(Alpha(1.0 / blocking));
        let ratio = match ranking.k {
            0 => 1.0,
            k => (alpha.get() * blocking).min(1.0) / (1.0 + f64::from(k) * alpha.get()),
        };
        Ok(Self { part, items, ranking, alpha, ratio, ceiling })
    }

    /// Makes the run. Each step's p₁ is worth at most (1 + kα)·p(Ĩ) to any schedule, and the
    /// steps together cover every profit: hence the bound.
    fn make(&self, problem: &Problem, scale: Scale) -> (Run, Vec<InstanceId>, Total) {
        let trace = run(problem, &self.items, self.alpha);
        let (mut own, mut neighbours): (Total, Total) = (0, 0);
        for &(candidate, share) in &trace.steps {
            let k = self.items.candidate(candidate).1.map_or(0, |at| self.ranking.k_at(at));
            own += Total::from(share);
            neighbours += Total::from(share) * Total::from(k);
        }
        let bound = own.saturating_add(times_up(neighbours, self.alpha.get())).min(self.ceiling);
        let items = trace.chosen.iter().map(|&candidate| self.items.candidate(candidate).0);
        let mut items: Vec<_> = items.map(|item| (item.activity, item.index)).collect();
        items.sort_unstable();
        let id = |(activity, index): (u32, u32)| InstanceId {
            activity: activity as usize,
            instance: index as usize - problem.starts[activity as usize],
        };
        let chosen: Vec<_> = items.into_iter().map(id).collect();
        let run = Run {
            instances: self.part,
            order: self.ranking.order,
            alpha: self.alpha,
            k: self.ranking.k,
            basis: self.ranking.basis,
            ratio: self.ratio,
            profit: problem.profit(&chosen),
            upper_bound: scale.profit(bound),
        };
        (run, chosen, bound)
    }
}

/// What a schedule would earn if nothing conflicted.
fn best_of_each_activity(problem: &Problem, parts: &[&Items]) -> Total {
    let mut best: Vec<Amount> = vec![0; problem.activities().len()];
    for item in parts.iter().flat_map(|items| items.free.iter().chain(&items.solid)) {
        let best = &mut best[item.activity as usize];
        *best = item.profit.max(*best);
    }
    best.into_iter().map(Total::from).sum()
}

/// The optimum is at most the sum of the parts' optima, so the reciprocals add up.
fn combined(runs: &[Prepared]) -> f64 {
    match runs {
        [] => 1.0,
        [run] => run.ratio,
        _ => 1.0 / runs.iter().map(|run| 1.0 / run.ratio).sum::<f64>(),
    }
}

fn narrow_and_wide(
    problem: &Problem,
    items: &Items,
    settings: &Settings,
) -> Result<Vec<Prepared>, Error> {
    let (narrow, wide): (Vec<Item>, _) = items.solid.iter().partition(|i| i.load <= CAPACITY / 2);
    // No two wide instances fit on one point, so their widths might as well be 1.
    let wide = wide.into_iter().map(|item| Item { load: CAPACITY, ..item }).collect();
    let mut free = items.free.clone();
    let parts = [(Part::Narrow, narrow), (Part::Wide, wide)];
    let parts = parts.into_iter().filter(|(_, solid)| !solid.is_empty());
    parts
        .map(|(part, solid)| {
            Prepared::new(problem, part, Items { free: std::mem::take(&mut free), solid }, settings)
        })
        .collect()
}

fn prepare(problem: &Problem, items: Items, settings: &Settings) -> Result<Vec<Prepared>, Error> {
    let single = |items| Ok(vec![Prepared::new(problem, Part::All, items, settings)?]);
    let Some((least, most)) = items.load_range() else {
        return if items.free.is_empty() { Ok(Vec::new()) } else { single(items) };
    };
    match settings.method {
        Some(Scheme::Single) => single(items),
        Some(Scheme::NarrowWide) => narrow_and_wide(problem, &items, settings),
        None if settings.alpha.is_some() || least == CAPACITY || most <= CAPACITY / 2 => {
            single(items)
        }
        None => {
            let split = narrow_and_wide(problem, &items, settings)?;
            let whole = single(items).ok().filter(|whole| combined(whole) > combined(&split));
            Ok(whole.unwrap_or(split))
        }
    }
}

/// Schedules by local ratio. It fails only if [`crate::Order::LeastOverlap`] is forced on an input
/// beyond the limits of [`crate::overlap_numbers`].
pub fn schedule(problem: &Problem, settings: &Settings) -> Result<Answer, Error> {
    let (items, scale) = Items::of(problem);
    let bits = items.free.iter().chain(&items.solid).fold(0, |bits, item| bits | item.profit);
    let prepared = prepare(problem, items, settings)?;
    let (mut profit, mut chosen, mut runs, mut bound) = (0.0, Vec::new(), Vec::new(), 0);
    for (run, schedule, own_bound) in prepared.iter().map(|run| run.make(problem, scale)) {
        if run.profit > profit {
            (profit, chosen) = (run.profit, schedule);
        }
        bound += own_bound;
        runs.push(run);
    }
    if let [narrow, wide] = &prepared[..] {
        bound = bound.min(best_of_each_activity(problem, &[&narrow.items, &wide.items]));
    }
    let mut upper_bound = scale.profit(bound);
    if bound >> bits.trailing_zeros() >= 1 << f64::MANTISSA_DIGITS {
        // Sums of these profits round, and the bound must hold for the rounded sums too.
        upper_bound *= 1.0 + problem.activities().len() as f64 * f64::EPSILON;
    }
    let mut ratio = combined(&prepared);
    if profit < ratio * upper_bound * (1.0 - 1e-6) {
        // Only an α so small that its charges round to nothing comes here.
        ratio = profit / upper_bound;
    }
    Ok(Answer { profit, chosen, ratio, upper_bound, runs })
}
