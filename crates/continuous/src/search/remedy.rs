//! Finds the limits that are in the way of a plan, and values of them that work.
//!
//! Each guess is tried by a short search. A longer search audits all that a shorter one does, so
//! whoever asks again with those values gets a plan.

use std::num::NonZeroU64;

use super::clock::Clock;
use super::{Ambition, LEAST_IMPROVEMENT};
use crate::{Breach, Judged, Limit, LimitKind, Limits, Loosening, Remedy, Search};

/// The descents of each short search.
const STARTS: NonZeroU64 = NonZeroU64::new(64).unwrap();
/// The coverage that a generous guess asks for at most, and the last guess.
const GENEROUS_COVERAGE: f64 = 80.0;
const LEAST_COVERAGE: f64 = 50.0;
/// As good as no limit on steps, in mm.
const HIGHEST_STEP: f64 = 100.0;

impl Search<'_> {
    /// `nearest` is the try that came nearest to being a plan.
    pub(super) fn remedy(&self, nearest: &Judged, clock: &Clock<'_>) -> Option<Remedy> {
        let is_needless = |breach: &Breach| breach.limit == Limit::Improvement;
        let is_close = nearest.audit.distance_before? < 2.0 * LEAST_IMPROVEMENT;
        if is_close && nearest.breaches.iter().any(is_needless) {
            return Some(Remedy::LeaveAlone);
        }
        let mut guess = self.limits;
        let mut breaches = nearest.breaches.clone();
        for loosen in [admit, admit, make_usual, make_generous, lift_all] {
            let last = guess;
            loosen(&mut guess, &breaches);
            if guess != last {
                breaches = self.try_with(guess, clock)?;
            }
            if breaches.is_empty() {
                return Some(Remedy::Loosen(self.fewest_changes(guess, &nearest.breaches, clock)));
            }
        }
        breaches.iter().all(is_needless).then_some(Remedy::LeaveAlone)
    }

    /// What the best try of a short search breaks, unless the time ran out.
    fn try_with(&self, limits: Limits, clock: &Clock<'_>) -> Option<Vec<Breach>> {
        let mut short = Self { limits, ..*self }.demanding();
        short.options.starts = Some(self.options.starts.map_or(STARTS, |own| own.min(STARTS)));
        let has_time = || !clock.is_nearly_over();
        let outcome = has_time().then(|| short.search(clock, Ambition::AnyPlan, &|_| ()))?;
        has_time().then_some(outcome.best.breaches)
    }

    /// Takes back each change that a plan does not need, beginning with the limits that were kept.
    fn fewest_changes(
        &self,
        mut working: Limits,
        breaches: &[Breach],
        clock: &Clock<'_>,
    ) -> Vec<Loosening> {
        let changes = |limits: &Limits| {
            let changed = settable().filter(|&limit| limits.get(limit) != self.limits.get(limit));
            Vec::from_iter(changed.map(|limit| Loosening { limit, value: limits.get(limit) }))
        };
        let mut suspects = changes(&working);
        suspects.sort_by_key(|change| breaches.iter().any(|breach| breach.limit == change.limit));
        for Loosening { limit, .. } in suspects {
            let mut stricter = working;
            self.limits.get(limit).into_iter().for_each(|asked| stricter.set(limit, asked));
            let is_new = stricter != self.limits;
            if is_new && self.try_with(stricter, clock).is_some_and(|left| left.is_empty()) {
                working = stricter;
            }
        }
        changes(&working)
    }
}

fn settable() -> impl Iterator<Item = Limit> {
    Limit::settings().map(|(limit, _)| limit).chain([Limit::Coverage])
}

/// Makes a limit no stricter than `value`, within the values that a user can give.
fn relax(limits: &mut Limits, limit: Limit, value: Option<f64>) {
    let can_give = |value: &f64| {
        limit.setting().map_or(*value > 0.0, |setting| {
            setting.range.contains(value) && !matches!(setting.kind, LimitKind::Switch(_))
        })
    };
    match value.filter(can_give) {
        Some(value) if limits.excess(limit, value) > 0.0 => limits.set(limit, value),
        Some(_) => {}
        // Without a limit on strain, no piece would bend at all.
        None if matches!(limit, Limit::Coverage | Limit::Strain) => {}
        None => limits.lift(limit),
    }
}

/// Allows what the last try reached.
fn admit(limits: &mut Limits, breaches: &[Breach]) {
    for breach in breaches.iter().filter(|breach| settable().any(|limit| limit == breach.limit)) {
        // The search aims inside each limit, and so needs more room than the try took.
        let rule = breach.limit.rule();
        let room = if rule.spare > 0.0 { rule.spare + breach.excess() / 4.0 } else { 0.0 };
        let value = rule.sense.loosened(breach.reached - rule.sense.stricter() * room);
        relax(limits, breach.limit, Some(value));
    }
}

fn make_usual(limits: &mut Limits, _: &[Breach]) {
    relax(limits, Limit::Coverage, Some(Limits::USUAL_COVERAGE));
    Limit::settings().for_each(|(limit, setting)| relax(limits, limit, setting.default));
}

fn make_generous(limits: &mut Limits, _: &[Breach]) {
    relax(limits, Limit::Coverage, Some(GENEROUS_COVERAGE));
    for limit in [Limit::Gap, Limit::ForeheadGap, Limit::Travel, Limit::Step] {
        relax(limits, limit, limit.setting().and_then(|setting| Some(2.0 * setting.default?)));
    }
}

fn lift_all(limits: &mut Limits, _: &[Breach]) {
    relax(limits, Limit::Coverage, Some(LEAST_COVERAGE));
    for (limit, _) in Limit::settings() {
        // Whether steps are limited at all decides what the coverage is a share of.
        relax(limits, limit, (limit == Limit::Step).then_some(HIGHEST_STEP));
    }
}
