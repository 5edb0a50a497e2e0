//! A plan for people and their tools: its pictures, its page and the files of its folder.
//! Knows nothing of how a plan is found.
//!
//! Internal to Calvaria.

mod bench;
mod case;
mod folder;
mod mark;
mod meshes;
pub mod names;
mod page;
mod picture;
mod plan_picture;
mod remesh;
pub mod render;
mod solid;
mod staging;

pub use case::{Case, DISCLAIMER};
pub use folder::{Checksums, Draft, FORMAT, UNSEALED, Worth, check_folder, folder_worth};
pub use page::{Page, PieceFigures, page_html};
pub use solid::Thickness;
pub use staging::finish_replacing;
