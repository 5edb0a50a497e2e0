//! Checks each line that the user's solver prints, and keeps its best plans.

use std::time::Duration;

use calvaria_ip_model::{Model, Plan, Violation, check};

use crate::listing::{EXAMPLE, Listing};
use crate::method::watch::Watch;

/// The most letters of a line that a message quotes.
const QUOTED: usize = 200;

pub(super) struct Harvest<'a> {
    model: &'a Model<'a>,
    watch: &'a Watch<'a>,
    wanted: usize,
    /// Cheapest first.
    kept: Vec<Priced>,
    pub claimed_bound: Option<f64>,
    lines: usize,
    junk: Option<Refusal>,
    false_plans: Option<Refusal>,
    last_words: String,
}

struct Priced {
    plan: Plan,
    cost: f64,
}

/// The first of some lines that were passed over.
struct Refusal {
    line: usize,
    reason: String,
    count: usize,
}

impl<'a> Harvest<'a> {
    /// Keeps so many of the cheapest plans.
    pub fn new(model: &'a Model<'a>, wanted: usize, watch: &'a Watch<'a>) -> Self {
        Self {
            model,
            watch,
            wanted,
            kept: Vec::new(),
            claimed_bound: None,
            lines: 0,
            junk: None,
            false_plans: None,
            last_words: String::new(),
        }
    }

    /// Takes a line of standard output.
    pub fn read(&mut self, line: &str, elapsed: Duration) {
        self.lines += 1;
        let Some(listing) = Listing::parse(line) else {
            if !line.is_empty() {
                refuse(&mut self.junk, self.lines, || quoted(line));
            }
            return;
        };
        self.claimed_bound = listing.bound.into_iter().chain(self.claimed_bound).reduce(f64::max);
        if let Some(violation) = listing.plan().and_then(|plan| self.offer(plan, elapsed)) {
            refuse(&mut self.false_plans, self.lines, || violation.to_string());
        }
    }

    /// Returns what is wrong with the plan, if anything.
    pub fn offer(&mut self, plan: Plan, elapsed: Duration) -> Option<Violation> {
        let cost = match check(self.model, &plan) {
            Ok(checked) => checked.objective,
            Err(violation) => return Some(violation),
        };
        self.watch.saw(elapsed, Some(cost), None);
        if self.kept.iter().all(|kept| kept.plan != plan) {
            let rank = self.kept.partition_point(|kept| kept.cost <= cost);
            self.kept.insert(rank, Priced { plan, cost });
            self.kept.truncate(self.wanted);
        }
        None
    }

    /// Takes a line of standard error, and hands it back.
    pub fn remember<'l>(&mut self, line: &'l str) -> &'l str {
        if !line.is_empty() {
            self.last_words = quoted(line);
        }
        line
    }

    pub fn last_words(&self) -> &str {
        &self.last_words
    }

    pub fn objective(&self) -> Option<f64> {
        Some(self.kept.first()?.cost)
    }

    pub fn plans(self) -> Vec<Plan> {
        self.kept.into_iter().map(|kept| kept.plan).collect()
    }

    pub fn complaints(&self) -> Vec<String> {
        let false_plans = self.false_plans.as_ref().map(|Refusal { line, reason, count }| {
            format!(
                "the checker refused {count} of your solver's plans, first on line {line}: {reason}"
            )
        });
        let junk = self.junk.as_ref().map(|Refusal { line, reason, count }| {
            format!(
                "{count} of your solver's lines did not have the form {EXAMPLE}, first line {line}: \
                 `{reason}`; print all else to standard error"
            )
        });
        let claim = self.claimed_bound.zip(self.objective());
        // A solver may add up its costs in single precision.
        let false_claim = claim.filter(|(bound, cost)| *bound > cost * (1.0 + 1e-4));
        let false_claim = false_claim.map(|(bound, cost)| {
            format!("your solver's bound of {bound:.1} is false, since a plan costs {cost:.1}")
        });
        [false_plans, junk, false_claim].into_iter().flatten().collect()
    }
}

fn refuse(refusal: &mut Option<Refusal>, line: usize, reason: impl FnOnce() -> String) {
    refusal.get_or_insert_with(|| Refusal { line, reason: reason(), count: 0 }).count += 1;
}

/// Short, and safe for a terminal.
fn quoted(line: &str) -> String {
    line.chars().take(QUOTED).map(|letter| if letter.is_control() { ' ' } else { letter }).collect()
}
