//! CBC on the literal integer program, over all placements or some.

mod child;

use std::ffi::{CString, c_int};
use std::time::Duration;

use calvaria_ip_model::{Model, PlacementId, Plan, Program, Sense};
use coin_cbc::raw;

use crate::SolveError;
use crate::clock::Clock;

/// How long past the limit CBC may take to stop by itself and hand over its plan.
const GRACE: Duration = Duration::from_secs(1);

/// What CBC found among the placements that it was given.
#[derive(Debug, Default, serde::Serialize, serde::Deserialize)]
pub(crate) struct Verdict {
    placements: Option<Vec<PlacementId>>,
    /// A bound on their plans, where the search was cut short.
    pub(crate) bound: Option<f64>,
    /// The plan is the best of them, or there is none.
    pub(crate) complete: bool,
}

impl Verdict {
    pub(crate) fn plan(&self) -> Option<Plan> {
        Some(self.placements.as_ref()?.iter().copied().collect())
    }
}

/// How far CBC searches.
#[derive(Clone, Copy)]
pub(crate) enum Effort {
    Proof,
    /// A node limit, which unlike a time limit is reproducible.
    Nodes(u32),
}

pub(crate) fn solve(
    model: &Model<'_>,
    placements: &[PlacementId],
    effort: Effort,
    clock: &Clock<'_>,
) -> Result<Verdict, SolveError> {
    let job = || {
        let mut cbc = load(model, placements);
        if let Effort::Nodes(nodes) = effort {
            set(&mut cbc, "maxNodes", nodes);
            // Cuts take CBC far longer than the few nodes do.
            set(&mut cbc, "cuts", "off");
        }
        let verdict = search(cbc, placements, clock);
        serde_json::to_vec(&verdict).unwrap_or_default()
    };
    let give_up = || clock.is_interrupted() || clock.overrun() > GRACE;
    match child::run(job, give_up).map_err(|error| SolveError::Backend(error.to_string()))? {
        Some(answer) => {
            serde_json::from_slice(&answer).map_err(|error| SolveError::Backend(error.to_string()))
        }
        None => Ok(Verdict::default()),
    }
}

fn load(model: &Model<'_>, placements: &[PlacementId]) -> raw::Model {
    let program = Program::new(model);
    let (mut starts, mut rows, mut values, mut costs) =
        (vec![0], Vec::new(), Vec::new(), Vec::new());
    for variable in program.variables(placements.iter().copied()) {
        program.entries(variable, |row, value| {
            rows.push(row as c_int);
            values.push(value);
        });
        starts.push(rows.len() as c_int);
        costs.push(program.cost(variable));
    }
    let (lower, upper): (Vec<_>, Vec<_>) = (program.rows().iter())
        .map(|row| match row.sense {
            Sense::AtMost => (f64::MIN, row.limit),
            Sense::Equal => (row.limit, row.limit),
            Sense::AtLeast => (row.limit, f64::MAX),
        })
        .unzip();
    let (mut cbc, ones) = (raw::Model::new(), vec![1.0; costs.len()]);
    cbc.load_problem(
        costs.len(),
        lower.len(),
        &starts,
        &rows,
        &values,
        None,
        Some(&ones),
        Some(&costs),
        Some(&lower),
        Some(&upper),
    );
    (0..costs.len()).for_each(|column| cbc.set_integer(column));
    cbc
}

fn set(cbc: &mut raw::Model, name: &str, value: impl ToString) {
    if let (Ok(name), Ok(value)) = (CString::new(name), CString::new(value.to_string())) {
        cbc.set_parameter(&name, &value);
    }
}

fn search(mut cbc: raw::Model, placements: &[PlacementId], clock: &Clock<'_>) -> Verdict {
    // With preprocessing, CBC 2.10 calls some wrong plans optimal and some time-outs infeasible.
    set(&mut cbc, "preprocess", "off");
    set(&mut cbc, "log", 0);
    // The default is CPU time of the whole process.
    set(&mut cbc, "timeMode", "elapsed");
    set(&mut cbc, "sec", clock.remaining().as_secs_f64().clamp(0.01, 1e9));
    cbc.solve();

    // A run that the clock cut short proves nothing, whatever its status says.
    let in_time =
        !clock.is_over() && !cbc.is_seconds_limit_reached() && !cbc.is_node_limit_reached();
    // Without an incumbent the objective is huge, and the solution is a fractional point.
    let has_plan = cbc.obj_value() < 1e49 && !cbc.is_proven_infeasible();
    let chosen = || {
        placements
            .iter()
            .zip(cbc.col_solution())
            .filter(|(_, x)| **x > 0.5)
            .map(|(p, _)| *p)
            .collect()
    };
    let integral = || cbc.col_solution().iter().all(|x| (x - x.round()).abs() < 1e-4);
    let placements = (has_plan && integral()).then(chosen);
    let complete = in_time
        && if placements.is_some() { cbc.is_proven_optimal() } else { cbc.is_proven_infeasible() };
    let bound = cbc.best_possible_value();
    let trusted = cbc.is_initial_solve_proven_optimal()
        && !cbc.is_proven_infeasible()
        && bound < cbc.obj_value().min(1e49);
    Verdict { placements, bound: trusted.then_some(bound.max(0.0)), complete }
}
