//! Tables for programs (CSV, Parquet) and for readers (Markdown, LaTeX, HTML).

pub(crate) mod appendix;
pub(crate) mod comparison;
pub(crate) mod frame;
pub(crate) mod results;
pub(crate) mod text;
