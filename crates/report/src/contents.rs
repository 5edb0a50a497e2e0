//! The index of a folder of reports.

use maud::html;

use crate::page::Page;
use crate::{Report, ReportError};

/// Links to the report in each of these subfolders, under its title and description.
pub fn contents<'a>(
    reports: impl IntoIterator<Item = (&'a str, &'a Report)>,
) -> Result<Report, ReportError> {
    let mut page = Page::new("Results", "");
    for (subfolder, report) in reports {
        let byte = |byte: u8| match byte {
            b'-' | b'_' | b'.' | b'0'..=b'9' | b'a'..=b'z' | b'A'..=b'Z' => char::from(byte).into(),
            _ => format!("%{byte:02X}"),
        };
        let target: String = subfolder.bytes().map(byte).collect();
        page.show(html! { h3 { a href={ (target) "/index.html" } { (report.title) } } });
        page.paragraph(&report.description);
    }
    page.finish()
}
