//! The HTML. All of the user's text is written here, escaped, and never passes through script.

use calvaria_render::escape_markup as escape;

use crate::data;
use crate::page::{Page, PageError, Table};

const STYLE: &str = include_str!("../assets/style.css");
const CONTROLS: &str = include_str!("../assets/controls.html");
const SCRIPT: &str = concat!(
    include_str!("../assets/model.js"),
    include_str!("../assets/raster.js"),
    include_str!("../assets/picture.js"),
    include_str!("../assets/controls.js"),
);

impl Page {
    /// The whole page as one HTML document.
    pub fn html(&self) -> Result<String, PageError> {
        series_html(&self.title, std::slice::from_ref(self))
    }
}

/// One HTML document that steps through several pages, each named by its title. The view, and
/// the scale of distances, stay the same from step to step.
pub fn series_html(title: &str, pages: &[Page]) -> Result<String, PageError> {
    if pages.is_empty() {
        return Err(PageError::NoPages);
    }
    pages.iter().try_for_each(Page::check)?;
    let title = escape(title);
    let options = each(pages, |page| format!("<option>{}</option>", escape(&page.title)));
    let hidden = if pages.len() == 1 { " hidden" } else { "" };
    let (details, data) = (each(pages, details), data::json(pages));
    Ok(format!(
        r#"<!DOCTYPE html>
<html lang="en">
<head>
<meta charset="utf-8">
<meta name="viewport" content="width=device-width, initial-scale=1">
<meta http-equiv="Content-Security-Policy" content="default-src 'none'; script-src 'unsafe-inline'; style-src 'unsafe-inline'">
<title>{title}</title>
<style>
{STYLE}</style>
</head>
<body>
<header>
<h1>{title}</h1>
<nav{hidden}><button id="previous">Previous</button><select id="step" aria-label="Plan">{options}</select><button id="next">Next</button></nav>
<p class="caution">Research software, not a medical device. Do not use it to diagnose or treat a patient.</p>
</header>
<main>
{CONTROLS}<aside>
{details}</aside>
</main>
<script type="application/json" id="data">{data}</script>
<script>
"use strict";
{SCRIPT}</script>
</body>
</html>
"#
    ))
}

fn each<T>(items: impl IntoIterator<Item = T>, html: impl FnMut(T) -> String) -> String {
    items.into_iter().map(html).collect()
}

fn details(page: &Page) -> String {
    let notices = each(&page.notices, |text| format!("<p class=\"notice\">{}</p>\n", escape(text)));
    let summary = each(&page.summary, |(name, value)| {
        format!("<dt>{}</dt><dd>{}</dd>", escape(name), escape(value))
    });
    let stages = each(&page.stages, |stage| format!("<button>{}</button>", escape(&stage.name)));
    let pieces = each(page.pieces.iter().enumerate(), |(index, piece)| {
        format!(
            "<li><button><i style=\"background:{}\"></i><b>{}</b> <span>{}</span>{}</button></li>\n",
            data::piece_colour(page, index).hex(),
            index + 1,
            escape(&piece.name),
            if page.is_unused(index) { " <small>not placed</small>" } else { "" }
        )
    });
    format!(
        "<section>\n{notices}<dl>{summary}</dl>\n{}<h2>Pieces</h2>\n<ol>\n{pieces}</ol>\n\
         <template>{stages}</template>\n</section>\n",
        audit(&page.audit)
    )
}

fn audit(table: &Table) -> String {
    if table.rows.is_empty() {
        return String::new();
    }
    let head = each(&table.columns, |name| format!("<th scope=\"col\">{}</th>", escape(name)));
    let body = each(&table.rows, |row| {
        let fields = each(row.iter().enumerate(), |(column, text)| match column {
            0 => format!("<th scope=\"row\">{}</th>", escape(text)),
            _ => format!("<td>{}</td>", escape(text)),
        });
        format!("<tr>{fields}</tr>\n")
    });
    format!(
        "<table aria-label=\"Audit\"><thead><tr>{head}</tr></thead><tbody>\n{body}</tbody></table>\n"
    )
}
