//! The integer program (2.1.1) to (2.1.10) of Rundström's thesis, and its checker.
//! Knows no geometry and no solver.
//!
//! A solver reads a [`Model`] and returns a [`Plan`], which [`check()`] accepts or rejects.
//!
//! ```
//! use calvaria_ip_model::*;
//!
//! // Two whole regions over two faces. The first region has two placements.
//! let table = Table::new(TableParts {
//!     weights: vec![1.0, 1.0],
//!     pieces: (0..2).map(|region| Piece { region: RegionId(region), cut: None }).collect(),
//!     starts: vec![0, 2, 3],
//!     costs: vec![1.0, 4.0, 2.0],
//!     covers: vec![0b10, 0b01, 0b10],
//!     poses: vec![Pose(0); 3],
//! })?;
//! let model = Model::new(&table, Overlap::ONE, Coverage::percent(100.0)?, &[]);
//! let plan = |placements: [u32; 2]| placements.into_iter().map(PlacementId).collect();
//!
//! assert_eq!(check(&model, &plan([1, 2]))?.objective, 6.0);
//! assert_eq!(check(&model, &plan([0, 2])), Err(Violation::Overlap(FaceId(1))));
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```

mod check;
mod ids;
mod literal;
mod model;
mod mps;
mod plan;
mod store;
mod table;
#[cfg(test)]
mod tests;

pub use check::{Checked, Violation, check};
pub use ids::{CutId, FaceId, PieceId, PlacementId, RegionId};
pub use literal::{Program, ProgramRow, Sense, Variable};
pub use model::{Coverage, LimitError, Model, Overlap};
pub use mps::write_mps;
pub use plan::Plan;
pub use table::{Piece, Pose, Table, TableError, TableParts};
