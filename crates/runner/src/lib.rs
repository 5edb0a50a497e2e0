//! Experiment specs, cells, records, worker processes and Slurm.
//! Knows nothing of tables or figures, and reaches geometry only through the planner.
//!
//! A [`Spec`] is frozen into a [`Folder`] as a [`Manifest`]. [`run_locally`] or [`Slurm`] starts
//! a process for each unfinished [`Cell`], in which [`work`] stores a [`Record`]. A [`Survey`]
//! reads them back.
//!
//! Internal to Calvaria.

#[cfg(not(unix))]
compile_error!("Calvaria runs on Linux only; build it in a Linux container, or in WSL 2");

mod attempt;
mod best_known;
mod cache;
mod digest;
mod error;

mod folder;
mod interrupt;
mod local;
mod manifest;
mod progress;
mod record;
mod settings;
mod slurm;
mod spec;
mod stored;
mod supervisor;
mod survey;
mod worker;

pub use best_known::{BestKnown, Known};
pub use digest::Digest;
pub use error::RunError;
pub use folder::Folder;
pub use interrupt::Interrupt;
pub use local::{run_locally, run_task};
pub use manifest::{Cell, Manifest, NamedHead, Pictures};
pub use record::{Machine, Record, geometry};
pub use settings::CellSettings;
pub use slurm::{JobArray, Slurm, queued, wait_for_slurm};
pub use spec::{Spec, SpecText};
pub use survey::{Stage, State, Survey};
pub use worker::work;
