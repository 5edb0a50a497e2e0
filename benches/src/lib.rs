//! Criterion benches and comparisons with peers.
//!
//! Internal to Calvaria.

pub mod kabsch;
mod peer;
pub mod rays;
mod scene;

pub use scene::{Scene, table};

/// The result of a benchmark, which can fail in any crate or peer.
pub type Fallible<T> = Result<T, Box<dyn std::error::Error + Send + Sync>>;
