//! The integer program (2.1.1) to (2.1.10) of Rundström's thesis, and its checker.
//! Knows no geometry and no solver.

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
pub use literal::{Program, Row, Sense, Variable};
pub use model::{Coverage, LimitError, Model, Overlap};
pub use mps::write_mps;
pub use plan::Plan;
pub use table::{Piece, Pose, Table, TableError, TableParts};
