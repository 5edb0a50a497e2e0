//! Tables and figures from experiment records.
