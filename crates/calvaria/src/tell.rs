//! Writes an outcome's files, and tells the terminal of it.

use std::path::Path;

use calvaria_planner::{
    Fact, IdealTried, Outcome, PlanError, Prepared, SettingError, Thickness, Written,
};

use crate::exit::{Failure, note, print};

impl From<PlanError> for Failure {
    fn from(error: PlanError) -> Self {
        if error.is_bad_input() { Self::bad_input(error) } else { Self::failed(error) }
    }
}

impl From<SettingError> for Failure {
    fn from(error: SettingError) -> Self {
        Self::bad_input(error)
    }
}

/// What the user should know before any work starts.
pub fn forewarn(prepared: &Prepared, advice: &[String]) {
    prepared.notices().iter().for_each(note);
    for advice in advice {
        note(format_args!("warning: {advice}"));
    }
}

/// `said` are the notices that have been printed already.
pub fn write(
    prepared: &Prepared,
    outcome: &Outcome,
    said: &[String],
    folder: &Path,
    thickness: Option<Thickness>,
) -> Result<(), Failure> {
    let written = prepared.write_outcome(outcome, folder, thickness)?;
    for notice in outcome.notices.iter().filter(|notice| !said.contains(notice)) {
        note(format_args!("note: {notice}"));
    }
    outcome.step_warning().iter().for_each(note);
    let last = match written {
        Written::Yes => {
            format!("Wrote {}; open plan.html beside it.", folder.join("plan.json").display())
        }
        Written::EarlierPlanKept => {
            format!("Nothing was written, so {} still holds its earlier plan.", folder.display())
        }
    };
    let verdict = prepared.verdict(outcome);
    print(format!(
        "{verdict}\n{}\n\n{last} Research software, not a medical device.",
        report(outcome)
    ))
}

fn report(outcome: &Outcome) -> String {
    let mut lines = outcome.broken_limits();
    lines.push(String::new());
    lines.extend(outcome.head_table().into_iter().map(row));
    lines.extend(outcome.plan.iter().map(|_| String::new()));
    let chosen = IdealTried::best(&outcome.ideals);
    for (index, tried) in outcome.ideals.iter().enumerate() {
        let score = tried.severity.map(|severity| format!(", severity {severity:.2}"));
        let mark = if Some(index) == chosen { " (chosen)" } else { "" };
        let IdealTried { ideal, status, .. } = tried;
        lines.push(format!("{:<13}{ideal}: {status}{}{mark}", "Ideal", score.unwrap_or_default()));
    }
    lines.extend(outcome.facts("").iter().map(|Fact { name, value }| format!("{name:<13}{value}")));
    lines.extend(outcome.plan.iter().map(|_| String::new()));
    lines.extend(outcome.audit_table().into_iter().map(row));
    lines.join("\n")
}

fn row(cells: Vec<String>) -> String {
    let values: String = cells[1..].iter().map(|value| format!("{value:>9}")).collect();
    format!("{:<26}{values}", cells[0])
}
