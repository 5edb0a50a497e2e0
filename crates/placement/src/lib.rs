//! Cuts, pieces and the table of their placements on an ideal skull: the parameters w, d and a of
//! §2.1.1 of Rundström's thesis. Knows no mesh files, no anatomy and no solver.

mod cast;
mod chart;
mod cuts;
mod error;
mod fit;
mod frame;
mod ideal;
mod piece;
mod problem;
mod score;
mod settings;
mod size;
mod stock;
mod table;
#[cfg(test)]
mod tests;

pub use cast::Probe;
pub use error::PlacementError;
pub use piece::BonePiece;
pub use problem::Problem;
pub use score::{Score, Scorer};
pub use settings::{CostRule, Division, Settings, Targets};
pub use size::Size;
pub use stock::Shortfall;
