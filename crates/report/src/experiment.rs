//! The whole report of one experiment.

use calvaria_runner::{Folder, Survey};
use maud::html;

use crate::answer::answer;
use crate::cases::Cases;
use crate::contest::Contest;
use crate::contradictions::{agreement, contradictions};
use crate::figures::curves::Curves;
use crate::page::Page;
use crate::pictures::Gallery;
use crate::rows::{Row, groups};
use crate::seeds::Seeds;
use crate::{Report, ReportError, figures, findings, tables};

/// Tables, figures, pictures and their index. Equal records give equal bytes.
pub fn experiment(folder: &Folder, survey: &Survey) -> Result<Report, ReportError> {
    let manifest = survey.manifest();
    let all = Row::all(survey);
    let rows: Vec<_> = all.iter().collect();
    let mut page = Page::new(&manifest.name, &manifest.description);
    page.report.warnings = contradictions(&rows);
    page.report.contradictions = page.report.warnings.len();
    page.report.warnings.extend(findings::warnings(&rows));
    tables::results::results(&all).store(&mut page.report, "results")?;
    page.data("results.csv", "a row for each cell, for a spreadsheet");
    page.data("results.parquet", "the same, with typed columns");
    let seeds = Seeds::all(&rows);
    let seeds: Vec<&Seeds> = seeds.iter().collect();
    let cases = Cases::of(&rows);
    let contests = Contest::all(&rows);
    let gallery = Gallery::draw(&mut page.report, folder, manifest, &medians(&seeds));
    let name = &manifest.name;

    let mut answer = answer(&rows, cases.as_ref());
    answer.extend(agreement(&rows).filter(|_| page.report.contradictions == 0));
    let further = findings::findings(&rows);
    page.summary(answer, &further);
    let mut overview = figures::overview::overview(name, &rows, cases.as_ref());
    if let Some(figure) = figures::shape_score::shape_score(name, &rows) {
        page.figure(&["shape score"], figure);
    } else if let Some(figure) = overview.take() {
        page.figure(&["overview"], figure);
    }
    if let Some(figure) = overview {
        page.section("How close the plans come");
        page.figure(&["overview"], figure);
    }
    if !further.is_empty() {
        page.section("Further findings");
        further.iter().for_each(|finding| page.paragraph(finding));
    }
    across_skulls(&mut page, name, &rows, cases.as_ref(), &contests);

    for rows in groups(&seeds, |row| row.cell.skull) {
        page.section(&format!("Skull {}", rows[0].skull.name));
        for rows in groups(&rows, |row| row.limits().sinus) {
            let sinus = rows[0].limits().sinus.to_string();
            page.show(html! { h3 { "Sinus " (sinus) } });
            page.table(&[&rows[0].skull.name, &sinus], &tables::appendix::appendix(&rows));
            if manifest.shows(rows[0].cell) {
                of_one_skull(&mut page, &rows, cases.is_some(), &contests);
            }
            page.show(gallery.steps(&medians(&rows)));
            page.explain();
        }
    }
    gallery.show_anatomy(&mut page, &rows);
    page.finish()
}

fn across_skulls(
    page: &mut Page,
    name: &str,
    rows: &[&Row],
    cases: Option<&Cases>,
    contests: &[Contest],
) {
    if let Some(figure) = cases.and_then(|cases| figures::steps::steps(name, cases)) {
        page.section("What a limit on steps costs");
        page.figure(&["steps"], figure);
    }
    if let Some(figure) = cases.and_then(|cases| figures::pieces::pieces(name, cases)) {
        page.section("What more pieces buy");
        page.figure(&["pieces"], figure);
    }
    if let Some(cases) = cases {
        page.section("Variants compared");
        page.table(&["comparison"], &tables::comparison::comparison(rows, cases));
        if rows.iter().any(|row| row.outcome().is_some()) {
            page.figure(&["comparison"], figures::comparison::comparison(name, rows, cases));
        }
    }
    if let Some(figure) = figures::severity::severity(name, rows) {
        page.section("The objective against severity");
        page.figure(&["severity"], figure);
    }
    for (index, (stem, figure)) in figures::distance::distance(name, rows).into_iter().enumerate() {
        if index == 0 {
            page.section("Distance against coverage and pieces");
        }
        page.figure(&[stem], figure);
    }
    if !contests.is_empty() {
        page.section("Solvers on the same problems");
    }
    for contest in contests {
        page.table(&["solvers", &contest.name], &tables::solvers::solvers(contest));
        if let Some(figure) = figures::profile::profile(name, contest) {
            page.figure(&["profile", &contest.name], figure);
        }
    }
}

/// The plots of rows that share their skull and sinus variant.
fn of_one_skull(page: &mut Page, rows: &[&Seeds], is_compared: bool, contests: &[Contest]) {
    let skull = &rows[0].skull.name;
    let sinus = rows[0].limits().sinus.to_string();
    for rows in groups(rows, |row| &row.arm) {
        // At a single coverage, the comparison says it all.
        let is_curve = rows.iter().any(|row| row.limits().coverage != rows[0].limits().coverage);
        let curves = Curves::of(&rows);
        if rows[0].has_table() && (is_curve || !is_compared) && !curves.levels.is_empty() {
            let arm = &rows[0].arm;
            page.figure(&[skull, arm, &sinus, "objective"], figures::objective::objective(&curves));
            page.figure(&[skull, arm, &sinus, "time"], figures::run_time::run_time(&curves));
        }
    }
    for contest in contests {
        let problems = contest.on(rows[0].cell.skull, rows[0].limits().sinus);
        if let Some(figure) = figures::convergence::convergence(contest, &problems) {
            page.figure(&[skull, &sinus, "convergence", &contest.name], figure);
        }
    }
}

fn medians<'a>(seeds: &[&Seeds<'a>]) -> Vec<&'a Row<'a>> {
    seeds.iter().map(|seeds| seeds.median).collect()
}
