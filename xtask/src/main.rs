//! Runs the experiments and benchmarks and redraws the figures. Each task starts another
//! program of the workspace, so this one builds in seconds.

mod bench;
mod experiments;
mod workspace;

use std::process::ExitCode;

use clap::Parser;

/// Tasks of the Calvaria checkout.
#[derive(Parser)]
#[command(bin_name = "cargo xtask")]
enum Task {
    /// Run a spec and draw its tables and figures.
    RunExperiments(experiments::Run),
    /// Redraw everything under results/ from the stored records, solving nothing.
    Figures(experiments::Figures),
    /// Check plans for the thesis's grid, and keep those that beat the best known.
    BestKnown(experiments::BestKnown),
    /// Measure Calvaria beside HiGHS, CBC, Embree, VTK and SciPy.
    Bench(bench::Bench),
}

fn main() -> ExitCode {
    let result = match Task::parse() {
        Task::RunExperiments(task) => task.run(),
        Task::Figures(task) => task.run(),
        Task::BestKnown(task) => task.run(),
        Task::Bench(task) => task.run(),
    };
    result.unwrap_or_else(|message| {
        eprintln!("error: {message}");
        ExitCode::FAILURE
    })
}
