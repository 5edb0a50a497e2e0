//! A line for each solver of a contest.

use super::text::TextTable;
use crate::contest::{Contest, Problem, Run};
use crate::rows::{counted, mean};

pub(crate) fn solvers(contest: &Contest) -> TextTable {
    let with_plan = contest.problems.iter().filter(|problem| problem.best.is_some()).count();
    let mut table = TextTable::new(format!(
        "Solvers on {}, with {}, before any refinement. Less is better in the primal integral and \
         the primal gap, which are means over the {} with a best plan. The optimality gap is a mean \
         over the cells that have a plan and a lower bound.",
        counted(contest.problems.len(), "problem"),
        counted(contest.seeds(), "seed"),
        counted(with_plan, "problem"),
    ));
    let values = |solver: usize, of: &dyn Fn(&Problem, Run) -> Option<f64>| -> Vec<f64> {
        let problems = contest.problems.iter();
        let runs = problems.flat_map(|p| p.runs[solver].iter().map(move |&run| (p, run)));
        runs.filter_map(|(problem, run)| of(problem, run)).collect()
    };
    let each = || 0..contest.solvers.len();
    table.words("Solver", contest.solvers.iter().cloned());
    table.end_keys();
    let mut count = |heading, of: &dyn Fn(&Problem, Run) -> Option<f64>| {
        table.numbers(heading, 0, each().map(|solver| Some(values(solver, of).len() as f64)));
    };
    count("Cells", &|problem, _| Some(problem.horizon));
    count("With a plan", &|_, run| run.objective());
    count("Proved", &|_, run| run.seconds_to_proof());
    let mut average = |heading, of: &dyn Fn(&Problem, Run) -> Option<f64>| {
        table.numbers(heading, 2, each().map(|solver| mean(values(solver, of))));
    };
    average("Primal integral (s)", &|problem, run| problem.primal_integral(run));
    average("Final primal gap (%)", &|problem, run| {
        problem.best.map(|_| 100.0 * problem.primal_gap(run.objective()))
    });
    average("Optimality gap (%)", &|_, run| run.row.gap_percent());
    table
}
