//! Switches for measuring what each technique is worth. None changes the optimum.

/// The parts of branch and price that can be turned off. The default is the fastest.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct Techniques {
    /// What solves the linear programs.
    pub simplex: Simplex,
    /// How a node's question is chosen.
    pub branching: Branching,
    /// Whether hopeless placements are dropped.
    pub fixing: Fixing,
    /// Whether nodes are settled by listing their plans.
    pub enumeration: Enumeration,
    /// Where plans come from, besides the tree.
    pub heuristics: Heuristics,
    /// The vector instructions to use.
    pub instructions: Instructions,
    /// What [`crate::Method::Cbc`] hands to CBC. Branch and price ignores it.
    pub splitting: Splitting,
}

/// What [`crate::Method::Cbc`] hands to CBC.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum Splitting {
    /// Each node of the tree at which few placements survive reduced-cost fixing.
    #[default]
    Tree,
    /// The whole program: the independent reference, for a few thousand placements.
    None,
}

/// What solves the linear programs.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum Simplex {
    /// A simplex method on a dense inverse, with Clp for the nodes that it cannot settle.
    #[default]
    Dense,
    /// Clp throughout.
    Clp,
}

/// How a node's question is chosen.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum Branching {
    /// By trying the most promising ones.
    #[default]
    Strong,
    /// The one whose answer is least clear.
    MostFractional,
}

/// Whether hopeless placements are dropped.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum Fixing {
    /// At every node, by reduced cost.
    #[default]
    ReducedCost,
    /// Never.
    None,
}

/// Whether nodes are settled by listing their plans.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum Enumeration {
    /// As far above a node's bound as is quick.
    #[default]
    WithinGap,
    /// With a ten-thousandth of the effort, so that even a small model needs a tree.
    Brief,
    /// Never.
    None,
}

/// Where plans come from, besides the tree.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum Heuristics {
    /// Guided local search and neighbourhood search.
    #[default]
    LocalSearch,
    /// Nowhere.
    None,
}

/// The vector instructions to use.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum Instructions {
    /// The widest that the processor has.
    #[default]
    Widest,
    /// Only those that every processor has.
    Portable,
}
