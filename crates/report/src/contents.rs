//! The index of a folder of reports.

use calvaria_views::render::escape_markup;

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
        let (target, title) =
            (subfolder.bytes().map(byte).collect::<String>(), escape_markup(&report.title));
        page.html(&format!("<h3><a href=\"{target}/index.html\">{title}</a></h3>\n"));
        page.text("p", &report.description);
    }
    page.finish()
}
