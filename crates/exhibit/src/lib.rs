//! A plan for people and their tools: its pictures, its page and the files of its folder.
//! Knows nothing of how a plan is found.
//!
//! Internal to Calvaria.

mod bench;
mod case;
mod checksum;
mod folder;
mod mark;
mod meshes;
pub mod names;
mod page;
mod picture;
mod plan_picture;
mod remesh;
mod solid;
mod swap;

pub use calvaria_viewer::PieceFigures;
pub use case::{Bones, Case, DISCLAIMER, Moved, Named, Sawing};
pub use checksum::{checksum, checksum_of};
pub use folder::{Checksums, Draft, FORMAT, check_folder};
pub use page::Stages;
pub use plan_picture::Figures;
pub use solid::Thickness;
