//! Achieved against guaranteed ratio: seeded inputs of each family, each also solved exactly.

pub(crate) mod family;
mod figures;
mod record;
mod spec;

use std::time::Duration;

pub use family::Family;
pub use figures::{Figure, figures};
pub use record::{FamilyTrials, Trial, Trials};
pub use spec::TrialSpec;

use crate::gallery::Activities;
use crate::{Error, Problem, optimum, schedule};

const TIME_FOR_A_TRIAL: Duration = Duration::from_secs(600);

fn trial(family: Family, activities: Activities) -> Result<Trial, Error> {
    let problem = Problem::new(activities)?;
    let answer = schedule(&problem, &family.settings())?;
    Ok(Trial {
        profit: answer.profit,
        optimum: optimum(&problem, TIME_FOR_A_TRIAL)?.profit,
        upper_bound: answer.upper_bound,
        ratio: answer.ratio,
    })
}

/// Runs every trial. Each family's inputs depend on the seed and the sizes alone.
pub fn run(spec: &TrialSpec) -> Result<Trials, Error> {
    spec.check()?;
    let results = |&family: &Family| {
        let mut rng = fastrand::Rng::with_seed(spec.seed);
        let mut activity =
            || (0..spec.instances).map(|_| family.random(spec.activities, &mut rng)).collect();
        let trials = (0..spec.trials)
            .map(|_| trial(family, (0..spec.activities).map(|_| activity()).collect()));
        let trials = trials.collect::<Result<_, _>>()?;
        Ok(FamilyTrials { family, worst_case: trial(family, family.worst_case())?, trials })
    };
    let families = spec.families.iter().map(results).collect::<Result<_, Error>>()?;
    Ok(Trials { format: 1, spec: spec.clone(), families })
}
