//! Branch and price and CBC for the remodelling integer program. Knows no geometry.
//!
//! Here one region can be placed whole in three ways, and two of three faces must be covered:
//!
//! ```
//! use calvaria_ip_model::{Coverage, Model, Overlap, Piece, Pose, RegionId, Table, TableParts};
//! use calvaria_solver::{Monitor, Options, Status, solve};
//!
//! let table = Table::new(TableParts {
//!     weights: vec![1.0; 3],
//!     pieces: vec![Piece { region: RegionId(0), cut: None }],
//!     starts: vec![0, 3],
//!     costs: vec![1.0, 5.0, 4.0],
//!     covers: vec![0b001, 0b011, 0b110],
//!     poses: (0..3).map(Pose).collect(),
//! })?;
//! let model = Model::new(&table, Overlap::ONE, Coverage::percent(60.0)?, &[]);
//! let outcome = solve(&model, &Options::default(), &Monitor::default())?;
//! assert_eq!((outcome.status, outcome.objective), (Status::Optimal, Some(4.0)));
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```

mod bits;
mod budgets;
mod clock;
mod enumeration;
mod heuristics;
mod incumbents;
mod invariants;
mod literal;
mod master;
mod matrix;
mod outcome;
mod packed;
mod pricing;
mod reference;
mod request;
mod restrictions;
mod search;
mod simd;
mod soft;
mod techniques;
#[cfg(test)]
mod tests;
mod tree;
#[doc(hidden)]
pub mod workbench;

pub use outcome::{CoverageRange, Leaves, Solution, SolveError, Status};
pub use request::{Method, Monitor, Options, Progress};
pub use techniques::{
    Beam, Branching, Enumeration, Fixing, Heuristics, Instructions, LocalSearch, Repricing,
    Simplex, Splitting, Techniques,
};

/// Solves the model within the options' time limit.
pub fn solve(
    model: &calvaria_ip_model::Model<'_>,
    options: &Options,
    monitor: &Monitor<'_>,
) -> Result<Solution, SolveError> {
    let clock = clock::Clock::start(options.time_limit, monitor.stop);
    let packed = packed::PackedModel::new(model, options.techniques.instructions.simd());
    match (options.method, options.techniques.splitting, packed) {
        // CBC also gets the whole of a model whose cuts have too many pieces for the tree.
        (Method::Cbc, Splitting::None, _) | (Method::Cbc, _, Err(_)) => {
            reference::solve(model, options.start.as_ref(), &clock, monitor)
        }
        (_, _, packed) => Ok(search::solve(&packed?, &clock, options, monitor)),
    }
}
