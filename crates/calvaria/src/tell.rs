//! Writes an outcome's files, and tells the terminal of it.

use std::path::Path;

use calvaria_planner::{IdealTried, Outcome, PlanError, Prepared, Summary, Thickness};

use crate::exit::{Failure, note, print};

impl From<PlanError> for Failure {
    fn from(error: PlanError) -> Self {
        if error.is_bad_input() { Self::bad_input(error) } else { Self::failed(error) }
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
    for path in prepared.write_outcome(outcome, folder, thickness)? {
        note(format_args!(
            "warning: {} belongs to an earlier plan, and was kept because it has been changed",
            path.display()
        ));
    }
    for notice in outcome.notices.iter().filter(|notice| !said.contains(notice)) {
        note(format_args!("note: {notice}"));
    }
    let summary = outcome.summary();
    summary.step_warning().iter().for_each(note);
    print(report(&summary, folder))
}

fn report(summary: &Summary, folder: &Path) -> String {
    let mut lines: Vec<String> = summary.head_table().iter().map(row).collect();
    lines.extend((!lines.is_empty()).then(String::new));
    let chosen = IdealTried::best(&summary.ideals);
    for (index, tried) in summary.ideals.iter().enumerate() {
        let score = tried.severity.map(|severity| format!(", severity {severity:.2}"));
        let mark = if Some(index) == chosen { " (chosen)" } else { "" };
        let IdealTried { ideal, status, .. } = tried;
        lines.push(format!("{:<13}{ideal}: {status}{}{mark}", "Ideal", score.unwrap_or_default()));
    }
    lines.extend(summary.facts().iter().map(|(name, value)| format!("{name:<13}{value}")));
    lines.push(String::new());
    lines.extend(summary.audit_table().iter().map(row));
    lines.extend(summary.why_no_plan());
    lines.extend(summary.broken_limits());
    lines.push(format!(
        "\nWrote {}; open plan.html beside it. Research software, not a medical device.",
        folder.join("plan.json").display()
    ));
    lines.join("\n")
}

fn row([name, first, second, third]: &[String; 4]) -> String {
    format!("{name:<26}{first:>9}{second:>9}{third:>9}")
}
