//! Writes an outcome's files, and tells the terminal of it.

use std::path::Path;

use calvaria_planner::{IdealTried, Outcome, PlanError, Prepared, Summary, Thickness, Written};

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
    let written = prepared.write_outcome(outcome, folder, thickness)?;
    for notice in outcome.notices.iter().filter(|notice| !said.contains(notice)) {
        note(format_args!("note: {notice}"));
    }
    let summary = outcome.summary();
    summary.step_warning().iter().for_each(note);
    let last = match written {
        Written::Yes => {
            format!("Wrote {}; open plan.html beside it.", folder.join("plan.json").display())
        }
        Written::EarlierPlanKept => {
            format!("Nothing was written, so {} still holds its earlier plan.", folder.display())
        }
    };
    let verdict = prepared.verdict(&summary);
    print(format!(
        "{verdict}\n{}\n\n{last} Research software, not a medical device.",
        report(&summary)
    ))
}

fn report(summary: &Summary) -> String {
    let mut lines = summary.broken_limits();
    lines.push(String::new());
    lines.extend(summary.head_table().iter().map(row));
    lines.extend(summary.audit.map(|_| String::new()));
    let chosen = IdealTried::best(&summary.ideals);
    for (index, tried) in summary.ideals.iter().enumerate() {
        let score = tried.severity.map(|severity| format!(", severity {severity:.2}"));
        let mark = if Some(index) == chosen { " (chosen)" } else { "" };
        let IdealTried { ideal, status, .. } = tried;
        lines.push(format!("{:<13}{ideal}: {status}{}{mark}", "Ideal", score.unwrap_or_default()));
    }
    lines.extend(summary.facts().iter().map(|(name, value)| format!("{name:<13}{value}")));
    lines.extend(summary.audit.map(|_| String::new()));
    lines.extend(summary.audit_table().iter().map(row));
    lines.join("\n")
}

fn row([name, first, second, third]: &[String; 4]) -> String {
    format!("{name:<26}{first:>9}{second:>9}{third:>9}")
}
