//! Switches for measuring what each technique is worth. None changes the optimum.

/// The parts of branch and price that can be turned off. The default is the fastest.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Techniques {
    /// What solves the linear programs.
    pub simplex: Simplex,
    /// How a node's question is chosen.
    pub branching: Branching,
    /// Whether hopeless placements are dropped.
    pub fixing: Fixing,
    /// Whether nodes are settled by listing their plans.
    pub enumeration: Enumeration,
    /// The prices at which they are listed.
    pub repricing: Repricing,
    /// Where plans come from, besides the tree.
    pub heuristics: Heuristics,
    /// What the beam search sweeps, if there are heuristics at all.
    pub beam: Beam,
    /// What guided local search moves, likewise.
    pub local_search: LocalSearch,
    /// The vector instructions to use.
    pub instructions: Instructions,
    /// What [`crate::Method::Cbc`] hands to CBC. Branch and price ignores it.
    pub splitting: Splitting,
}

/// What [`crate::Method::Cbc`] hands to CBC.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Splitting {
    /// Each node of the tree at which few placements survive reduced-cost fixing.
    #[default]
    Tree,
    /// The whole program: the independent reference, for a few thousand placements.
    None,
}

/// What solves the linear programs.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Simplex {
    /// A simplex method on a dense inverse, with Clp for the nodes that it cannot settle.
    #[default]
    Dense,
    /// Clp throughout.
    Clp,
}

/// How a node's question is chosen.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Branching {
    /// By trying the most promising ones.
    #[default]
    Strong,
    /// The one whose answer is least clear.
    MostFractional,
}

/// Whether hopeless placements are dropped.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Fixing {
    /// At every node, by reduced cost.
    #[default]
    ReducedCost,
    /// Never.
    None,
}

/// Whether nodes are settled by listing their plans.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Enumeration {
    /// As far above a node's bound as is quick.
    #[default]
    WithinGap,
    /// With a ten-thousandth of the effort, so that even a small model needs a tree.
    Brief,
    /// Never.
    None,
}

/// The prices at which a node's plans are listed.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Repricing {
    /// Prices smoothed by entropy, which leave less to search.
    #[default]
    Smoothed,
    /// The node's own.
    None,
}

/// Where plans come from, besides the tree.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Heuristics {
    /// Guided local search and the beam search.
    #[default]
    LocalSearch,
    /// Nowhere.
    None,
}

/// What the beam search sweeps.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Beam {
    /// The whole ideal, and holes made in the best plans and near misses.
    #[default]
    Holes,
    /// The whole ideal only.
    Whole,
    /// Nothing.
    None,
}

/// What guided local search moves.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum LocalSearch {
    /// One region at a time.
    #[default]
    Single,
    /// Nothing.
    None,
}

/// The vector instructions to use.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Instructions {
    /// The widest that the processor has.
    #[default]
    Widest,
    /// Only those that every processor has.
    Portable,
}
