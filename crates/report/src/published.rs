//! The thesis's own tables and plots, redrawn from the rows that it prints.

use calvaria_ip_model::Overlap;
use calvaria_planner::Sinus;
use calvaria_solver::Status;
use serde::Deserialize;

use crate::chart::Mark;
use crate::figures::curves::{Curves, Level};
use crate::figures::{objective::objective, run_time::run_time};
use crate::page::Page;
use crate::rows::groups;
use crate::tables::text::TextTable;
use crate::{Report, ReportError};

const DATA: &str = include_str!("../data/published.csv");
const SOURCE: &str = "Published data, not Calvaria's: M. Rundström, Two combinatorial problems from \
    craniosynostosis, MMath thesis, University of Waterloo, 2022, appendix A. Solved by Gurobi.";
const UNSAID: &str = "A plan that ran to the time limit is unproved. The tables do not say whether refined plans keep their limits.";
const TIME_LIMIT: f64 = 3600.0;

#[derive(Deserialize)]
struct Printed {
    skull: String,
    sinus: Sinus,
    omega: Overlap,
    coverage: u32,
    objective: f64,
    cut_pieces: f64,
    whole_regions: f64,
    seconds: f64,
}

fn printed() -> Result<Vec<Printed>, ReportError> {
    let rows = csv::Reader::from_reader(DATA.as_bytes()).into_deserialize();
    rows.collect::<Result<_, _>>().map_err(ReportError::new)
}

/// Tables A.1 to A.10 and figures 2.16 to 2.37 of the thesis, labelled as its data.
pub fn published() -> Result<Report, ReportError> {
    let printed = printed()?;
    let mut page = Page::new("The thesis's published results", SOURCE);
    page.paragraph(
        "Its five patients are private, so these objectives cannot be compared with those of any \
         other skull, and its times come from another solver on another machine.",
    );
    page.report.add("published.csv", DATA);
    page.data("published.csv", "every printed row");
    for rows in groups(&printed.iter().collect::<Vec<_>>(), |row| (&row.skull, row.sinus)) {
        let (skull, sinus) = (&rows[0].skull, rows[0].sinus.to_string());
        let curves = curves(&rows);
        page.section(&format!("Skull {skull}, sinus {sinus}"));
        page.table(&["published", skull, &sinus], &table(&rows, &curves.title));
        page.figure(&["published", skull, &sinus, "objective"], objective(&curves));
        page.figure(&["published", skull, &sinus, "time"], run_time(&curves));
    }
    page.finish()
}

fn curves(rows: &[&Printed]) -> Curves {
    let mut levels = Vec::new();
    for omega in groups(rows, |row| row.omega) {
        for coverage in (70..=100).step_by(5) {
            let row = omega.iter().find(|row| row.coverage == coverage);
            levels.push(Level {
                widest: None,
                omega: omega[0].omega,
                coverage: coverage.into(),
                status: match row {
                    Some(row) if row.seconds < TIME_LIMIT => Status::Optimal,
                    Some(_) => Status::Feasible,
                    None => Status::Unknown,
                },
                objective: None,
                refined: row.map(|row| (row.objective, Mark::Refined)),
                bound: None,
                seconds: row.map(|row| row.seconds),
                objectives: None,
                times: None,
            });
        }
    }
    Curves {
        title: format!("Published in the thesis: skull {}, sinus {}", rows[0].skull, rows[0].sinus),
        note: format!("{SOURCE} {UNSAID}"),
        unit: "units as published",
        time_limit: TIME_LIMIT,
        has_second_attempts: false,
        levels,
    }
}

fn table(rows: &[&Printed], title: &str) -> TextTable {
    let mut table = TextTable::new(format!("{title}."));
    table.words("ω", rows.iter().map(|row| row.omega.to_string()));
    table.words("Coverage asked (%)", rows.iter().map(|row| row.coverage.to_string()));
    table.end_keys();
    table.numbers("Objective", 3, rows.iter().map(|row| Some(row.objective)));
    table.numbers("Non-region pieces", 0, rows.iter().map(|row| Some(row.cut_pieces)));
    table.numbers("Region pieces", 0, rows.iter().map(|row| Some(row.whole_regions)));
    table.numbers("Run time (s)", 2, rows.iter().map(|row| Some(row.seconds)));
    table
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_grid_has_122_plans_of_which_12_are_unproved() {
        let printed = printed().unwrap();
        let tables = groups(&printed.iter().collect::<Vec<_>>(), |row| (&row.skull, row.sinus));
        let levels: Vec<_> = tables.iter().flat_map(|rows| curves(rows).levels).collect();
        let count = |status| levels.iter().filter(|level| level.status == status).count();
        assert_eq!([Status::Optimal, Status::Feasible, Status::Unknown].map(count), [110, 12, 18]);
    }
}
