//! Tables for programs (CSV, Parquet) and for readers (Markdown, LaTeX, HTML).

pub(crate) mod appendix;
mod column;
pub(crate) mod comparison;
pub(crate) mod frame;
mod latex;
pub(crate) mod results;
pub(crate) mod solvers;
pub(crate) mod text;
