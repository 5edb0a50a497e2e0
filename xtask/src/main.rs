//! Runs the experiments and benchmarks and redraws the figures.

fn main() {}
