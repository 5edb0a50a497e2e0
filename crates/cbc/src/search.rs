//! CBC's settings, and which parts of its answer can be believed.

use std::ffi::{CStr, CString};
use std::time::Duration;

use coin_cbc::raw;

use crate::BinaryProgram;

/// CBC's objective is at least this while it has no solution.
const NO_SOLUTION: f64 = 1e49;
/// A variable this near 0 or 1 is whole. CBC's own tolerance is tighter.
const WHOLE: f64 = 1e-4;
/// The time limits that CBC accepts and keeps, in seconds.
const SHORTEST: f64 = 0.01;
const LONGEST: f64 = 1e7;

/// What CBC uses besides branch and bound.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Tools {
    /// Cuts, heuristics and strong branching.
    #[default]
    All,
    /// None of the three: quickest on a small program with a good cutoff.
    None,
}

/// How and how far CBC searches. The default goes on to a proof.
#[derive(Clone, Copy, Debug, Default)]
pub struct CbcSearch {
    /// What it uses.
    pub tools: Tools,
    /// Only solutions that cost less are wanted.
    pub cutoff: Option<f64>,
    /// A limit that, unlike time, is reproducible.
    pub nodes: Option<u32>,
    /// When CBC should hand over what it has. Its first linear program ignores this.
    pub time_limit: Option<Duration>,
}

/// What CBC found.
#[derive(Clone, Debug, Default, PartialEq, serde::Serialize, serde::Deserialize)]
pub struct Verdict {
    /// The variables that are 1 in its best solution, ascending. A row may be broken by about
    /// 10⁻⁷ of its largest coefficient, so the caller must check.
    pub chosen: Option<Vec<usize>>,
    /// Where the search was cut short, a bound on the solutions below the cutoff.
    pub bound: Option<f64>,
    /// No solution is cheaper than both `chosen` and the cutoff.
    pub complete: bool,
}

fn set(cbc: &mut raw::Model, name: &CStr, value: impl ToString) {
    if let Ok(value) = CString::new(value.to_string()) {
        cbc.set_parameter(name, &value);
    }
}

impl CbcSearch {
    pub(crate) fn run(self, program: BinaryProgram, elapsed: &dyn Fn() -> Duration) -> Verdict {
        let (mut cbc, unit) = program.load();
        self.configure(&mut cbc, unit, elapsed());
        cbc.solve();

        // A run that a limit cut short proves nothing, whatever its status says.
        let within_limits = self.time_limit.is_none_or(|limit| elapsed() < limit)
            && !cbc.is_seconds_limit_reached()
            && !cbc.is_node_limit_reached();
        // Without an incumbent, the point that CBC returns is not a solution.
        let is_solved = cbc.obj_value() < NO_SOLUTION
            && !cbc.is_proven_infeasible()
            && cbc.col_solution().iter().all(|x| (x - x.round()).abs() < WHOLE);
        let ones = || cbc.col_solution().iter().enumerate().filter(|(_, x)| **x > 0.5);
        let is_proved =
            if is_solved { cbc.is_proven_optimal() } else { cbc.is_proven_infeasible() };
        let bound = cbc.best_possible_value();
        let is_bound = cbc.is_initial_solve_proven_optimal()
            && !cbc.is_proven_infeasible()
            && bound < cbc.obj_value().min(NO_SOLUTION);
        Verdict {
            chosen: is_solved.then(|| ones().map(|(variable, _)| variable).collect()),
            bound: is_bound.then_some(bound * unit),
            complete: within_limits && is_proved,
        }
    }

    fn configure(self, cbc: &mut raw::Model, unit: f64, elapsed: Duration) {
        // With preprocessing, CBC 2.10 calls some wrong plans optimal and some time-outs infeasible.
        set(cbc, c"preprocess", "off");
        set(cbc, c"log", 0);
        set(cbc, c"slog", 0);
        if self.tools == Tools::None {
            set(cbc, c"cuts", "off");
            set(cbc, c"heuristics", "off");
            set(cbc, c"strong", 0);
            set(cbc, c"trust", 0);
        }
        if let Some(cutoff) = self.cutoff.map(|cutoff| cutoff / unit).filter(|&c| c < NO_SOLUTION) {
            set(cbc, c"cutoff", format_args!("{cutoff:e}"));
        }
        if let Some(nodes) = self.nodes {
            set(cbc, c"maxNodes", nodes);
        }
        if let Some(limit) = self.time_limit {
            // The default is CPU time.
            set(cbc, c"timeMode", "elapsed");
            let left = limit.saturating_sub(elapsed);
            set(cbc, c"sec", left.as_secs_f64().clamp(SHORTEST, LONGEST));
        }
    }
}
