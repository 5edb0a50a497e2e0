//! The report of the local-ratio experiment, whose library draws its own figures.

use calvaria_local_ratio::experiment::{Record, figures};

use crate::page::Page;
use crate::pictures::image;
use crate::{Report, ReportError};

/// Achieved against guaranteed ratio, and the figures of the thesis's chapter 3.
pub fn local_ratio(record: &Record) -> Result<Report, ReportError> {
    let about = "How close does local-ratio scheduling come to the optimum, and to its guarantee?";
    let mut page = Page::new("local-ratio", about);
    page.report.add("tables/ratios.md", record.to_markdown());
    page.html("<p>By family: <a href=\"tables/ratios.md\">Markdown</a></p>\n");
    for figure in figures(record) {
        let path = format!("figures/{}.svg", figure.name);
        page.html(&format!("<figure>{}</figure>\n", image(&path, &figure.title)));
        page.report.add(path, figure.svg);
    }
    page.finish()
}
