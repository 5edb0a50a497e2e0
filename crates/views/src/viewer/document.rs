//! The HTML. All of the user's text is written here, escaped, and never passes through script.

use crate::render::escape_markup as escape;
use crate::viewer::head::WholePage;
use crate::viewer::page::{Page, PageError, Table};
use crate::viewer::{data, notice};

const STYLE: &str = include_str!("../../assets/style.css");
const CONTROLS: &str = include_str!("../../assets/controls.html");
const TERMS: &str = include_str!("../../assets/terms.html");
const SCRIPT: &str = concat!(
    include_str!("../../assets/model.js"),
    include_str!("../../assets/raster.js"),
    include_str!("../../assets/state.js"),
    include_str!("../../assets/address.js"),
    include_str!("../../assets/picture.js"),
    include_str!("../../assets/controls.js"),
    include_str!("../../assets/gestures.js"),
    include_str!("../../assets/print.js"),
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
    let whole = |page: &Page| WholePage { page: page.clone(), ..WholePage::default() };
    whole_html(title, &pages.iter().map(whole).collect::<Vec<_>>())
}

/// The same, with the bone that stays.
pub fn whole_html(title: &str, pages: &[WholePage]) -> Result<String, PageError> {
    if pages.is_empty() {
        return Err(PageError::NoPages);
    }
    pages.iter().try_for_each(|whole| whole.page.check())?;
    let title = escape(title);
    let options = each(pages, |whole| format!("<option>{}</option>", escape(&whole.page.title)));
    let hidden = if pages.len() == 1 { " hidden" } else { "" };
    let back = each(pages.iter().find_map(|whole| whole.way_back.as_deref()), |address| {
        format!("<a id=\"back\" href=\"{}\">← All results</a>\n", escape(address))
    });
    // The header stays as the steps change, so only a page of one plan has its verdict there.
    let is_alone = pages.len() == 1;
    let first_words = each(pages.iter().filter(|_| is_alone), verdict);
    let details = each(pages, |whole| details(whole, &each((!is_alone).then_some(whole), verdict)));
    let data = data::json(pages);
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
{back}<h1>{title}</h1>
<nav{hidden}><button id="previous">Previous</button><select id="step" autocomplete="off" aria-label="Plan">{options}</select><button id="next">Next</button></nav>
<p class="caution">Research software, not a medical device. Do not use it to diagnose or treat a patient.</p>
{first_words}</header>
<main>
{CONTROLS}<div id="sheet"></div>
<aside>
{TERMS}{details}</aside>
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

fn verdict(whole: &WholePage) -> String {
    each(&whole.verdict, |words| format!("<p class=\"verdict\">{}</p>\n", escape(words)))
}

fn details(WholePage { page, head, way_back, .. }: &WholePage, verdict: &str) -> String {
    let notices = each(&page.notices, |message| notice::html(message));
    let back = each(way_back, |address| format!(" data-back=\"{}\"", escape(address)));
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
    let cuts = match each(&head.cuts, |cut| format!("<li>{}</li>\n", escape(cut))) {
        none if none.is_empty() => none,
        cuts => format!("<h2>Cuts, in order</h2>\n<ol class=\"cuts\">\n{cuts}</ol>\n"),
    };
    format!(
        "<section{back}>\n{verdict}{notices}{}<dl>{summary}</dl>\n{}<h2>Single out a piece</h2>\n<ol>\n{pieces}</ol>\n{}{cuts}\
         <template>{stages}</template>\n</section>\n",
        table("Whole head", &head.measures),
        table("Audit", &page.audit),
        table("Pieces", &head.pieces)
    )
}

fn table(label: &str, table: &Table) -> String {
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
        "<table aria-label=\"{label}\"><thead><tr>{head}</tr></thead><tbody>\n{body}</tbody></table>\n"
    )
}
