//! Solvers and seeds on the same problems, and how close each came, how soon.

use calvaria_planner::{Limits, Sinus, SolverSettings, Trace};
use calvaria_solver::Status;

use crate::rows::{Row, groups};

/// A plan within this share of the best counts as good.
pub(crate) const NEAR: f64 = 0.01;

/// Cells that minimise the same thing over the same choices, apart from the skull and the thesis's
/// three limits. Objectives of different contests do not compare.
pub(crate) struct Contest<'a> {
    /// What tells it from the experiment's other contests, if there are any.
    pub name: String,
    pub solvers: Vec<String>,
    pub problems: Vec<Problem<'a>>,
}

/// One skull under one set of limits.
pub(crate) struct Problem<'a> {
    /// Any of its cells.
    pub row: &'a Row<'a>,
    /// For each solver, a run for each seed.
    pub runs: Vec<Vec<Run<'a>>>,
    /// The objective of the best plan, here or among the best known.
    pub best: Option<f64>,
    /// The longest time limit.
    pub horizon: f64,
}

/// A cell that has a trace, or that has failed and so has nothing.
#[derive(Clone, Copy)]
pub(crate) struct Run<'a> {
    pub row: &'a Row<'a>,
    pub trace: Option<&'a Trace>,
}

impl<'a> Contest<'a> {
    /// Those with several solvers or seeds.
    pub fn all(rows: &[&'a Row<'a>]) -> Vec<Self> {
        let rules = |row: &Row| {
            let usual = Limits::default();
            let mut limits = row.limits();
            limits.omega = usual.omega;
            limits.coverage = usual.coverage;
            limits.sinus = usual.sinus;
            (row.cell.ideal, row.has_table(), format!("{:?}", (&row.cell.settings.model, limits)))
        };
        let all = groups(rows, rules);
        let contest = |rows: &Vec<&'a Row<'a>>| {
            let mut contest = Self::new(rows)?;
            if all.len() > 1 {
                contest.name = contest.solvers.join("; ");
            }
            Some(contest)
        };
        all.iter().filter_map(contest).collect()
    }

    fn new(rows: &[&'a Row<'a>]) -> Option<Self> {
        let mut arms = groups(rows, |row| &row.arm);
        // Arms that differ only in their refinement made the same search.
        let mut searches: Vec<&SolverSettings> = Vec::new();
        arms.retain(|arm| {
            let search = &arm[0].cell.settings.solver;
            let is_new = search.command.is_some() || !searches.contains(&search);
            searches.push(search);
            is_new
        });
        let name = |arm: &Vec<&Row>| match arm[0].arm.as_str() {
            "" => arm[0].cell.settings.solver.method.to_string(),
            name => name.to_owned(),
        };
        let mut problems =
            groups(&arms.concat(), |row| (row.cell.skull, format!("{:?}", row.limits())));
        problems.retain(|rows| rows.len() > 1);
        let problems: Vec<_> = problems.iter().filter_map(|rows| Problem::new(rows)).collect();
        let solvers = arms.iter().map(name).collect();
        (!problems.is_empty()).then_some(Self { name: String::new(), solvers, problems })
    }

    pub fn on(&self, skull: usize, sinus: Sinus) -> Vec<&Problem<'a>> {
        let is_meant = |row: &Row| row.cell.skull == skull && row.limits().sinus == sinus;
        self.problems.iter().filter(|problem| is_meant(problem.row)).collect()
    }

    pub fn seeds(&self) -> usize {
        self.problems[0].runs[0].len()
    }
}

impl<'a> Problem<'a> {
    /// There is none until every run has ended, since the others would be judged on more.
    fn new(rows: &[&'a Row<'a>]) -> Option<Self> {
        let runs = groups(rows, |row| &row.arm).into_iter();
        let runs: Vec<Vec<Run>> =
            runs.map(|arm| arm.into_iter().map(Run::of).collect()).collect::<Option<_>>()?;
        let found = runs.iter().flatten().filter_map(|run| run.objective());
        let known = rows.iter().find_map(|row| row.best_known()?.objective);
        Some(Self {
            row: rows[0],
            best: found.chain(known).reduce(f64::min),
            horizon: rows.iter().map(|row| row.cell.settings.solver.time_limit).fold(0.0, f64::max),
            runs,
        })
    }

    /// (objective − best) / objective, and 1 without a plan.
    pub fn primal_gap(&self, objective: Option<f64>) -> f64 {
        match objective.zip(self.best) {
            Some((objective, best)) if objective > best => (objective - best) / objective,
            Some(_) => 0.0,
            None => 1.0,
        }
    }

    /// The primal gap integrated up to the horizon, in seconds, after Berthold (2013).
    pub fn primal_integral(&self, run: Run) -> Option<f64> {
        self.best?;
        let times = run.times().chain([self.horizon]).map(|time| time.min(self.horizon));
        let mut integral = 0.0;
        let mut since = 0.0;
        for time in times {
            integral += (time - since) * self.primal_gap(run.objective_at(since));
            since = time;
        }
        Some(integral)
    }

    pub fn seconds_to_good_plan(&self, run: Run) -> Option<f64> {
        let good = self.best? * (1.0 + NEAR);
        run.times().find(|&time| run.objective_at(time).is_some_and(|cost| cost <= good))
    }
}

impl<'a> Run<'a> {
    fn of(row: &'a Row<'a>) -> Option<Self> {
        match row.outcome() {
            Some(outcome) if outcome.trace.is_empty() => None,
            Some(outcome) => Some(Self { row, trace: Some(&outcome.trace) }),
            None => row.has_failed().then_some(Self { row, trace: None }),
        }
    }

    pub fn times(self) -> impl Iterator<Item = f64> + use<'a> {
        self.trace.into_iter().flat_map(Trace::moments).map(|moment| moment.seconds)
    }

    pub fn objective_at(self, seconds: f64) -> Option<f64> {
        self.trace?.at(seconds).objective
    }

    pub fn bound_at(self, seconds: f64) -> Option<f64> {
        self.trace?.at(seconds).bound
    }

    pub fn objective(self) -> Option<f64> {
        self.objective_at(f64::INFINITY)
    }

    pub fn seconds_to_proof(self) -> Option<f64> {
        self.times().last().filter(|_| self.row.status().is_some_and(Status::is_proof))
    }
}
