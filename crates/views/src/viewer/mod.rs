//! A self-contained HTML page that shows a plan.
//!
//! Describe what to show as a [`Page`] and take its HTML, which needs no network, library or
//! GPU. This crate must not know how a plan is found or measured, and touches no files.

mod data;
mod document;
mod head;
mod notice;
mod packing;
mod page;

pub use document::{series_html, whole_html};
pub use head::{Gap, Head, PieceFigures, StageMeasures, Step, WholePage};
pub use page::{Page, PageError, Piece, Placed, Stage, Table};
