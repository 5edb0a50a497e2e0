//! CBC on the literal integer program, over all placements or some.

use calvaria_cbc::{Program as Binary, Search};
use calvaria_ip_model::{Model, PlacementId, Plan, Program, Sense, check};

use crate::SolveError;

/// CBC is exact to 10⁻⁹ of the largest cost, which is too coarse for a plan that costs less than
/// this share of it.
const RESOLVED: f64 = 1e-4;

/// What CBC found among the placements that it was given.
pub(crate) struct Verdict {
    /// Its best plan, which has passed the checker, and the cost.
    pub(crate) best: Option<(Plan, f64)>,
    /// Where the search was cut short, a bound on their plans.
    pub(crate) bound: Option<f64>,
    /// None of their plans is cheaper than both `best` and the cutoff.
    pub(crate) complete: bool,
}

/// `search` is asked for before each call of CBC, so that its time limit is what is left.
pub(crate) fn solve(
    model: &Model<'_>,
    mut placements: Vec<PlacementId>,
    search: impl Fn() -> Search,
    mut give_up: impl FnMut() -> bool,
) -> Result<Verdict, SolveError> {
    let cost = |placement: &PlacementId| model.table().cost(*placement);
    let (mut best, mut most) = (None, search().cutoff.unwrap_or(f64::INFINITY));
    loop {
        placements.retain(|placement| cost(placement) <= most);
        let verdict = calvaria_cbc::solve(|| program(model, &placements), search(), &mut give_up)
            .map_err(|error| SolveError::Backend(error.to_string()))?;
        if let Some(chosen) = verdict.chosen {
            let plan = chosen.iter().filter_map(|&x| placements.get(x).copied()).collect();
            let objective = check(model, &plan)?.objective;
            if best.is_none() || objective < most {
                (best, most) = (Some((plan, objective)), objective);
            }
        }
        let largest = placements.iter().map(cost).fold(0.0, f64::max);
        if !verdict.complete || most >= RESOLVED * largest {
            let bound = verdict.bound.map(|bound| bound.clamp(0.0, most));
            return Ok(Verdict { best, bound, complete: verdict.complete });
        }
    }
}

/// The placements' variables come first, in their order.
fn program(model: &Model<'_>, placements: &[PlacementId]) -> Binary {
    let (literal, mut binary) = (Program::new(model), Binary::default());
    for row in literal.rows() {
        binary.add_row(match row.sense {
            Sense::AtMost => f64::NEG_INFINITY..=row.limit,
            Sense::Equal => row.limit..=row.limit,
            Sense::AtLeast => row.limit..=f64::INFINITY,
        });
    }
    for variable in literal.variables(placements.iter().copied()) {
        let index = binary.add_variable(literal.cost(variable));
        literal.entries(variable, |row, value| binary.enter(row, index, value));
    }
    binary
}
