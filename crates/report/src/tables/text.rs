//! One table as Markdown, LaTeX and HTML. Callers escape nothing.

use maud::{Markup, Render, html};

use super::column::{Align, Column};
use super::latex;
use crate::Report;

/// A table for readers, built a column at a time.
pub(crate) struct TextTable {
    caption: String,
    columns: Vec<Column>,
    /// How many columns, from the first, name a row.
    keys: usize,
}

impl TextTable {
    pub fn new(caption: impl Into<String>) -> Self {
        Self { caption: caption.into(), columns: Vec::new(), keys: 0 }
    }

    /// Says that the columns so far name a row.
    pub fn end_keys(&mut self) {
        self.keys = self.columns.len();
    }

    /// A column of words. It is left out if all are empty.
    pub fn words(&mut self, heading: &str, cells: impl Iterator<Item = String>) {
        let cells: Vec<_> = cells.collect();
        if cells.iter().any(|cell| !cell.is_empty()) {
            self.columns.push(Column { heading: heading.into(), align: Align::Left, cells });
        }
    }

    /// A column of numbers with so many decimals, and a dash for each that is missing. It is left
    /// out if all are.
    pub fn numbers(
        &mut self,
        heading: &str,
        decimals: usize,
        cells: impl Iterator<Item = Option<f64>>,
    ) {
        let values: Vec<_> = cells.collect();
        if values.iter().any(Option::is_some) {
            let cells = values.iter().map(|x| x.map_or("–".into(), |x| figure(x, decimals)));
            self.columns.push(Column {
                heading: heading.into(),
                align: Align::Right,
                cells: cells.collect(),
            });
        }
    }

    /// Adds `STEM.md` and `STEM.tex`.
    pub fn store(&self, report: &mut Report, stem: &str) {
        report.add(format!("{stem}.md"), self.markdown());
        report.add(format!("{stem}.tex"), self.latex());
    }

    fn markdown(&self) -> String {
        let line = |cells: Vec<&str>| {
            format!("| {} |\n", cells.into_iter().map(markdown).collect::<Vec<_>>().join(" | "))
        };
        let rule: String = self.columns.iter().map(|c| c.align.pick("|---", "|--:")).collect();
        let body: String = self.rows().map(line).collect();
        format!("Table: {}\n\n{}{rule}|\n{body}", markdown(&self.caption), line(self.headings()))
    }

    fn latex(&self) -> String {
        let (keys, values) = self.columns.split_at(self.keys);
        latex::tables(&self.caption, keys, values)
    }

    fn headings(&self) -> Vec<&str> {
        self.columns.iter().map(|column| column.heading.as_str()).collect()
    }

    fn rows(&self) -> impl Iterator<Item = Vec<&str>> {
        let count = self.columns.first().map_or(0, |column| column.cells.len());
        (0..count).map(|row| self.columns.iter().map(|column| column.cells[row].as_str()).collect())
    }
}

impl Render for TextTable {
    fn render(&self) -> Markup {
        let class = |column: &Column| matches!(column.align, Align::Right).then_some("number");
        // The caption stays outside what scrolls, so that a phone shows all of it.
        html! {
            p.caption { (self.caption) }
            div.table tabindex="0" {
                table {
                    tr { @for column in &self.columns { th class=[class(column)] { (column.heading) } } }
                    @for row in self.rows() {
                        tr { @for (column, text) in self.columns.iter().zip(row) { td class=[class(column)] { (text) } } }
                    }
                }
            }
        }
    }
}

/// What rounds to zero has no sign.
fn figure(value: f64, decimals: usize) -> String {
    let text = format!("{value:.decimals$}");
    if text.parse() == Ok(0.0) { text.replace('-', "") } else { text }
}

pub(crate) fn markdown(text: &str) -> String {
    let escape = |c: char| match c {
        '\\' | '`' | '*' | '_' | '[' | ']' | '<' | '>' | '|' | '&' | '~' | '$' => format!("\\{c}"),
        _ if c.is_control() => " ".into(),
        _ => c.into(),
    };
    text.chars().map(escape).collect()
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_name_stays_text_in_each_form() {
        let mut table = TextTable::new("50% <b>");
        table.words("Skull", ["[a]|\\input{x}_é\n<i>&".to_owned(), "b".into()].into_iter());
        table.numbers("ω", 1, [None, Some(-0.01)].into_iter());
        assert_eq!(
            table.markdown(),
            "Table: 50% \\<b\\>\n\n| Skull | ω |\n|---|--:|\n\
             | \\[a\\]\\|\\\\input{x}\\_é \\<i\\>\\& | – |\n| b | 0.0 |\n"
        );
        let latex = table.latex();
        assert!(latex.contains(r"\caption{50\% \textless{}b\textgreater{}}"), "{latex}");
        let row =
            r"{[}a{]}\textbar{}\textbackslash{}input\{x\}\_é \textless{}i\textgreater{}\& & --";
        assert!(latex.contains(row), "{latex}");
        assert!(table.render().0.contains("&lt;i&gt;&amp;") && !table.render().0.contains("<b>"));
    }
}
