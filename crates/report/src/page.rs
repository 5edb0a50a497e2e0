//! Builds an `index.html` along with the files that it shows.

use calvaria_render::escape_markup;
use rayon::prelude::*;

use crate::chart::Figure;
use crate::tables::text::{TextTable, markdown};
use crate::{Report, ReportError};

pub(crate) struct Page {
    pub report: Report,
    body: String,
    figures: Vec<(String, Figure)>,
}

impl Page {
    pub fn new(title: &str, description: &str) -> Self {
        let mut page = Self { report: Report::default(), body: String::new(), figures: Vec::new() };
        page.report.title = title.into();
        page.report.description = description.into();
        page.text("p", description);
        page
    }

    /// `html` must be escaped already.
    pub fn html(&mut self, html: &str) {
        self.body += html;
    }

    pub fn text(&mut self, tag: &str, text: &str) {
        if !text.is_empty() {
            self.body += &format!("<{tag}>{}</{tag}>\n", escape_markup(text));
        }
    }

    /// Shows the findings and warnings, and stores them as `summary.md`. A contradiction goes
    /// above everything else.
    pub fn summary(&mut self) {
        let (wrong, doubtful) = self.report.warnings.split_at(self.report.contradictions);
        let errors: Vec<_> = wrong.iter().map(|error| format!("Error: {error}")).collect();
        let alert = |line: &String| format!("<p><strong>{}</strong></p>\n", escape_markup(line));
        self.body.insert_str(0, &errors.iter().map(alert).collect::<String>());
        let warnings = doubtful.iter().map(|warning| format!("Warning: {warning}"));
        let lines: Vec<_> = self.report.findings.iter().cloned().chain(warnings).collect();
        lines.iter().for_each(|line| self.text("p", line));
        let lines = [errors, lines].concat();
        let list: String = lines.iter().map(|line| format!("- {}\n", markdown(line))).collect();
        self.report.add("summary.md", format!("# {}\n\n{list}", markdown(&self.report.title)));
    }

    /// Links to `STEM.csv` and `STEM.parquet`.
    pub fn data(&mut self, stem: &str) {
        let links = links(stem, &[("csv", "CSV"), ("parquet", "Parquet")]);
        self.body += &format!("<p>Every row: {links}</p>\n");
    }

    pub fn table(&mut self, name: &[&str], table: &TextTable) {
        let stem = self.report.stem("tables", name);
        table.store(&mut self.report, &stem);
        let links = links(&stem, &[("md", "Markdown"), ("tex", "LaTeX")]);
        self.body += &format!("<div class=\"table\">{}{links}</div>\n", table.html());
    }

    pub fn figure(&mut self, name: &[&str], figure: Figure) {
        let stem = self.report.stem("figures", name);
        let (title, links) =
            (escape_markup(&figure.title), links(&stem, &[("svg", "SVG"), ("png", "PNG")]));
        self.body += &format!(
            "<figure><img src=\"{stem}.svg\" alt=\"{title}\"><figcaption>{links}</figcaption></figure>\n"
        );
        self.figures.push((stem, figure));
    }

    pub fn finish(mut self) -> Result<Report, ReportError> {
        let drawn = self.figures.par_iter().map(|(_, figure)| figure.draw());
        for ((stem, _), drawn) in self.figures.iter().zip(drawn.collect::<Result<Vec<_>, _>>()?) {
            self.report.add(format!("{stem}.svg"), drawn.svg);
            self.report.add(format!("{stem}.png"), drawn.png);
        }
        let (title, body) = (escape_markup(&self.report.title), self.body);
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
}

fn links(stem: &str, forms: &[(&str, &str)]) -> String {
    let link =
        |(extension, text): &(&str, &str)| format!("<a href=\"{stem}.{extension}\">{text}</a>");
    forms.iter().map(link).collect::<Vec<_>>().join(" · ")
}
