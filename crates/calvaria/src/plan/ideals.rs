//! Plans on each ideal in turn, and chooses among the results.

use calvaria_planner::{IdealTried, Outcome, PlanError, Prepared};
use calvaria_runner::Interrupt;

use crate::exit::{Failure, note};

pub(super) struct Best {
    /// Which pair of heads.
    pub index: usize,
    pub outcome: Outcome,
    /// What ended the work before every ideal had been tried.
    pub error: Option<Failure>,
}

/// An error is fatal only while no ideal has a result to keep.
pub(super) fn best_of(
    pairs: &[Prepared],
    plan: impl Fn(usize) -> Result<Outcome, PlanError>,
    interrupt: &Interrupt,
) -> Result<Best, Failure> {
    let mut tried = Vec::new();
    let mut outcomes = Vec::new();
    let mut error = None;
    for (index, prepared) in pairs.iter().enumerate() {
        let ideal = prepared.ideal_name().map_or(format!("number {}", index + 1), str::to_owned);
        match plan(index).map_err(Failure::from) {
            Ok(outcome) => {
                tried.push(IdealTried::new(ideal, &outcome));
                outcomes.push(outcome);
            }
            Err(failure) if outcomes.is_empty() => return Err(failure),
            Err(Failure { exit, message }) => {
                let message = format!(
                    "on the ideal {ideal}, {message}; the best result of the earlier ideals was written"
                );
                error = Some(Failure { exit, message });
                break;
            }
        }
        if interrupt.signal().is_some() {
            note("interrupted: writing the best result so far");
            break;
        }
    }
    let index = IdealTried::best(&tried).expect("there is at least one ideal");
    let mut outcome = outcomes.swap_remove(index);
    if pairs.len() > 1 {
        outcome.ideals = tried;
    }
    Ok(Best { index, outcome, error })
}

#[cfg(test)]
mod tests {
    use calvaria_planner::{HeadInput, Heads, Request, Settings, prepare};

    use super::*;

    #[test]
    fn an_error_on_a_later_ideal_keeps_the_earlier_plan() {
        let head = |name: &str| HeadInput::new(name.parse().unwrap());
        let heads = Heads::new(head("synthetic:metopic"), head("synthetic:normal"));
        let mut settings = Settings::default();
        settings.model.cuts = 1;
        settings.model.sites = 12;
        let mut request = Request::new(Default::default(), settings.solver);
        request.limits.coverage = "30".parse().unwrap();
        let prepared = [(); 2].map(|()| prepare(&heads, &settings.model).unwrap());
        let plan = |index| match index {
            0 => prepared[0].run(&request),
            _ => Err(PlanError::Setting("no memory is left".into())),
        };
        let best = best_of(&prepared, plan, &Interrupt::default()).unwrap();
        assert!(best.outcome.plan.is_some());
        assert!(best.error.unwrap().message.contains("no memory is left"));
    }
}
