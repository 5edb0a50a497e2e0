//! A schedule with its certificate.

use calvaria_words::words;

use crate::{Alpha, Error, InstanceId, Order};

/// A feasible schedule, with `ratio × optimum ≤ profit ≤ optimum ≤ upper_bound`.
#[derive(Clone, Debug, PartialEq, serde::Serialize)]
#[non_exhaustive]
pub struct Answer {
    /// The sum of the chosen instances' profits.
    pub profit: f64,
    /// The schedule, by rising activity.
    pub chosen: Vec<InstanceId>,
    /// The guarantee for these shapes and widths, whatever their profits.
    pub ratio: f64,
    /// No schedule earns more. It comes from the runs' own decomposition of the profits.
    pub upper_bound: f64,
    /// The one or two runs behind the answer; none if no instance has a positive profit.
    pub runs: Vec<Run>,
}

/// One run of the algorithm, and why its guarantee holds.
#[derive(Clone, Debug, PartialEq, serde::Serialize)]
#[non_exhaustive]
pub struct Run {
    /// The instances it saw.
    pub instances: Part,
    /// The order it took them in.
    pub order: Order,
    /// Its α.
    pub alpha: Alpha,
    /// In any schedule, the instances that meet an instance and follow it in the order have a
    /// total width of at most this: the k of Corollary 3.1.4.
    pub k: u32,
    /// Where `k` comes from.
    pub basis: Basis,
    /// Its guarantee, against the best schedule of the instances it saw.
    pub ratio: f64,
    /// What its schedule earns.
    pub profit: f64,
    /// No schedule of the instances it saw earns more.
    pub upper_bound: f64,
}

words! {
    /// The instances of one run.
    #[non_exhaustive]
    Part {
        /// All of them.
        All = "all",
        /// Those of width up to 1/2.
        Narrow = "narrow",
        /// Those of width above 1/2, taken as width 1.
        Wide = "wide",
    }
    else Error = Error::unknown_name
}

words! {
    /// The argument that bounds k.
    #[non_exhaustive]
    Basis {
        /// Every later neighbour holds one of k points: ends, corners, a grid of points, or cells.
        PiercingPoints = "piercing-points",
        /// At most k disjoint discs meet a disc that is no larger.
        DiscPacking = "disc-packing",
        /// The least ordered overlap number of these shapes, computed exactly.
        OrderedOverlap = "ordered-overlap",
        /// No theorem suits these shapes in this order, so each one's neighbours were examined.
        Measured = "measured",
    }
    else Error = Error::unknown_name
}
