//! A schedule with its certificate.

use serde::Serialize;
use strum::Display;

use crate::{Alpha, InstanceId, Order};

/// A feasible schedule, with `ratio × optimum ≤ profit ≤ optimum ≤ upper_bound`.
#[derive(Clone, Debug, PartialEq, Serialize)]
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
#[derive(Clone, Debug, PartialEq, Serialize)]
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

/// The instances of one run.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, Serialize, Display)]
#[serde(rename_all = "kebab-case")]
#[strum(serialize_all = "kebab-case")]
pub enum Part {
    /// All of them.
    All,
    /// Those of width up to 1/2.
    Narrow,
    /// Those of width above 1/2, taken as width 1.
    Wide,
}

/// The argument that bounds k.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, Serialize, Display)]
#[serde(rename_all = "kebab-case")]
#[strum(serialize_all = "kebab-case")]
pub enum Basis {
    /// Every later neighbour holds one of k points: ends, corners, a grid of points, or cells.
    PiercingPoints,
    /// At most k disjoint discs meet a disc that is no larger.
    DiscPacking,
    /// The least ordered overlap number of these shapes, computed exactly.
    OrderedOverlap,
    /// No theorem suits these shapes in this order, so each one's neighbours were examined.
    Measured,
}
