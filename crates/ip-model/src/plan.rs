//! A choice of placements.

use crate::PlacementId;

/// The placements whose x is 1, ascending. The cuts y and the covered faces z follow from them.
#[derive(Clone, Debug, Default, PartialEq, Eq, Hash)]
pub struct Plan(Vec<PlacementId>);

impl Plan {
    /// The chosen placements.
    pub fn placements(&self) -> &[PlacementId] {
        &self.0
    }
}

impl FromIterator<PlacementId> for Plan {
    fn from_iter<I: IntoIterator<Item = PlacementId>>(placements: I) -> Self {
        let mut placements: Vec<_> = placements.into_iter().collect();
        placements.sort_unstable();
        Self(placements)
    }
}
