//! What the results show beyond their answer, and what a reader must know before trusting them.

use calvaria_planner::Refinement;
use calvaria_runner::Stage;

use crate::rows::{Row, broken, groups, mean};

pub(crate) fn findings(rows: &[&Row]) -> Vec<String> {
    let mut findings = Vec::new();
    for rows in groups(rows, |row| row.cell.settings.refine.method) {
        let method = rows[0].cell.settings.refine.method;
        let gains: Vec<_> = rows.iter().filter_map(|row| row.improvement()).collect();
        if let Some(mean) = mean(gains.iter().copied()).filter(|_| method != Refinement::None) {
            let largest = gains.iter().copied().fold(f64::MIN, f64::max);
            findings.push(format!(
                "Refinement ({method}) lowers the objective by {mean:.1}% on average and \
                 {largest:.1}% at most (n = {}), and takes {} of those plans outside their limits. \
                 For its Kabsch step the thesis reports 13.4% on average, and over 30% for some plans.",
                gains.len(),
                broken(&rows)
            ));
        }
    }
    findings.extend(against_best_known(rows));
    findings
}

fn against_best_known(rows: &[&Row]) -> Vec<String> {
    let on_grid: Vec<&Row> =
        rows.iter().copied().filter(|row| row.best_known().is_some()).collect();
    let standing = |rows: &Vec<&Row>| {
        let distances: Vec<f64> = rows.iter().filter_map(|row| row.above_best_known()).collect();
        let possible = rows.iter().filter_map(|row| row.best_known()?.objective).count();
        Some(format!(
            "Of {possible} cells with a best-known plan, {} has a plan in {}, on average {:.2}% above it.",
            if rows[0].arm.is_empty() { "this experiment" } else { &rows[0].arm },
            distances.len(),
            mean(distances.iter().copied())?
        ))
    };
    let record = |row: &&Row| {
        let known = row.best_known()?;
        let cost = row.outcome()?.objective().filter(|&cost| known.is_beaten_by(cost))?;
        Some(format!(
            "The best known is beaten: {}, ω = {}, {}% has a plan of {cost:.1}, against {}. \
             `cargo xtask best-known` takes it in.",
            row.title(),
            row.limits().omega,
            row.limits().coverage,
            known.objective.map_or("none".into(), |best| format!("{best:.1}"))
        ))
    };
    let standings = groups(&on_grid, |row| &row.arm);
    standings.iter().filter_map(standing).chain(on_grid.iter().filter_map(record)).collect()
}

pub(crate) fn warnings(rows: &[&Row]) -> Vec<String> {
    let mut warnings = Vec::new();
    let unfinished = rows.iter().filter(|row| row.state.stage != Stage::Finished).count();
    if unfinished > 0 {
        warnings.push(format!("{unfinished} of {} cells are not finished.", rows.len()));
    }
    let had_longer = |row: &&&Row| {
        let allowed = row.cell.settings.solver.time_limit;
        row.outcome().is_some_and(|s| s.solver.time_limit > allowed && s.seconds.solve > allowed)
    };
    let longer = rows.iter().filter(had_longer).count();
    if longer > 0 {
        warnings.push(format!(
            "{longer} of the results took longer than the spec now allows; see the time_limit column."
        ));
    }
    let external: Vec<&Row> =
        rows.iter().copied().filter(|row| row.cell.settings.solver.command.is_some()).collect();
    for rows in groups(&external, |row| &row.arm) {
        let notices = rows.iter().filter_map(|row| Some(&row.outcome()?.notices));
        let is_of_solver = |notice: &&String| notice.contains("your solver");
        let noted = Vec::from_iter(notices.filter_map(|all| all.iter().find(is_of_solver)));
        if let Some(first) = noted.first() {
            let cells = format!("{} of {} cells", noted.len(), rows.len());
            warnings.push(format!("{}, in {cells}, such as: {first}.", rows[0].arm));
        }
    }
    warnings
}
