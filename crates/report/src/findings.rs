//! What the results show, and what in them cannot be right.

use std::collections::BTreeMap;

use calvaria_planner::{Limits, Refinement};
use calvaria_runner::Stage;
use calvaria_solver::Status;

use crate::rows::{Row, groups, mean};

/// Twice the gap that counts as optimal.
const TOLERANCE: f64 = 2e-4;

pub(crate) fn findings(rows: &[&Row]) -> Vec<String> {
    let labels = groups(rows, |row| row.state.label());
    let mut counts: Vec<_> =
        labels.iter().map(|rows| (rows[0].state.label(), rows.len())).collect();
    counts.sort_by_key(|(_, count)| std::cmp::Reverse(*count));
    let counts: Vec<_> = counts.iter().map(|(label, count)| format!("{count} {label}")).collect();
    let mut findings = vec![format!("Cells: {}.", counts.join(", "))];
    for rows in groups(rows, |row| row.cell.settings.refine.method) {
        let method = rows[0].cell.settings.refine.method;
        let gains: Vec<_> = rows.iter().filter_map(|row| row.improvement()).collect();
        if let Some(mean) = mean(gains.iter().copied()).filter(|_| method != Refinement::None) {
            let largest = gains.iter().copied().fold(f64::MIN, f64::max);
            findings.push(format!(
                "Refinement ({method}) lowers the objective by {mean:.1}% on average and \
                 {largest:.1}% at most (n = {}). For its Kabsch step the thesis reports 13.4% on \
                 average, and over 30% for some plans.",
                gains.len()
            ));
        }
    }
    findings
}

pub(crate) fn warnings(rows: &[&Row]) -> Vec<String> {
    let mut warnings = Vec::new();
    let unfinished = rows.iter().filter(|row| row.state.stage != Stage::Finished).count();
    if unfinished > 0 {
        warnings.push(format!("{unfinished} of {} cells are not finished.", rows.len()));
    }
    let had_longer = |row: &&&Row| {
        let allowed = row.cell.settings.solver.time_limit;
        row.summary().is_some_and(|s| s.solver.time_limit > allowed && s.seconds.solve > allowed)
    };
    let longer = rows.iter().filter(had_longer).count();
    if longer > 0 {
        warnings.push(format!(
            "{longer} of the results took longer than the spec now allows; see the time_limit column."
        ));
    }
    for rows in groups(rows, |row| (row.cell.skull, &row.run, row.limits().sinus)) {
        let known = |row: &&Row| {
            let summary = row.summary()?;
            let least = match summary.status {
                Status::Infeasible => Some(f64::INFINITY),
                _ => summary.bound,
            };
            Some(Known { limits: row.limits(), least, objective: summary.objective })
        };
        let known: Vec<_> = rows.iter().filter_map(known).collect();
        warnings.extend(contradictions(&known).map(|text| format!("{}: {text}", rows[0].title())));
    }
    warnings
}

/// What a cell proves that no plan beats, and what its own plan costs.
struct Known {
    limits: Limits,
    least: Option<f64>,
    objective: Option<f64>,
}

/// Less coverage or more overlap only adds plans, so no proof for the looser cell may exclude
/// the plan of the tighter one. Each cell is held against the cheapest such plan.
fn contradictions(cells: &[Known]) -> impl Iterator<Item = String> {
    let mut cells: Vec<_> = cells.iter().collect();
    cells.sort_by(|Known { limits: a, .. }, Known { limits: b, .. }| {
        b.coverage.get().total_cmp(&a.coverage.get()).then(a.omega.cmp(&b.omega))
    });
    // For each ω, the cheapest plan among the cells so far, which ask for at least this coverage.
    let mut cheapest = BTreeMap::<_, (Limits, f64)>::new();
    cells.into_iter().filter_map(move |loose| {
        let a = loose.limits;
        let tighter = cheapest.range(..=a.omega).map(|(_, plan)| *plan);
        let tight = tighter.min_by(|one, other| one.1.total_cmp(&other.1));
        if let Some(own) = loose.objective
            && tight.is_none_or(|(_, objective)| own < objective)
        {
            cheapest.insert(a.omega, (a, own));
        }
        let (least, (b, objective)) = (loose.least?, tight?);
        (least > objective * (1.0 + TOLERANCE)).then(|| {
            let proof = match least.is_finite() {
                true => format!("proved to cost at least {least:.1}"),
                false => "proved infeasible".to_owned(),
            };
            format!(
                "the optima are not monotone: ω = {} at {}% is {proof}, but ω = {} at {}% has a \
                 plan of {objective:.1}. One of the two records is wrong.",
                a.omega, a.coverage, b.omega, b.coverage
            )
        })
    })
}

#[cfg(test)]
mod tests {
    use calvaria_planner::Sinus;

    use super::*;

    #[test]
    fn the_sweep_blames_the_cells_that_a_look_at_every_pair_does() {
        let grid = ["1", "2"].map(|omega| ["60", "70", "80"].map(|coverage| (omega, coverage)));
        // Every way to give six cells one of three optima.
        for code in 0..3_u32.pow(6) {
            let cell = |(place, (omega, coverage)): (u32, &(&str, &str))| {
                let cost = Some(f64::from(1 + code / 3_u32.pow(place) % 3));
                let (omega, coverage) = (omega.parse().unwrap(), coverage.parse().unwrap());
                let limits = Limits::new(omega, coverage, Sinus::Allowed);
                Known { limits, least: cost, objective: cost }
            };
            let cells: Vec<_> = (0..).zip(grid.as_flattened()).map(cell).collect();
            let is_blamed = |Known { limits: a, least, .. }: &&Known| {
                cells.iter().any(|Known { limits: b, objective, .. }| {
                    a.omega >= b.omega && a.coverage <= b.coverage && least > objective
                })
            };
            assert_eq!(contradictions(&cells).count(), cells.iter().filter(is_blamed).count());
        }
    }

    #[test]
    fn only_proofs_that_conflict_are_reported() {
        let cell = |omega: &str, coverage: &str, least, objective| Known {
            limits: Limits::new(omega.parse().unwrap(), coverage.parse().unwrap(), Sinus::Allowed),
            least: Some(least),
            objective,
        };
        for (other, expected) in [
            (cell("1", "70", 90.0, Some(90.0)), 0),
            (cell("1", "70", 110.0, Some(110.0)), 1),
            (cell("1", "70", 95.0, Some(110.0)), 0),
            (cell("1", "90", 90.0, Some(90.0)), 1),
            (cell("2", "80", 110.0, Some(110.0)), 1),
            (cell("2", "80", 100.005, Some(100.005)), 0),
            (cell("2", "90", 90.0, Some(90.0)), 0),
            (cell("unlimited", "80", f64::INFINITY, None), 1),
            (cell("1", "90", f64::INFINITY, None), 0),
        ] {
            let limits = other.limits;
            let cells = [cell("1", "80", 100.0, Some(100.0)), other];
            assert_eq!(contradictions(&cells).count(), expected, "{limits:?}");
        }
    }
}
