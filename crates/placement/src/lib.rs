//! Cuts, pieces and the table of their placements on an ideal skull: the parameters w, d and a of
//! §2.1.1 of Rundström's thesis. Knows no mesh files, no anatomy and no solver.
//!
//! ```
//! use std::ops::ControlFlow;
//!
//! use calvaria_geometry::{Mesh, Motion, Point};
//! use calvaria_ip_model::PieceId;
//! use calvaria_placement::{Placer, Settings};
//!
//! // A plate of bone 30 mm wide, on a flat ideal of 60 mm.
//! let plate = |side: f64| {
//!     Mesh::grid(6, 6, |u, v| Point::new(side * (u - 0.5), side * (v - 0.5), 40.0))
//! };
//! let mut settings = Settings::default();
//! settings.cuts = 3;
//! let placer = Placer::new(&[plate(30.0)], &plate(60.0), Point::origin(), &settings)?;
//!
//! let table = placer.table(&|_done, _total| ControlFlow::Continue(()))?;
//! assert_eq!(table.pieces().len(), 1 + 2 * 3);
//!
//! // Any other motion can be scored too.
//! let cost = |lift| placer.score(PieceId(0), &Motion::translation(0.0, 0.0, lift)).cost;
//! assert!(cost(1.0) < cost(2.0));
//! # Ok::<(), calvaria_placement::PlacementError>(())
//! ```

mod cast;
mod catalogue;
mod chart;
mod cuts;
mod error;
mod fit;
mod frame;
mod ideal;
mod piece;
mod placer;
mod score;
mod settings;
mod size;
mod table;
#[cfg(test)]
mod tests;

#[doc(hidden)]
pub use cast::Probe;
pub use catalogue::Shortfall;
pub use error::PlacementError;
pub use piece::BonePiece;
pub use placer::Placer;
pub use score::{Score, Scorer};
pub use settings::{CostRule, Division, Settings, Targets};
pub use size::Size;
