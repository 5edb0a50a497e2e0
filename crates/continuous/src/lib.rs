//! Moves cuts, motions and bends together to lower the true mean distance, within limits that hold
//! on the full meshes. Knows no files, no anatomy and no placement table.
//!
//! A [`Search`] descends on a smooth model of the audit. [`Operation::check`] then carves the exact
//! pieces and audits them, and only that decides whether a [`Design`] is a plan. To plan from files,
//! use `calvaria-planner`, whose example `own_limit` adds an [`OwnLimit`].
//!
//! ```
//! use calvaria_anatomy::{Ideal, SINUS_WIDTH, Scaling, Synthetic};
//! use calvaria_audit::Target;
//! use calvaria_continuous::{Limits, Monitor, Operation, Search};
//!
//! let skull = "metopic".parse::<Synthetic>()?.vault();
//! let normal = "normal".parse::<Synthetic>()?.vault();
//! let ideal = Ideal::new(&normal, &skull, Scaling::Volume, 40, SINUS_WIDTH)?;
//! let target = Target::new(ideal.mesh(), 25.0, |point| ideal.over_sinus(point));
//! let regions: Vec<_> = skull.regions(SINUS_WIDTH)?.regions.into_iter().map(|r| r.mesh).collect();
//! let operation = Operation::new(&regions, &target, Some(ideal.strip()), skull.centre());
//!
//! let mut search = Search::new(operation, Limits::new(85.0));
//! search.options.starts = std::num::NonZero::new(4);
//! search.options.tuning.descent.stride = 6.0;
//! let clock = std::time::Instant::now();
//! let outcome = search.run(&Monitor { elapsed: &|| clock.elapsed(), stop: None, progress: &|_| () });
//! assert!(outcome.best.breaches.is_empty() && outcome.best.audit.coverage >= 85.0);
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```

mod bend;
mod carve;
mod check;
mod cholesky;
mod crease;
mod descent;
mod design;
mod limits;
mod mirror;
mod model;
mod operation;
mod relax;
mod request;
mod search;
#[doc(hidden)]
pub mod slide;
mod straight;
#[cfg(test)]
mod tests;
mod tuning;
mod unknowns;

pub use bend::Bend;
pub use carve::{Carved, Carving};
pub use check::Judged;
pub use crease::Crease;
pub use design::{Cut, Design, MOST_CUTS, Placement, Role, Trimming};
pub use limits::{Breach, Limit, LimitKind, Limits, OwnLimit, SMALLEST_PIECE, Setting};
pub use operation::Operation;
pub use request::{
    ContinuousProgress, Loosening, Monitor, Remedy, Search, SearchOptions, Searched,
};
pub use tuning::{DescentStage, DescentTuning, EnergyTuning, LatticeTuning, SearchTuning, Tuning};
