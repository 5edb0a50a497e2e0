//! What a result means for the patient's bone, in the words that come first wherever it is shown.

use calvaria_audit::Audit;
use calvaria_continuous::{Breach, Limit, LimitKind, Loosening, Remedy};
use calvaria_solver::Status;

use crate::{Evidence, Outcome};

impl Outcome {
    /// A sentence for each limit that the plan breaks.
    pub fn broken_limits(&self) -> Vec<String> {
        let sentence =
            |breach: &Breach| format!("Broken limit `{}`: the plan {breach}.", breach.limit);
        self.breaches.iter().filter(|_| self.plan.is_some()).map(sentence).collect()
    }

    /// What anyone who looks at the plan must know of it.
    pub fn warnings(&self) -> Vec<String> {
        self.broken_limits().into_iter().chain(self.step_warning()).collect()
    }

    /// The result in a sentence or two. The integer program's model has so many `points`.
    pub fn verdict(&self, points: usize) -> String {
        let Some(plan) = &self.plan else { return self.why_no_plan() };
        let limits = match self.breaches.is_empty() {
            true => "keeps its limits",
            false => "BREAKS ITS LIMITS",
        };
        let model = format!("the {points}-point model");
        let status = self.status;
        let covers = self.cover_in_words(&plan.audit);
        let first = match &self.evidence {
            Evidence::CheckInModel => {
                format!("This list {limits} in {model}; on the bone it {covers}.")
            }
            evidence if evidence.bounds().is_some() => {
                format!("This plan is {status} in {model}; on the bone it {covers}, and {limits}.")
            }
            _ => format!("This plan {limits} on the bone, where it {covers}."),
        };
        let Some((before, after)) = plan.unmoved.head.zip(plan.audit.head) else {
            return first;
        };
        // The ideal is placed for the forehead alone, so the rest of the head's distance says nothing.
        if let Some(before) = plan.audit.distance_before.filter(|_| after.advancement.is_some()) {
            return format!(
                "{first} The operated bone's mean distance to the ideal goes from {before:.2} to {:.2} mm.",
                plan.audit.mean_distance
            );
        }
        format!(
            "{first} The head's mean distance to the ideal goes from {:.2} to {:.2} mm.",
            before.mean_distance, after.mean_distance
        )
    }

    fn cover_in_words(&self, audit: &Audit) -> String {
        let asked = self.limits.coverage;
        let whole = audit.coverage.round();
        if audit.coverage >= asked.get() {
            format!("covers {:.1}%, with {asked}% asked", audit.coverage)
        } else if whole < asked.get() {
            format!("covers {whole}% of the {asked}% asked")
        } else {
            format!("covers {}% of the {asked}% asked", tenths_down(audit.coverage))
        }
    }

    /// Why there is no plan, and what is within reach.
    fn why_no_plan(&self) -> String {
        let reason = match self.status {
            Status::Infeasible => "No plan keeps these limits.",
            _ => "No plan was found, but one may exist.",
        };
        let Some(bounds) = self.evidence.bounds() else { return self.what_is_in_the_way(reason) };
        // Rounded outwards, so that both figures stay true.
        let reach = bounds.highest_coverage.map(|range| {
            let found = tenths_down(range.found);
            let works = (found > 0.0).then(|| format!(" So --coverage {found} is known to work."));
            format!(
                " The highest coverage found is {found:.1}%, and none exceeds {:.1}%.{}",
                ((range.bound * 10.0).ceil() / 10.0).min(100.0),
                works.unwrap_or_default()
            )
        });
        reason.to_owned() + &reach.unwrap_or_default()
    }

    fn what_is_in_the_way(&self, reason: &str) -> String {
        let missed = Vec::from_iter(self.breaches.iter().map(Breach::to_string)).join("; it ");
        match &self.remedy {
            Some(Remedy::LeaveAlone) => "There is no plan, since no operation would improve this \
                                         head: none that was tried brings it closer to the ideal."
                .to_owned(),
            Some(Remedy::Loosen(changes)) => {
                let names = Vec::from_iter(changes.iter().map(|change| flag(change.limit)));
                let flags = Vec::from_iter(changes.iter().map(given));
                format!(
                    "{reason} In the way {} {}: a search with {} has found a plan, so that is known \
                     to work. With the limits as they are, the nearest try {missed}.",
                    if names.len() == 1 { "is" } else { "are" },
                    names.join(" and "),
                    flags.join(" ")
                )
            }
            None => {
                let admitting = self.breaches.iter().map(|breach| {
                    let is_set =
                        breach.limit == Limit::Coverage || breach.limit.setting().is_some();
                    let value = Some(breach.admitting_value());
                    is_set.then(|| given(&Loosening { limit: breach.limit, value }))
                });
                let admitting: Option<Vec<String>> = admitting.collect();
                let admitting =
                    admitting.map(|flags| format!(" That try is a plan with {}.", flags.join(" ")));
                format!(
                    "{reason} The nearest try {missed}.{} With a longer --time-limit and a number of \
                     --starts, the search goes on to test which limit is in the way.",
                    admitting.unwrap_or_default()
                )
            }
        }
    }
}

fn flag(limit: Limit) -> String {
    format!("--{}", limit.setting().map_or(limit.to_string(), |setting| setting.flag()))
}

/// As it is typed.
fn given(&Loosening { limit, value }: &Loosening) -> String {
    let kind = limit.setting().map(|setting| setting.kind);
    match value {
        _ if matches!(kind, Some(LimitKind::Switch(_))) => format!("no {}", flag(limit)),
        Some(value) => format!("{} {value}", flag(limit)),
        None => format!("{} none", flag(limit)),
    }
}

fn tenths_down(value: f64) -> f64 {
    (value * 10.0).floor() / 10.0
}
