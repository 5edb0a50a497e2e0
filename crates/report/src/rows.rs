//! A cell with its names and its result: what every table and figure starts from.

use std::collections::HashMap;
use std::hash::Hash;

use calvaria_planner::{
    Audit, Bounds, Breach, Certificate, Choice, CostRule, Limit, Limits, Outcome, Plan, Refinement,
    StartUse,
};
use calvaria_runner::{BestKnown, Cell, Known, NamedHead, Stage, State, Survey};
use calvaria_solver::Status;

pub(crate) struct Row<'a> {
    pub cell: &'a Cell,
    pub state: &'a State,
    pub skull: &'a NamedHead,
    pub ideal: &'a NamedHead,
    /// The side it takes in a comparison; empty where nothing is compared.
    pub arm: String,
    /// The arm, and the seed if there are several: with skull and limits, it names the cell.
    pub run: String,
}

impl<'a> Row<'a> {
    pub fn all(survey: &'a Survey) -> Vec<Self> {
        let manifest = survey.manifest();
        let varies_seed = manifest.varies_seed();
        let row = |(cell, state): (&'a Cell, &'a State)| {
            let arm = manifest.arm(cell);
            let seed = format!("seed {}", cell.settings.solver.seed);
            let run = listed(&[&arm, if varies_seed { &seed } else { "" }]);
            let (skull, ideal) = (&manifest.skulls[cell.skull], &manifest.ideals[cell.ideal]);
            Self { cell, state, skull, ideal, arm, run }
        };
        survey.cells().map(row).collect()
    }

    pub fn limits(&self) -> Limits {
        self.cell.settings.limits
    }

    /// With their defaults, and without those that its solver passes over, if its record tells.
    pub fn limits_in_force(&self) -> Limits {
        self.outcome().map_or(self.limits(), |outcome| outcome.in_force.limits)
    }

    pub fn limits_in_words(&self) -> String {
        let Limits { sinus, omega, coverage, .. } = self.limits();
        format!("sinus {sinus}, ω = {omega}, {coverage}% asked")
    }

    pub fn step_allowed(&self) -> Option<f64> {
        self.limits().get(Limit::Step)
    }

    /// Equal for cells whose settings differ at most in one limit.
    pub fn all_but(&self, limit: Limit) -> String {
        let mut settings = self.cell.settings.clone();
        settings.limits.set(limit, None);
        format!("{settings:?} {}", self.cell.ideal)
    }

    /// Whether its settings make an integer program.
    pub fn has_table(&self) -> bool {
        self.cell.settings.solver.method.needs_table()
    }

    pub fn outcome(&self) -> Option<&'a Outcome> {
        self.state.record.as_ref().map(|record| &record.outcome)
    }

    pub fn plan(&self) -> Option<&'a Plan> {
        self.outcome()?.plan.as_ref()
    }

    pub fn bounds(&self) -> Option<&'a Bounds> {
        self.outcome()?.evidence.bounds()
    }

    pub fn certificate(&self) -> Option<Certificate> {
        self.outcome()?.evidence.certificate()
    }

    pub fn choice(&self) -> Option<&'a Choice> {
        self.outcome()?.choice()
    }

    pub fn status(&self) -> Option<Status> {
        self.outcome().map(|outcome| outcome.status)
    }

    /// The time of the search. One that went on from an earlier attempt's plan counts that too.
    pub fn seconds(&self) -> Option<f64> {
        let outcome = self.outcome()?;
        let end = outcome.trace.moments().last().filter(|_| self.is_second_attempt());
        Some(end.map_or(outcome.seconds.solve, |end| end.seconds))
    }

    pub fn is_second_attempt(&self) -> bool {
        self.outcome().is_some_and(|outcome| outcome.start == Some(StartUse::Kept))
    }

    pub fn has_failed(&self) -> bool {
        matches!(self.state.stage, Stage::Failed(_))
    }

    pub fn refined_objective(&self) -> Option<f64> {
        Some(self.plan()?.refined().objective)
    }

    /// The objective of the integer program's plan, before refinement.
    pub fn program_objective(&self) -> Option<f64> {
        self.bounds()?.objective
    }

    /// Whether it has a plan whose pieces were moved after solving.
    pub fn is_refined(&self) -> bool {
        self.choice().is_some() && self.cell.settings.refine.method != Refinement::None
    }

    /// The limits that the refined plan breaks, judged as the planner's notices are.
    pub fn breaches(&self) -> Vec<Breach> {
        let Some(plan) = self.plan().filter(|_| self.is_refined()) else { return Vec::new() };
        let tally = if self.answers_to_audit() { plan.on_bone() } else { plan.refined() };
        tally.breaches(&self.limits())
    }

    fn answers_to_audit(&self) -> bool {
        matches!(self.cell.settings.refine.method, Refinement::Joint | Refinement::Separate)
    }

    /// Its breaches in words, if it has any.
    pub fn broken_limits(&self) -> Option<String> {
        let kind = if self.answers_to_audit() { "true" } else { "sampled" };
        let words = self.breaches().into_iter().map(|Breach { limit, reached, .. }| match limit {
            // Rounded down, so that it never reads as what was asked.
            Limit::Coverage => {
                format!("{kind} coverage {:.1}%", (10.0 * reached + 1e-7).floor() / 10.0)
            }
            Limit::Omega => format!("{reached} pieces overlap"),
            _ => "on sinus".into(),
        });
        Some(Vec::from_iter(words).join(", ")).filter(|words| !words.is_empty())
    }

    /// The audit of the refined plan.
    pub fn audit(&self) -> Option<Audit> {
        Some(self.plan()?.audit)
    }

    /// The head that the refined plan leaves. Older records lack it.
    pub fn head(&self) -> Option<calvaria_planner::HeadMeasures> {
        self.audit()?.head
    }

    pub fn gap_percent(&self) -> Option<f64> {
        Some(self.outcome()?.gap()? * 100.0)
    }

    /// The percentage by which refinement lowered the cost of the plan that it was given.
    pub fn improvement(&self) -> Option<f64> {
        let before = self.choice()?.solved.objective;
        (before > 0.0).then_some(100.0 * (before - self.refined_objective()?) / before)
    }

    /// What is known of its cell, if that is on the thesis's grid.
    pub fn best_known(&self) -> Option<&'static Known> {
        BestKnown::built_in().of(self.state.record.as_ref()?)
    }

    /// The percentage by which its plan costs more than the best known.
    pub fn above_best_known(&self) -> Option<f64> {
        Some(100.0 * (self.outcome()?.objective()? / self.best_known()?.objective? - 1.0))
    }

    /// The unit of the objective.
    pub fn unit(&self) -> &'static str {
        match self.cell.settings.model.cost {
            CostRule::Volume => "mm³",
            _ if !self.has_table() => "mm³",
            _ => "mm",
        }
    }

    /// Skull, arm and sinus in words.
    pub fn title(&self) -> String {
        listed(&[&self.skull.name, &self.arm, &format!("sinus {}", self.limits().sinus)])
    }
}

/// How many have a refined plan that breaks its limits.
pub(crate) fn broken(rows: &[&Row]) -> usize {
    rows.iter().filter(|row| row.broken_limits().is_some()).count()
}

/// Such as "1 plan" or "2 plans".
pub(crate) fn counted(count: usize, noun: &str) -> String {
    format!("{count} {noun}{}", if count == 1 { "" } else { "s" })
}

/// The parts that are not empty, with commas between.
pub(crate) fn listed(parts: &[&str]) -> String {
    parts.iter().filter(|part| !part.is_empty()).copied().collect::<Vec<_>>().join(", ")
}

/// Items with equal keys, in the order of their first appearance. No group is empty.
pub(crate) fn groups<T: Copy, K: Eq + Hash>(items: &[T], key: impl Fn(T) -> K) -> Vec<Vec<T>> {
    let (mut groups, mut places) = (Vec::<Vec<T>>::new(), HashMap::new());
    for &item in items {
        let place = *places.entry(key(item)).or_insert_with(|| {
            groups.push(Vec::new());
            groups.len() - 1
        });
        groups[place].push(item);
    }
    groups
}

/// The rows at each coverage asked, from the least.
pub(crate) fn by_coverage<'a>(rows: &[&'a Row<'a>]) -> Vec<Vec<&'a Row<'a>>> {
    let asked = |row: &Row| row.limits().coverage.get();
    let mut levels = groups(rows, |row| asked(row).to_bits());
    levels.sort_by(|a, b| asked(a[0]).total_cmp(&asked(b[0])));
    levels
}

pub(crate) fn mean(values: impl IntoIterator<Item = f64>) -> Option<f64> {
    let (sum, count) = values.into_iter().fold((0.0, 0.0), |(sum, n), x| (sum + x, n + 1.0));
    (count > 0.0).then(|| sum / count)
}
