//! The two reasons to explore a tree.

/// What an explorer is for.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Purpose {
    /// Raising the bound: best node first, and careful branching.
    Proving,
    /// Finding plans: depth first, and quick.
    Finding,
}
