//! Builds an `index.html` along with the files that it shows.
//!
//! A page has an opening, then its contents and data files, then its sections. Each term is
//! explained under the opening, table or figure in which it first stands.

use calvaria_views::render::escape_markup;
use rayon::prelude::*;

use crate::chart::Figure;
use crate::tables::text::{TextTable, markdown};
use crate::terms::{Glossary, Term};
use crate::{Report, ReportError};

/// Screens up to this width get the narrow form of a figure.
const PHONE: &str = "(max-width: 36rem)";

pub(crate) struct Page {
    pub report: Report,
    /// Complete once the first section begins. Until then it is written as `body`.
    opening: String,
    body: String,
    sections: Vec<String>,
    /// A list item for each data file.
    data: String,
    figures: Vec<(String, Figure)>,
    glossary: Glossary,
    /// The words shown since terms were last explained.
    unexplained: String,
}

impl Page {
    pub fn new(title: &str, description: &str) -> Self {
        let mut page = Self {
            report: Report::default(),
            opening: String::new(),
            body: String::new(),
            sections: Vec::new(),
            data: String::new(),
            figures: Vec::new(),
            glossary: Glossary::default(),
            unexplained: String::new(),
        };
        page.report.title = title.into();
        page.report.description = description.into();
        page.text("p", description);
        page
    }

    /// `html` must be escaped already.
    pub fn html(&mut self, html: &str) {
        self.body += html;
        for text in html.split('<').filter_map(|tagged| Some(tagged.split_once('>')?.1)) {
            self.unexplained += &format!("{}\n", text.replace("&#39;", "'"));
        }
    }

    pub fn text(&mut self, tag: &str, text: &str) {
        if !text.is_empty() {
            self.html(&format!("<{tag}>{}</{tag}>\n", escape_markup(text)));
        }
    }

    /// Begins a part that the contents list.
    pub fn section(&mut self, title: &str) {
        self.explain();
        if self.sections.is_empty() {
            self.opening = std::mem::take(&mut self.body);
        }
        self.sections.push(escape_markup(title));
        self.body += &format!("<h2 id=\"part-{}\">", self.sections.len());
        self.html(&format!("<span>{}</span>", escape_markup(title)));
        self.body += " <a href=\"#contents\">Contents</a></h2>\n";
    }

    /// Shows the answer and the warnings, and stores them with the `further` findings as
    /// `summary.md`. A contradiction goes above everything else.
    pub fn summary(&mut self, answer: Vec<String>, further: &[String]) {
        let (wrong, doubtful) = self.report.warnings.split_at(self.report.contradictions);
        let errors: Vec<_> = wrong.iter().map(|error| format!("Error: {error}")).collect();
        let warnings: Vec<_> =
            doubtful.iter().map(|warning| format!("Warning: {warning}")).collect();
        let alert = |line: &String| format!("<p><strong>{}</strong></p>\n", escape_markup(line));
        self.body.insert_str(0, &errors.iter().map(alert).collect::<String>());
        self.html("<div class=\"answer\">\n");
        answer.iter().for_each(|line| self.text("p", line));
        self.html(&warnings.iter().map(alert).collect::<String>());
        self.html("</div>\n");
        self.report.findings = [&answer, further].concat();
        let lines = errors.iter().chain(&self.report.findings).chain(&warnings);
        let list: String = lines.map(|line| format!("- {}\n", markdown(line))).collect();
        self.report.add("summary.md", format!("# {}\n\n{list}", markdown(&self.report.title)));
        self.data("summary.md", "the findings, as Markdown");
    }

    /// Lists a file beside the contents. Both texts are ours, not the user's.
    pub fn data(&mut self, path: &str, holds: &str) {
        self.data += &format!("<li><a href=\"{path}\">{path}</a>: {holds}</li>\n");
    }

    pub fn table(&mut self, name: &[&str], table: &TextTable) {
        let stem = self.report.stem("tables", name);
        table.store(&mut self.report, &stem);
        self.html(&table.html());
        let links = links(&stem, &[("md", "Markdown"), ("tex", "LaTeX")]);
        self.body += &format!("<p class=\"files\">{links}</p>\n");
        self.explain();
    }

    pub fn figure(&mut self, name: &[&str], figure: Figure) {
        let stem = self.report.stem("figures", name);
        let title = escape_markup(&figure.title);
        let links = links(&stem, &[("svg", "SVG"), ("png", "PNG")]);
        self.body += &format!(
            "<figure><picture><source media=\"{PHONE}\" srcset=\"{stem}.narrow.svg\">\
             <img src=\"{stem}.svg\" alt=\"{title}\"></picture><figcaption>{links}</figcaption></figure>\n"
        );
        self.unexplained += &figure.words();
        self.explain();
        self.figures.push((stem, figure));
    }

    /// Explains the terms that have first stood since the last call.
    pub fn explain(&mut self) {
        let words = std::mem::take(&mut self.unexplained);
        self.body += &definitions(self.glossary.meet(&words));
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
            self.body += &definitions(&self.glossary.explained);
        }
        let title = escape_markup(&self.report.title);
        let body = format!("{}{}{}", self.opening, self.contents(), self.body);
        let (style, script) =
            (include_str!("../assets/index.css"), include_str!("../assets/index.js"));
        let html = format!(
            "<!DOCTYPE html>\n<html lang=\"en\">\n<meta charset=\"utf-8\">\n\
             <meta name=\"viewport\" content=\"width=device-width\">\n<title>{title}</title>\n\
             <style>\n{style}</style>\n<h1>{title}</h1>\n{body}\
             <footer>Made by Calvaria: research software, not a medical device.</footer>\n\
             <script>\n{script}</script>\n</html>\n"
        );
        self.report.add("index.html", html);
        Ok(self.report)
    }

    fn contents(&self) -> String {
        if self.sections.is_empty() {
            return String::new();
        }
        let item = |(title, number)| format!("<li><a href=\"#part-{number}\">{title}</a></li>\n");
        let items: String = self.sections.iter().zip(1..).map(item).collect();
        format!(
            "<nav id=\"contents\">\n<h2>Contents</h2>\n<ul class=\"parts\">\n{items}</ul>\n\
             <h3>Data files</h3>\n<ul>\n{}</ul>\n</nav>\n",
            self.data
        )
    }
}

fn definitions(terms: &[&Term]) -> String {
    let entry = |term: &&Term| {
        let [name, meaning] = [term.name, term.meaning].map(escape_markup);
        format!("<div><dt>{name}</dt> <dd>{meaning}</dd></div>\n")
    };
    match terms {
        [] => String::new(),
        _ => format!("<dl>\n{}</dl>\n", terms.iter().map(entry).collect::<String>()),
    }
}

fn links(stem: &str, forms: &[(&str, &str)]) -> String {
    let link =
        |(extension, text): &(&str, &str)| format!("<a href=\"{stem}.{extension}\">{text}</a>");
    forms.iter().map(link).collect::<Vec<_>>().join(" · ")
}
