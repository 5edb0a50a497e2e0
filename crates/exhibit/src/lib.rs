//! A plan for people and their tools: its pictures, its page and the files of its folder.
//! Knows nothing of how a plan is found.
//!
//! Internal to Calvaria.

mod case;
mod folder;
mod meshes;
pub mod names;
mod page;
mod picture;

pub use case::{Bones, Case, DISCLAIMER, Moved};
pub use folder::{Checksums, Draft, FORMAT, check_folder};
pub use page::Stages;
