//! What the results show, and what a reader must know before trusting them.

use calvaria_planner::Refinement;
use calvaria_runner::Stage;

use crate::rows::{Row, groups, mean};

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
    warnings
}
