//! One descent: on the coarse lattice and then the medium one, unless it is given up on the way.

use crate::descent::descend;
use crate::model::{Objective, Resolution, State, Tables};
use crate::{DescentStage, Design, Limits};

/// A design at a local minimum.
#[derive(Clone)]
pub(super) struct Minimum {
    pub design: Design,
    /// Its energy on the medium lattice, and on the coarse one before that.
    pub energy: f64,
    coarse_energy: f64,
    pub travel: f64,
}

/// What a descent must keep up with, so as not to be given up.
#[derive(Clone, Copy)]
pub(super) enum Bar<'a> {
    None,
    /// The design of which it is a small change.
    Variation(&'a Minimum),
    /// The design in which it exchanges two pieces.
    Exchange(&'a Minimum),
}

impl Bar<'_> {
    fn ceiling(self, resolution: Resolution, stage: &DescentStage) -> f64 {
        let energy = |parent: &Minimum| match resolution {
            Resolution::Coarse => parent.coarse_energy,
            _ => parent.energy,
        };
        match self {
            Self::None => f64::INFINITY,
            Self::Variation(parent) => energy(parent) + stage.variation_slack,
            Self::Exchange(parent) => energy(parent) + stage.exchange_slack,
        }
    }
}

pub(super) struct Settler<'a> {
    pub tables: &'a Tables<'a>,
    pub limits: &'a Limits,
    /// Whether pieces stay rigid, even if they may bend.
    pub is_rigid: bool,
    /// Whether the descent must end where it is.
    pub is_over: &'a dyn Fn() -> bool,
}

impl<'a> Settler<'a> {
    pub fn settle(&self, design: Design, bar: Bar<'_>) -> Option<Minimum> {
        let coarse = self.descend(design, Resolution::Coarse, bar)?;
        let objective = self.objective(Resolution::Coarse);
        self.rank(objective.recentred(coarse.cover), coarse.energy, bar)
    }

    /// Skips the coarse lattice, whose soft penalties would lead a design out of the limits.
    pub fn resume(&self, design: &Design) -> Option<Minimum> {
        let coarse = self.descend(design.clone(), Resolution::Coarse, Bar::None)?;
        self.rank(design.clone(), coarse.energy, Bar::None)
    }

    fn objective(&self, resolution: Resolution) -> Objective<'a> {
        let objective = Objective::new(self.tables, resolution, self.limits);
        if self.is_rigid { objective.rigid() } else { objective }
    }

    fn rank(&self, design: Design, coarse_energy: f64, bar: Bar<'_>) -> Option<Minimum> {
        let tuning = &self.tables.tuning;
        let medium = self.descend(design, Resolution::Medium, bar)?;
        let objective = self.objective(Resolution::Medium);
        Some(Minimum {
            energy: medium.energy + tuning.search.stranded * objective.stranded(&medium.cover),
            coarse_energy,
            travel: medium.cover.travel,
            design: medium.cover.design,
        })
    }

    fn descend(&self, design: Design, resolution: Resolution, bar: Bar<'_>) -> Option<State<'a>> {
        let tuning = &self.tables.tuning.descent;
        let objective = self.objective(resolution);
        let mut state = objective.evaluate(design);
        let stages = if resolution == Resolution::Coarse { &tuning.coarse } else { &tuning.medium };
        for stage in stages {
            // The coarse lattice lets pieces overlap, and so shows where trims are needed.
            if resolution == Resolution::Medium {
                state = objective.trim(state);
            }
            let schedule = objective.schedule(stage.steps, tuning.settled, tuning.damping);
            state = objective.shed(descend(&objective, state, &schedule, self.is_over));
            if state.energy > bar.ceiling(resolution, stage) {
                return None;
            }
        }
        Some(state)
    }
}
