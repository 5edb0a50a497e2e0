//! The best plan and bound against time.

use std::time::Duration;

use serde::{Deserialize, Serialize};

/// So that a record stays small.
const MOST_STEPS: usize = 40;

/// The moments at which a search came closer, and last its end. A long one is thinned, which can
/// make an improvement look later than it was, but never earlier.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
#[serde(transparent)]
pub struct Trace(Vec<Moment>);

/// What a search had, from this time until the next moment.
#[derive(Clone, Copy, Debug, Default, PartialEq, Serialize, Deserialize)]
pub struct Moment {
    /// Since the search began.
    pub seconds: f64,
    /// What the solver minimises, for its best plan: the cost, or the mean distance.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub objective: Option<f64>,
    /// The best proved lower bound on that.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub bound: Option<f64>,
}

impl Moment {
    /// A bound that is not finite counts as none.
    pub fn new(elapsed: Duration, objective: Option<f64>, bound: Option<f64>) -> Self {
        let seconds = elapsed.as_micros() as f64 / 1e6;
        Self { seconds, objective, bound: bound.filter(|bound| bound.is_finite()) }
    }

    /// With what an earlier moment had, where that is better.
    fn after(self, earlier: Self) -> Self {
        Self {
            seconds: self.seconds.max(earlier.seconds),
            objective: self.objective.into_iter().chain(earlier.objective).reduce(f64::min),
            bound: self.bound.into_iter().chain(earlier.bound).reduce(f64::max),
        }
    }

    fn has_same(self, other: Self) -> bool {
        self.objective == other.objective && self.bound == other.bound
    }
}

impl Trace {
    /// In order of time.
    pub fn moments(&self) -> &[Moment] {
        &self.0
    }

    /// Whether nothing was noted, as for a check, or in an older record.
    pub fn is_empty(&self) -> bool {
        self.0.is_empty()
    }

    /// What the search had after so many seconds.
    pub fn at(&self, seconds: f64) -> Moment {
        let past = self.0.iter().take_while(|moment| moment.seconds <= seconds);
        Moment { seconds, ..past.last().copied().unwrap_or_default() }
    }

    /// Notes a moment, if it has a better plan or bound. Tells whether it has a better plan.
    pub fn note(&mut self, moment: Moment) -> bool {
        let last = self.0.last().copied().unwrap_or_default();
        let moment = moment.after(last);
        if !moment.has_same(last) {
            self.0.push(moment);
            self.thin();
        }
        moment.objective != last.objective
    }

    /// Notes the end of the search.
    pub fn end(&mut self, elapsed: Duration) {
        let last = self.0.last().copied().unwrap_or_default();
        self.0.push(Moment::new(elapsed, None, None).after(last));
    }

    /// This search as the sequel of one that took `seconds`, so that its start is not had for free.
    pub fn after(&self, earlier: &Self, seconds: f64) -> Self {
        let seconds = earlier.0.last().map_or(seconds, |end| end.seconds);
        let mut whole = earlier.clone();
        for moment in &self.0 {
            whole.note(Moment { seconds: seconds + moment.seconds, ..*moment });
        }
        whole.end(Duration::from_secs_f64(seconds + self.0.last().map_or(0.0, |end| end.seconds)));
        whole
    }

    /// Drops the step that a plot would miss least. The first plan and the best always stay.
    fn thin(&mut self) {
        if self.0.len() <= MOST_STEPS {
            return;
        }
        let best = self.0[self.0.len() - 1].objective;
        let change = |before: Option<f64>, now: Option<f64>| match (before, now) {
            (Some(before), Some(now)) => (before - now).abs() / before.max(now).max(f64::EPSILON),
            (None, Some(_)) => f64::INFINITY,
            _ => 0.0,
        };
        let loss = |three: &[Moment]| {
            let [before, now, next] = [three[0], three[1], three[2]];
            let plan = change(before.objective, now.objective);
            if plan.is_infinite() || (plan > 0.0 && now.objective == best) {
                return f64::INFINITY;
            }
            let span = (next.seconds - now.seconds) / next.seconds.max(f64::EPSILON);
            (plan + change(before.bound, now.bound).min(1.0)) * span
        };
        let losses = self.0.windows(3).map(loss).zip(1..);
        if let Some((_, least)) = losses.min_by(|a, b| a.0.total_cmp(&b.0)) {
            self.0.remove(least);
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn moment(seconds: f64, objective: Option<f64>, bound: Option<f64>) -> Moment {
        Moment { seconds, objective, bound }
    }

    #[test]
    fn a_thinned_trace_is_short_never_flatters_and_keeps_the_first_and_best_plans() {
        for seed in 0..20 {
            let mut random = fastrand::Rng::with_seed(seed);
            let mut all = vec![moment(0.0, None, None)];
            let mut trace = Trace::default();
            for step in 1..500 {
                let cost = (step > 50).then(|| 2000.0 - f64::from(step) * random.f64());
                let next = moment(step.into(), cost, Some(f64::from(step) * random.f64()));
                trace.note(next);
                all.push(next.after(all[all.len() - 1]));
            }
            assert!(trace.moments().len() <= MOST_STEPS);
            for truth in &all {
                let kept = trace.at(truth.seconds);
                assert_eq!(kept.objective.is_some(), truth.objective.is_some());
                assert!(kept.objective >= truth.objective && kept.bound <= truth.bound);
                if truth.objective == all[499].objective {
                    assert_eq!(kept.objective, truth.objective);
                }
            }
        }
    }

    #[test]
    fn a_second_attempt_follows_the_first() {
        let first = Trace(vec![moment(2.0, Some(9.0), None), moment(10.0, Some(9.0), None)]);
        let second = Trace(vec![moment(0.0, Some(9.0), None), moment(3.0, Some(7.0), None)]);
        let both = second.after(&first, 10.0);
        let costs = [1.0, 2.0, 12.0, 13.0].map(|seconds| both.at(seconds).objective);
        assert_eq!(costs, [None, Some(9.0), Some(9.0), Some(7.0)]);
        assert_eq!(second.after(&Trace::default(), 10.0).at(9.0).objective, None);
    }
}
