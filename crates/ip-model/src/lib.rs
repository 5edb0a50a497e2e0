//! The integer program (2.1.1) to (2.1.10) of Rundström's thesis, and its checker.
//! Knows no geometry and no solver.

mod check;
mod ids;
mod model;
mod plan;
mod table;

pub use check::{Checked, Violation, check};
pub use ids::{CutId, FaceId, PieceId, PlacementId, RegionId};
pub use model::{Coverage, LimitError, Model, Overlap};
pub use plan::Plan;
pub use table::{Piece, Pose, Table, TableError, TableParts};
