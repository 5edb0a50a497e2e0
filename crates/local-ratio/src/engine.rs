//! The local-ratio scheme, without recursion and without knowing what is being chosen.

/// A way to split profits, p = p₁ + p₂, and to tell what is feasible.
///
/// The recursion lowers the profit of every later candidate at each step. Here each candidate
/// instead adds up what it owes when its turn comes, which gives the same result.
pub trait Decomposition {
    /// A part of a profit.
    type Share: Copy;

    /// Takes the candidate as Ĩ if the steps so far have left it a positive profit, and returns
    /// that profit. Later candidates then owe their part of it.
    fn take(&mut self, candidate: usize) -> Option<Self::Share>;

    /// Adds the candidate to the solution if that keeps it feasible.
    fn admit(&mut self, candidate: usize) -> bool;
}

/// What a run leaves behind.
#[derive(Clone, Debug, PartialEq)]
pub struct RunTrace<Share> {
    /// Each Ĩ with the profit it had left, in order: the decomposition of the profits.
    pub steps: Vec<(usize, Share)>,
    /// The solution, last step first.
    pub chosen: Vec<usize>,
}

/// Algorithms 2 and 3 of the thesis, for any order of the candidates.
pub fn local_ratio<D: Decomposition>(
    decomposition: &mut D,
    order: impl IntoIterator<Item = usize>,
) -> RunTrace<D::Share> {
    let take = |candidate| Some((candidate, decomposition.take(candidate)?));
    let steps: Vec<_> = order.into_iter().filter_map(take).collect();
    let unwound = steps.iter().rev().map(|&(candidate, _)| candidate);
    let chosen = unwound.filter(|&candidate| decomposition.admit(candidate)).collect();
    RunTrace { steps, chosen }
}
