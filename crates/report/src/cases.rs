//! The variants side by side, on the cases that they can fairly be compared on.

use crate::rows::{Row, groups};

/// A case is one skull, seed and point of the grid.
pub(crate) struct Cases<'a> {
    pub arms: Vec<Arm<'a>>,
    pub count: usize,
    /// How many have a plan from every arm that has any.
    pub shared: usize,
}

pub(crate) struct Arm<'a> {
    pub name: String,
    pub rows: Vec<&'a Row<'a>>,
    /// Its plans in the shared cases, over which means are taken. Empty if it has no plan at all.
    pub compared: Vec<&'a Row<'a>>,
}

impl<'a> Cases<'a> {
    /// There are none unless the rows have several arms.
    pub fn of(rows: &[&'a Row<'a>]) -> Option<Self> {
        let arms = groups(rows, |row| &row.arm);
        if arms.len() < 2 {
            return None;
        }
        // The grid is a product, so the i-th cell of each arm is the same case.
        let count = arms.iter().map(Vec::len).min()?;
        let has_plan = |arm: &&Vec<&Row>| arm.iter().any(|row| row.plan().is_some());
        let planning: Vec<_> = arms.iter().filter(has_plan).collect();
        let is_shared = |&case: &usize| {
            !planning.is_empty() && planning.iter().all(|arm| arm[case].plan().is_some())
        };
        let shared: Vec<usize> = (0..count).filter(is_shared).collect();
        let arm = |rows: &Vec<&'a Row<'a>>| {
            let compared = shared.iter().map(|&case| rows[case]).filter(|row| row.plan().is_some());
            Arm { name: rows[0].arm.clone(), rows: rows.clone(), compared: compared.collect() }
        };
        Some(Self { arms: arms.iter().map(arm).collect(), count, shared: shared.len() })
    }

    /// The arms that have plans in the shared cases.
    pub fn ranked(&self) -> Vec<&Arm<'a>> {
        self.arms.iter().filter(|arm| !arm.compared.is_empty()).collect()
    }

    /// What means are taken over.
    pub fn in_words(&self) -> String {
        let who = match self.ranked().len() == self.arms.len() {
            true => "every variant has a plan",
            false => "every variant that finds plans has one",
        };
        match self.count {
            _ if self.shared == 0 => "no case, since none has a plan from every variant".into(),
            1 if self.shared == 1 => "the one case".into(),
            count if self.shared == count => format!("all {count} cases"),
            count => format!("the {} of {count} cases in which {who}", self.shared),
        }
    }
}
