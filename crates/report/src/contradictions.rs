//! Holds proofs against each other.

use std::collections::BTreeMap;
use std::hash::Hash;

use calvaria_planner::Limits;
use calvaria_runner::Record;
use calvaria_solver::Status;

use crate::rows::{Row, groups};

/// Twice the gap that counts as optimal.
const TOLERANCE: f64 = 2e-4;

/// Holds the cells of each table against each other, whatever their solver, seed or refinement.
pub(crate) fn contradictions(rows: &[&Row]) -> Vec<String> {
    let rows: Vec<_> = rows.iter().copied().filter(|row| row.bounds().is_some()).collect();
    let mut found = Vec::new();
    for rows in groups(&rows, table) {
        let known: Vec<_> = rows.iter().copied().filter_map(Known::of).collect();
        let (skull, sinus) = (&rows[0].skull.name, rows[0].limits().sinus);
        found.extend(conflicts(&known).map(|text| format!("{skull}, sinus {sinus}: {text}")));
    }
    found
}

/// How many models more than one solver proves, in words. Holds only without [`contradictions`].
pub(crate) fn agreement(rows: &[&Row]) -> Option<String> {
    let is_proved = |row: &&Row| row.state.record.as_ref().is_some_and(Record::is_closed);
    let programs = rows.iter().copied().filter(|row| row.bounds().is_some());
    let proved: Vec<_> = programs.filter(is_proved).collect();
    let models = groups(&proved, |row| (table(row), format!("{:?}", row.limits())));
    let solvers = |rows: &[&Row]| groups(rows, |row| row.cell.settings.solver.method).len();
    let count = models.iter().filter(|rows| solvers(rows) > 1).count();
    (count > 0).then(|| format!("Models that two solvers prove: {count}. The proofs agree."))
}

/// Equal for cells whose models differ at most in ω and coverage.
fn table(row: &Row) -> impl Eq + Hash + use<> {
    let cell = row.cell;
    (cell.skull, cell.ideal, format!("{:?}", cell.settings.model), row.limits().sinus)
}

/// What a cell proves that no plan beats, and what its own plan costs.
struct Known<'a> {
    run: &'a str,
    limits: Limits,
    least: Option<f64>,
    objective: Option<f64>,
}

impl<'a> Known<'a> {
    fn of(row: &'a Row) -> Option<Self> {
        let outcome = row.outcome()?;
        let least = match outcome.status {
            Status::Infeasible => Some(f64::INFINITY),
            _ => outcome.bound(),
        };
        Some(Self { run: &row.run, limits: row.limits(), least, objective: outcome.objective() })
    }

    fn cost(&self) -> f64 {
        self.objective.unwrap_or(f64::INFINITY)
    }

    fn name(&self) -> String {
        let run = if self.run.is_empty() { String::new() } else { format!(" ({})", self.run) };
        format!("ω = {} at {}%{run}", self.limits.omega, self.limits.coverage)
    }
}

/// Less coverage or more overlap only adds plans, so no proof may exclude the plan of an equal or
/// tighter cell. Each cell is held against the cheapest such plan.
fn conflicts(cells: &[Known]) -> impl Iterator<Item = String> {
    let mut cells: Vec<_> = cells.iter().collect();
    cells.sort_by(|a, b| {
        (b.limits.coverage.get().total_cmp(&a.limits.coverage.get()))
            .then(a.limits.omega.cmp(&b.limits.omega))
            .then(a.cost().total_cmp(&b.cost()))
    });
    // For each ω, the cheapest plan among the cells so far, which ask for at least this coverage.
    let mut cheapest = BTreeMap::<_, &Known>::new();
    cells.into_iter().filter_map(move |loose| {
        let tighter = cheapest.range(..=loose.limits.omega).map(|(_, cell)| *cell);
        let tight = tighter.min_by(|a, b| a.cost().total_cmp(&b.cost()));
        if loose.cost() < tight.map_or(f64::INFINITY, Known::cost) {
            cheapest.insert(loose.limits.omega, loose);
        }
        let (least, tight) = (loose.least?, tight?);
        (least > tight.cost() * (1.0 + TOLERANCE)).then(|| {
            let fault = match tight.limits == loose.limits {
                true => "two proofs of one model disagree",
                false => "the optima are not monotone",
            };
            let proof = match least.is_finite() {
                true => format!("proved to cost at least {least:.1}"),
                false => "proved infeasible".to_owned(),
            };
            format!(
                "{fault}: {} is {proof}, but {} has a plan of {:.1}. One of the two records is wrong.",
                loose.name(),
                tight.name(),
                tight.cost()
            )
        })
    })
}

#[cfg(test)]
mod tests {
    use calvaria_planner::Sinus;

    use super::*;

    #[test]
    fn the_sweep_blames_the_cells_that_a_look_at_every_pair_does() {
        let grid = ["1", "2"].map(|omega| ["60", "70", "80"].map(|coverage| (omega, coverage)));
        // Every way to give six cells one of three optima.
        for code in 0..3_u32.pow(6) {
            let cell = |(place, (omega, coverage)): (u32, &(&str, &str))| {
                let cost = Some(f64::from(1 + code / 3_u32.pow(place) % 3));
                let (omega, coverage) = (omega.parse().unwrap(), coverage.parse().unwrap());
                let limits = Limits::new(omega, coverage, Sinus::Allowed);
                Known { run: "", limits, least: cost, objective: cost }
            };
            let cells: Vec<_> = (0..).zip(grid.as_flattened()).map(cell).collect();
            let is_blamed = |Known { limits: a, least, .. }: &&Known| {
                cells.iter().any(|Known { limits: b, objective, .. }| {
                    a.omega >= b.omega && a.coverage <= b.coverage && least > objective
                })
            };
            assert_eq!(conflicts(&cells).count(), cells.iter().filter(is_blamed).count());
        }
    }

    #[test]
    fn only_proofs_that_conflict_are_reported() {
        let cell = |omega: &str, coverage: &str, least, objective| Known {
            run: "",
            limits: Limits::new(omega.parse().unwrap(), coverage.parse().unwrap(), Sinus::Allowed),
            least: Some(least),
            objective,
        };
        for (other, expected) in [
            (cell("1", "80", 100.005, Some(100.005)), 0),
            (cell("1", "80", 90.0, Some(110.0)), 0),
            (cell("1", "80", 110.0, Some(110.0)), 1),
            (cell("1", "80", 90.0, Some(90.0)), 1),
            (cell("1", "80", f64::INFINITY, None), 1),
            (cell("1", "70", 90.0, Some(90.0)), 0),
            (cell("1", "70", 110.0, Some(110.0)), 1),
            (cell("1", "70", 95.0, Some(110.0)), 0),
            (cell("1", "90", 90.0, Some(90.0)), 1),
            (cell("2", "80", 110.0, Some(110.0)), 1),
            (cell("2", "80", 100.005, Some(100.005)), 0),
            (cell("2", "90", 90.0, Some(90.0)), 0),
            (cell("unlimited", "80", f64::INFINITY, None), 1),
            (cell("1", "90", f64::INFINITY, None), 0),
        ] {
            let limits = other.limits;
            let cells = [cell("1", "80", 100.0, Some(100.0)), other];
            assert_eq!(conflicts(&cells).count(), expected, "{limits:?}");
        }
    }
}
