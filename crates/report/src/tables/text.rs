//! One table as Markdown, LaTeX and HTML. Every cell is escaped here and nowhere else.

use calvaria_render::escape_markup;

use crate::Report;

struct Column {
    heading: String,
    align: Align,
    cells: Vec<String>,
}

#[derive(Clone, Copy)]
enum Align {
    Left,
    Right,
}

/// A table for readers, built a column at a time.
pub(crate) struct TextTable {
    caption: String,
    columns: Vec<Column>,
}

impl TextTable {
    pub fn new(caption: impl Into<String>) -> Self {
        Self { caption: caption.into(), columns: Vec::new() }
    }

    /// A column of words. It is left out if all are empty.
    pub fn words(&mut self, heading: &str, cells: impl Iterator<Item = String>) {
        let cells: Vec<_> = cells.collect();
        if cells.iter().any(|cell| !cell.is_empty()) {
            self.columns.push(Column { heading: heading.into(), align: Align::Left, cells });
        }
    }

    /// A column of numbers with so many decimals, and a dash for each that is missing.
    pub fn numbers(
        &mut self,
        heading: &str,
        decimals: usize,
        cells: impl Iterator<Item = Option<f64>>,
    ) {
        let cells = cells.map(|x| x.map_or("–".into(), |x| format!("{x:.decimals$}"))).collect();
        self.columns.push(Column { heading: heading.into(), align: Align::Right, cells });
    }

    /// Adds `STEM.md` and `STEM.tex`.
    pub fn store(&self, report: &mut Report, stem: &str) {
        report.add(format!("{stem}.md"), self.markdown());
        report.add(format!("{stem}.tex"), self.latex());
    }

    pub fn html(&self) -> String {
        let line = |tag: &str, cells: Vec<&str>| {
            let cell = |(column, text): (&Column, &str)| {
                let class = column.align.pick("", " class=\"number\"");
                format!("<{tag}{class}>{}</{tag}>", escape_markup(text))
            };
            format!("<tr>{}</tr>\n", self.columns.iter().zip(cells).map(cell).collect::<String>())
        };
        let (caption, head) = (escape_markup(&self.caption), line("th", self.headings()));
        let body: String = self.rows().map(|cells| line("td", cells)).collect();
        format!("<table><caption>{caption}</caption>\n{head}{body}</table>\n")
    }

    fn markdown(&self) -> String {
        let line = |cells: Vec<&str>| {
            format!("| {} |\n", cells.into_iter().map(markdown).collect::<Vec<_>>().join(" | "))
        };
        let rule: String = self.columns.iter().map(|c| c.align.pick("|---", "|--:")).collect();
        let body: String = self.rows().map(line).collect();
        format!("Table: {}\n\n{}{rule}|\n{body}", markdown(&self.caption), line(self.headings()))
    }

    /// Needs no package. Headings break at their spaces, so that the table fits a page.
    fn latex(&self) -> String {
        let heading = |column: &Column| {
            let lines: Vec<_> = column.heading.split(' ').map(latex).collect();
            format!("\\shortstack[{}]{{{}}}", column.align.pick("l", "r"), lines.join("\\\\"))
        };
        let head = self.columns.iter().map(heading).collect::<Vec<_>>().join(" & ");
        let line = |cells: Vec<&str>| cells.into_iter().map(latex).collect::<Vec<_>>().join(" & ");
        let body: String = self.rows().map(|cells| line(cells) + " \\\\\n").collect();
        let aligns: String =
            self.columns.iter().map(|column| column.align.pick("l", "r")).collect();
        format!(
            "\\begin{{table}}\n\\centering\\footnotesize\\setlength{{\\tabcolsep}}{{3pt}}\n\
             \\caption{{{}}}\n\\begin{{tabular}}{{{aligns}}}\n\\hline\n{head} \\\\\n\\hline\n\
             {body}\\hline\n\\end{{tabular}}\n\\end{{table}}\n",
            latex(&self.caption)
        )
    }

    fn headings(&self) -> Vec<&str> {
        self.columns.iter().map(|column| column.heading.as_str()).collect()
    }

    fn rows(&self) -> impl Iterator<Item = Vec<&str>> {
        let count = self.columns.first().map_or(0, |column| column.cells.len());
        (0..count).map(|row| self.columns.iter().map(|column| column.cells[row].as_str()).collect())
    }
}

impl Align {
    fn pick(self, left: &'static str, right: &'static str) -> &'static str {
        match self {
            Self::Left => left,
            Self::Right => right,
        }
    }
}

pub(crate) fn markdown(text: &str) -> String {
    let escape = |c: char| match c {
        '\\' | '`' | '*' | '_' | '[' | ']' | '<' | '>' | '|' | '&' | '~' | '$' => format!("\\{c}"),
        _ if c.is_control() => " ".into(),
        _ => c.into(),
    };
    text.chars().map(escape).collect()
}

fn latex(text: &str) -> String {
    let escape = |c: char| match c {
        '#' | '$' | '%' | '&' | '_' | '{' | '}' => format!("\\{c}"),
        // After a row's `\\`, these would be read as its options.
        '[' | ']' | '*' => format!("{{{c}}}"),
        '\\' => r"\textbackslash{}".into(),
        '~' => r"\textasciitilde{}".into(),
        '^' => r"\textasciicircum{}".into(),
        '<' => r"\textless{}".into(),
        '>' => r"\textgreater{}".into(),
        '|' => r"\textbar{}".into(),
        '`' => r"\textasciigrave{}".into(),
        '"' => r"\texttt{\char34}".into(),
        'ω' => r"$\omega$".into(),
        'α' => r"$\alpha$".into(),
        '≤' => r"$\le$".into(),
        '²' => r"\textsuperscript{2}".into(),
        '³' => r"\textsuperscript{3}".into(),
        '–' => "--".into(),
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
        table.words("Skull", ["[a]|\\input{x}_é\n<i>&".to_owned()].into_iter());
        table.numbers("ω", 1, [None].into_iter());
        assert_eq!(
            table.markdown(),
            "Table: 50% \\<b\\>\n\n| Skull | ω |\n|---|--:|\n\
             | \\[a\\]\\|\\\\input{x}\\_é \\<i\\>\\& | – |\n"
        );
        let latex = table.latex();
        assert!(latex.contains(r"\caption{50\% \textless{}b\textgreater{}}"), "{latex}");
        let row =
            r"{[}a{]}\textbar{}\textbackslash{}input\{x\}\_é \textless{}i\textgreater{}\& & --";
        assert!(latex.contains(row), "{latex}");
        assert!(table.html().contains("&lt;i&gt;&amp;") && !table.html().contains("<b>"));
    }
}
