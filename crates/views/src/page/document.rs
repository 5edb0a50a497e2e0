//! The HTML. All of the user's text is written here, and never passes through script.

use calvaria_plan::{Fact, Grid};
use maud::{DOCTYPE, Markup, PreEscaped, html};

use super::content::Page;
use super::{data, notice};

const POLICY: &str = "default-src 'none'; script-src 'unsafe-inline'; style-src 'unsafe-inline'";
const STYLE: &str = include_str!("../../assets/style.css");
const CONTROLS: &str = include_str!("../../assets/controls.html");
const TERMS: &str = include_str!("../../assets/terms.html");
const SCRIPT: &str = concat!(
    "\"use strict\";\n",
    include_str!("../../assets/model.js"),
    include_str!("../../assets/raster.js"),
    include_str!("../../assets/state.js"),
    include_str!("../../assets/address.js"),
    include_str!("../../assets/picture.js"),
    include_str!("../../assets/controls.js"),
    include_str!("../../assets/gestures.js"),
    include_str!("../../assets/print.js"),
);

/// One HTML document that steps through some pages, each named by its title. The view, and the
/// scale of distances, stay the same from step to step.
pub fn page_html(title: &str, pages: &[Page]) -> String {
    // The header stays as the steps change, so only a page of one plan has its verdict there.
    let is_alone = pages.len() == 1;
    let document = html! {
        (DOCTYPE)
        html lang="en" {
            head {
                meta charset="utf-8";
                meta name="viewport" content="width=device-width, initial-scale=1";
                meta http-equiv="Content-Security-Policy" content=(POLICY);
                title { (title) }
                style { (PreEscaped(STYLE)) }
            }
            body {
                header {
                    @if let Some(address) = pages.iter().find_map(|page| page.way_back.as_ref()) {
                        a #back href=(address) { "← All results" }
                    }
                    h1 { (title) }
                    nav hidden[is_alone] {
                        button #previous { "Previous" }
                        select #step autocomplete="off" aria-label="Plan" {
                            @for page in pages { option { (page.title) } }
                        }
                        button #next { "Next" }
                    }
                    p.caution {
                        "Research software, not a medical device. Do not use it to diagnose or treat a patient."
                    }
                    @if is_alone { (verdict(&pages[0])) }
                }
                main {
                    (PreEscaped(CONTROLS))
                    div #sheet {}
                    aside {
                        (PreEscaped(TERMS))
                        @for page in pages {
                            section data-back=[&page.way_back] {
                                @if !is_alone { (verdict(page)) }
                                (details(page))
                            }
                        }
                    }
                }
                script type="application/json" #data { (PreEscaped(data::json(pages))) }
                script { (PreEscaped(SCRIPT)) }
            }
        }
    };
    document.into_string()
}

fn verdict(page: &Page) -> Markup {
    html! { @if let Some(words) = &page.verdict { p.verdict { (words) } } }
}

fn details(page: &Page) -> Markup {
    html! {
        @for message in &page.notices { (notice::markup(message)) }
        (table("Whole head", &page.head_table))
        dl { @for Fact { name, value } in &page.facts { dt { (name) } dd { (value) } } }
        (table("Audit", &page.audit_table))
        h2 { "Single out a piece" }
        ol {
            @for (index, piece) in page.pieces.iter().enumerate() {
                li {
                    button {
                        i style={ "background:" (page.colour_of(index).hex()) } {}
                        b { (index + 1) } " " span { (piece.name) }
                        @if page.is_unused(index) { " " small { "not placed" } }
                    }
                }
            }
        }
        (table("Pieces", &page.piece_table))
        @if !page.cuts.is_empty() {
            h2 { "Cuts, in order" }
            ol.cuts { @for cut in &page.cuts { li { (cut) } } }
        }
        template { @for stage in &page.stages { button { (stage.name) } } }
    }
}

fn table(label: &str, grid: &Grid) -> Markup {
    html! {
        @if let [headings, rows @ ..] = &grid[..] && !rows.is_empty() {
            table aria-label=(label) {
                thead { tr { @for heading in headings { th scope="col" { (heading) } } } }
                tbody {
                    @for row in rows {
                        tr { th scope="row" { (row[0]) } @for text in &row[1..] { td { (text) } } }
                    }
                }
            }
        }
    }
}
