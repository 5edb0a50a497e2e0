//! CBC on the literal integer program, over all placements or some.

use std::collections::BTreeSet;

use calvaria_cbc::{BinaryProgram, CbcSearch};
use calvaria_ip_model::{Model, PlacementId, Plan, Program, Sense, Variable, check};

use crate::restrictions::{Answer, Decision};
use crate::{SolveError, bits};

/// CBC is exact to 10⁻⁹ of the largest cost, which is too coarse for a plan that costs less than
/// this share of it.
const RESOLVED: f64 = 1e-4;

/// The plans that use only these placements, and keep these decisions.
pub(crate) struct Part<'p> {
    pub(crate) placements: Vec<PlacementId>,
    /// A region that must avoid a face has no placement on it left, so only the others add rows.
    pub(crate) decisions: &'p [Decision],
}

/// What CBC found in its part.
pub(crate) struct Verdict {
    /// Its best plan, which has passed the checker, and the cost.
    pub(crate) best: Option<(Plan, f64)>,
    /// Where the search was cut short, a bound on the part's plans.
    pub(crate) bound: Option<f64>,
    /// None of them is cheaper than both `best` and the cutoff.
    pub(crate) complete: bool,
}

/// `search` is asked for before each call of CBC, so that its time limit is what is left.
pub(crate) fn solve(
    model: &Model<'_>,
    mut part: Part<'_>,
    search: impl Fn() -> CbcSearch,
    mut give_up: impl FnMut() -> bool,
) -> Result<Verdict, SolveError> {
    let cost = |placement: &PlacementId| model.table().cost(*placement);
    let (mut best, mut most) = (None, search().cutoff.unwrap_or(f64::INFINITY));
    loop {
        part.placements.retain(|placement| cost(placement) <= most);
        let verdict = calvaria_cbc::solve(|| program(model, &part), search(), &mut give_up)
            .map_err(|error| SolveError::Backend(error.to_string()))?;
        if let Some(chosen) = verdict.chosen {
            let plan = chosen.iter().filter_map(|&x| part.placements.get(x).copied()).collect();
            let objective = check(model, &plan)?.objective;
            if best.is_none() || objective < most {
                (best, most) = (Some((plan, objective)), objective);
            }
        }
        let largest = part.placements.iter().map(cost).fold(0.0, f64::max);
        if !verdict.complete || most >= RESOLVED * largest {
            let bound = verdict.bound.map(|bound| bound.clamp(0.0, most));
            return Ok(Verdict { best, bound, complete: verdict.complete });
        }
    }
}

/// The placements' variables come first, in their order.
fn program(model: &Model<'_>, part: &Part<'_>) -> BinaryProgram {
    let (literal, mut binary) = (Program::new(model), BinaryProgram::default());
    for row in literal.rows() {
        binary.add_row(match row.sense {
            Sense::AtMost => f64::NEG_INFINITY..=row.limit,
            Sense::Equal => row.limit..=row.limit,
            Sense::AtLeast => row.limit..=f64::INFINITY,
        });
    }
    let table = model.table();
    let piece = |placement| table.pieces()[table.piece_of(placement).index()];
    // No plan needs a cut whose pieces have no placement here.
    let cuts: BTreeSet<_> =
        part.placements.iter().filter_map(|&placement| piece(placement).cut).collect();
    let is_needed =
        |variable: &Variable| !matches!(variable, Variable::Cut(cut) if !cuts.contains(cut));
    for variable in literal.variables(part.placements.iter().copied()).filter(is_needed) {
        let index = binary.add_variable(literal.cost(variable));
        literal.entries(variable, |row, value| binary.enter(row, index, value));
    }
    for Decision { question, .. } in part.decisions.iter().filter(|d| d.answer == Answer::Covers) {
        let row = binary.add_row(1.0..=f64::INFINITY);
        for (index, &placement) in part.placements.iter().enumerate() {
            if piece(placement).region.0 == question.region
                && bits::contains(table.cover(placement), question.face as usize)
            {
                binary.enter(row, index, 1.0);
            }
        }
    }
    binary
}
