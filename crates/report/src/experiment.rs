//! The whole report of one experiment.

use calvaria_runner::{Folder, Survey};

use crate::contradictions::{agreement, contradictions};
use crate::figures::curves::Curves;
use crate::page::Page;
use crate::pictures::Gallery;
use crate::rows::{Row, groups};
use crate::{Report, ReportError, figures, findings, tables};

/// Tables, figures, pictures and their index. Equal records give equal bytes.
pub fn experiment(folder: &Folder, survey: &Survey) -> Result<Report, ReportError> {
    let manifest = survey.manifest();
    let all = Row::all(survey);
    let rows: Vec<_> = all.iter().collect();
    let mut page = Page::new(&manifest.name, &manifest.description);
    page.report.warnings = contradictions(&rows);
    page.report.contradictions = page.report.warnings.len();
    if page.report.contradictions == 0 {
        page.report.findings.extend(agreement(&rows));
    }
    page.report.findings.extend(findings::findings(&rows));
    page.report.warnings.extend(findings::warnings(&rows));
    tables::results::results(&all).store(&mut page.report, "results")?;
    let gallery = Gallery::draw(&mut page.report, folder, manifest, &rows);

    page.summary();
    let comparison = tables::comparison::comparison(&rows);
    if let Some(table) = &comparison {
        page.table(&["comparison"], table);
    }
    if let Some(figure) = figures::severity::severity(&manifest.name, &rows) {
        page.figure(&["severity"], figure);
    }
    for (stem, figure) in figures::distance::distance(&manifest.name, &rows) {
        page.figure(&[stem], figure);
    }
    if let Some(figure) = figures::comparison::comparison(&manifest.name, &rows) {
        page.figure(&["comparison"], figure);
    }

    for rows in groups(&rows, |row| row.cell.skull) {
        let skull = &rows[0].skull.name;
        page.text("h2", skull);
        for rows in groups(&rows, |row| row.limits().sinus) {
            let sinus = rows[0].limits().sinus.to_string();
            page.text("h3", &format!("Sinus {sinus}"));
            page.table(&[skull, &sinus], &tables::appendix::appendix(&rows));
            for rows in groups(&rows, |row| &row.run) {
                // At a single coverage, the comparison says it all.
                let is_curve =
                    rows.iter().any(|row| row.limits().coverage != rows[0].limits().coverage);
                let is_drawn = manifest.shows(rows[0].cell) && !rows[0].is_continuous();
                if is_drawn && (is_curve || comparison.is_none()) {
                    let (curves, run) = (Curves::of(&rows), &rows[0].run);
                    page.figure(
                        &[skull, run, &sinus, "objective"],
                        figures::objective::objective(&curves),
                    );
                    page.figure(
                        &[skull, run, &sinus, "time"],
                        figures::run_time::run_time(&curves),
                    );
                }
            }
            page.html(&gallery.steps_html(&rows));
        }
    }
    page.data("results");
    gallery.show_anatomy(&mut page, &rows);
    page.finish()
}
