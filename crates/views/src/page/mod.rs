//! A self-contained HTML page that shows plans. It needs no network, library or GPU.

mod content;
mod data;
mod document;
mod fill;
mod notice;
mod packing;
#[cfg(test)]
mod tests;

pub use content::{Page, PieceFigures};
pub use document::page_html;
