//! Which designs are audited.
//!
//! An audit costs some thirty descents, so only a leader that has gained enough gets one. The rule
//! looks back only, and never at the budget. So a longer search audits all that a shorter one does,
//! and cannot end with a worse plan.

use super::settle::Minimum;

pub(super) struct Shortlist {
    /// A leader is audited once its gain times the descents since the last audit reaches this.
    worth: f64,
    /// The best design so far, if it has not been listed.
    leader: Option<Minimum>,
    /// The energy of the last one that was, and the descents by then.
    listed_energy: f64,
    listed_at: u64,
    descents: u64,
}

impl Shortlist {
    pub fn new(worth: f64) -> Self {
        Self { worth, leader: None, listed_energy: f64::INFINITY, listed_at: 0, descents: 0 }
    }

    /// Takes the result of the next descent, and gives the design to audit now, if any.
    /// Without a plan, any gain will do each time that the work has doubled.
    pub fn next(&mut self, minimum: Option<&Minimum>, has_plan: bool) -> Option<Minimum> {
        self.descents += 1;
        let lead = self.leader.as_ref().map_or(self.listed_energy, |leader| leader.energy);
        if let Some(minimum) = minimum.filter(|minimum| minimum.energy < lead) {
            self.leader = Some(minimum.clone());
        }
        let since = self.descents - self.listed_at;
        let is_overdue = !has_plan && since >= self.listed_at.max(super::population::ROUND);
        let is_due = |leader: &mut Minimum| {
            is_overdue || (self.listed_energy - leader.energy) * since as f64 >= self.worth
        };
        let leader = self.leader.take_if(is_due)?;
        self.listed_energy = leader.energy;
        self.listed_at = self.descents;
        Some(leader)
    }

    /// Whether this is the design that was last listed.
    pub fn has_listed(&self, minimum: &Minimum) -> bool {
        minimum.energy == self.listed_energy
    }
}
