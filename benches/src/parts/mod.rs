//! The parts of the benchmark. Each returns its table as Markdown.

mod bench;
mod cbc;
mod cell;
mod distance;
mod grid;
mod heuristics;
mod peers;
mod table;
mod techniques;

pub use bench::Bench;
use calvaria_benches::Fallible;
pub use peers::be_cbc;

#[derive(Clone, Copy, clap::ValueEnum)]
pub enum Part {
    /// The 28 cells at the default size, and how early good plans come.
    Grid,
    /// Plans at 90% and 95%, with one heuristic off at a time.
    Heuristics,
    /// The cbc solver beside the default one, at 70% and 75%.
    Cbc,
    /// HiGHS and CBC at the default size.
    Peers,
    /// HiGHS and CBC at a size that they can finish.
    SmallPeers,
    /// The placement table beside Embree and VTK, and Kabsch beside SciPy.
    Rays,
    /// The table on two threads and at ten times the size.
    Scaling,
    /// A hard cell on one thread and on two.
    Threads,
    /// Branch and price with one technique off at a time.
    Techniques,
    /// Mean distance against time: the integer program and the continuous solver.
    Distance,
}

impl Part {
    pub fn needs_python(self) -> bool {
        matches!(self, Self::Peers | Self::SmallPeers | Self::Rays)
    }

    pub fn measure(self, bench: &Bench) -> Fallible<String> {
        match self {
            Self::Grid => grid::measure(bench),
            Self::Heuristics => heuristics::one_off_at_a_time(bench),
            Self::Cbc => cbc::measure(bench),
            Self::Peers => peers::at_default_size(bench),
            Self::SmallPeers => peers::at_small_size(bench),
            Self::Rays => table::beside_peers(bench),
            Self::Scaling => table::scaling(bench),
            Self::Threads => techniques::threads(bench),
            Self::Distance => distance::measure(bench),
            Self::Techniques => techniques::one_off_at_a_time(bench),
        }
    }
}
