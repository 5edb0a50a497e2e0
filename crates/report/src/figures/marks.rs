//! The mark that a cell gets.

use calvaria_solver::Status;

use crate::chart::Mark;
use crate::rows::Row;

/// For what the solver found.
pub(super) fn of_status(status: Status) -> Mark {
    match status {
        Status::Optimal => Mark::Proved,
        Status::Feasible => Mark::Unproved,
        Status::Infeasible => Mark::Infeasible,
        Status::Unknown => Mark::Unknown,
    }
}

pub(super) fn of_search(row: &Row) -> Mark {
    row.status().map_or(Mark::Unknown, of_status)
}

/// For the plan at the end. Once it is refined, the solver's proof is no longer about it.
pub(super) fn of_plan(row: &Row) -> Mark {
    match row.is_refined() {
        false => of_search(row),
        true if row.broken_limits().is_some() => Mark::Broken,
        true => Mark::Refined,
    }
}
