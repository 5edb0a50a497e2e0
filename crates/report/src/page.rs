//! Builds an `index.html` along with the files that it shows.
//!
//! A page has an opening, then its contents and data files, then its sections. Each term is
//! explained under the opening, table or figure in which it first stands.

use maud::{DOCTYPE, Markup, PreEscaped, html};
use rayon::prelude::*;

use crate::chart::Figure;
use crate::tables::text::{TextTable, markdown};
use crate::terms::{Glossary, Term};
use crate::{Report, ReportError};

/// Screens up to this width get the narrow form of a figure.
const PHONE: &str = "(max-width: 36rem)";

#[derive(Default)]
pub(crate) struct Page {
    pub report: Report,
    /// Complete once the first section begins. Until then it is written as `body`.
    opening: Vec<Markup>,
    body: Vec<Markup>,
    sections: Vec<String>,
    /// A list item for each data file.
    data: Vec<Markup>,
    figures: Vec<(String, Figure)>,
    glossary: Glossary,
    /// The words shown since terms were last explained.
    unexplained: String,
}

impl Page {
    pub fn new(title: &str, description: &str) -> Self {
        let mut page = Self::default();
        page.report.title = title.into();
        page.report.description = description.into();
        page.paragraph(description);
        page
    }

    /// Shows something whose terms are to be explained.
    pub fn show(&mut self, markup: Markup) {
        for text in markup.0.split('<').filter_map(|tagged| Some(tagged.split_once('>')?.1)) {
            self.unexplained.extend([text, "\n"]);
        }
        self.body.push(markup);
    }

    pub fn paragraph(&mut self, text: &str) {
        self.show(html! { @if !text.is_empty() { p { (text) } } });
    }

    /// Begins a part that the contents list.
    pub fn section(&mut self, title: &str) {
        self.explain();
        if self.sections.is_empty() {
            self.opening = std::mem::take(&mut self.body);
        }
        self.sections.push(title.to_owned());
        self.show(html! {
            h2 id={ "part-" (self.sections.len()) } { span { (title) } " " a href="#contents" { "Contents" } }
        });
    }

    /// Shows the answer and the warnings, and stores them with the `further` findings as
    /// `summary.md`. A contradiction goes above everything else.
    pub fn summary(&mut self, answer: Vec<String>, further: &[String]) {
        let (wrong, doubtful) = self.report.warnings.split_at(self.report.contradictions);
        let errors: Vec<_> = wrong.iter().map(|error| format!("Error: {error}")).collect();
        let warnings: Vec<_> =
            doubtful.iter().map(|warning| format!("Warning: {warning}")).collect();
        let alerts = |lines: &[String]| html! { @for line in lines { p { strong { (line) } } } };
        self.body.insert(0, alerts(&errors));
        self.show(
            html! { div.answer { @for line in &answer { p { (line) } } (alerts(&warnings)) } },
        );
        self.report.findings = [&answer, further].concat();
        let lines = errors.iter().chain(&self.report.findings).chain(&warnings);
        let list: String = lines.map(|line| format!("- {}\n", markdown(line))).collect();
        self.report.add("summary.md", format!("# {}\n\n{list}", markdown(&self.report.title)));
        self.data("summary.md", "the findings, as Markdown");
    }

    /// Lists a file beside the contents.
    pub fn data(&mut self, path: &str, holds: &str) {
        self.data.push(html! { li { a href=(path) { (path) } ": " (holds) } });
    }

    pub fn table(&mut self, name: &[&str], table: &TextTable) {
        let stem = self.report.stem("tables", name);
        table.store(&mut self.report, &stem);
        self.show(html! {
            (table)
            p.files { a href={ (stem) ".md" } { "Markdown" } " · " a href={ (stem) ".tex" } { "LaTeX" } }
        });
        self.explain();
    }

    pub fn figure(&mut self, name: &[&str], figure: Figure) {
        let stem = self.report.stem("figures", name);
        self.body.push(html! {
            figure {
                picture {
                    source media=(PHONE) srcset={ (stem) ".narrow.svg" };
                    img src={ (stem) ".svg" } alt=(figure.title);
                }
                figcaption { a href={ (stem) ".svg" } { "SVG" } " · " a href={ (stem) ".png" } { "PNG" } }
            }
        });
        self.unexplained += &figure.words();
        self.explain();
        self.figures.push((stem, figure));
    }

    /// Explains the terms that have first stood since the last call.
    pub fn explain(&mut self) {
        let words = std::mem::take(&mut self.unexplained);
        self.body.push(definitions(self.glossary.meet(&words)));
    }

    pub fn finish(mut self) -> Result<Report, ReportError> {
        let drawn = self.figures.par_iter().map(|(_, figure)| figure.draw());
        for ((stem, _), drawn) in self.figures.iter().zip(drawn.collect::<Result<Vec<_>, _>>()?) {
            self.report.add(format!("{stem}.svg"), drawn.svg);
            self.report.add(format!("{stem}.narrow.svg"), drawn.narrow_svg);
            self.report.add(format!("{stem}.png"), drawn.png);
        }
        self.explain();
        // For a reader who comes by the contents, and so skips where a term first stands.
        if !self.sections.is_empty() && !self.glossary.explained.is_empty() {
            self.section("All terms");
            self.glossary.explained.sort_by_key(|term| term.name.to_lowercase());
            self.body.push(definitions(&self.glossary.explained));
        }
        let document = html! {
            (DOCTYPE)
            html lang="en" {
                meta charset="utf-8";
                meta name="viewport" content="width=device-width";
                title { (self.report.title) }
                style { (PreEscaped(include_str!("../assets/index.css"))) }
                h1 { (self.report.title) }
                @for part in &self.opening { (part) "\n" }
                @if !self.sections.is_empty() { (self.contents()) }
                @for part in &self.body { (part) "\n" }
                footer { "Made by Calvaria: research software, not a medical device." }
                script { (PreEscaped(include_str!("../assets/index.js"))) }
            }
        };
        self.report.add("index.html", document.into_string());
        Ok(self.report)
    }

    fn contents(&self) -> Markup {
        html! {
            nav #contents {
                h2 { "Contents" }
                ul.parts {
                    @for (title, number) in self.sections.iter().zip(1..) {
                        li { a href={ "#part-" (number) } { (title) } }
                    }
                }
                h3 { "Data files" }
                ul { @for item in &self.data { (item) } }
            }
        }
    }
}

fn definitions(terms: &[&Term]) -> Markup {
    html! {
        @if !terms.is_empty() {
            dl { @for term in terms { div { dt { (term.name) } " " dd { (term.meaning) } } } }
        }
    }
}
