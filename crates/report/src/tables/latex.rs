//! A table as LaTeX that needs no package.

use super::column::Column;

/// In points: the text of an A4 page with margins of 2.5 cm.
const WIDTH: f64 = 455.0;
/// In points, with some to spare: a character at this size, and the space beside a column.
const CHARACTER: f64 = 4.7;
const PADDING: f64 = 6.0;
const ROWS_A_PAGE: usize = 40;

/// What is too wide or too long for a page goes on in further tables, which repeat the `keys`.
pub(super) fn tables(caption: &str, keys: &[Column], values: &[Column]) -> String {
    let room = WIDTH - keys.iter().map(width).sum::<f64>();
    let mut parts: Vec<Vec<&Column>> = vec![keys.iter().collect()];
    let mut taken = 0.0;
    for column in values {
        if taken > 0.0 && taken + width(column) > room {
            parts.push(keys.iter().collect());
            taken = 0.0;
        }
        taken += width(column);
        parts.last_mut().expect("there is a first part").push(column);
    }
    let rows = keys.iter().chain(values).next().map_or(0, |column| column.cells.len());
    let mut text = String::new();
    for first in (0..rows).step_by(ROWS_A_PAGE) {
        for columns in &parts {
            let caption = match text.is_empty() {
                true => format!("\\caption{{{}}}\\smallskip", escape(caption)),
                false => "\\tablename~\\thetable, continued\\par\\smallskip".to_owned(),
            };
            text += &table(&caption, columns, first..rows.min(first + ROWS_A_PAGE));
        }
    }
    text
}

/// Headings break at their spaces.
fn width(column: &Column) -> f64 {
    let lines = column.heading.split(' ').chain(column.cells.iter().map(String::as_str));
    PADDING + CHARACTER * lines.map(|line| line.chars().count()).max().unwrap_or(0) as f64
}

fn table(caption: &str, columns: &[&Column], rows: std::ops::Range<usize>) -> String {
    let line = |cell: &dyn Fn(&Column) -> String| {
        columns.iter().map(|column| cell(column)).collect::<Vec<_>>().join(" & ") + " \\\\\n"
    };
    let head = line(&|column| {
        let lines: Vec<_> = column.heading.split(' ').map(escape).collect();
        format!("\\shortstack[{}]{{{}}}", column.align.pick("l", "r"), lines.join("\\\\"))
    });
    let body: String = rows.map(|row| line(&|column| escape(&column.cells[row]))).collect();
    let aligns: String = columns.iter().map(|column| column.align.pick("l", "r")).collect();
    format!(
        "\\begin{{table}}\n\\centering\\footnotesize\\setlength{{\\tabcolsep}}{{3pt}}\n\
         {caption}\n\\begin{{tabular}}{{{aligns}}}\n\\hline\\noalign{{\\smallskip}}\n{head}\\hline\n\
         {body}\\hline\n\\end{{tabular}}\n\\end{{table}}\n"
    )
}

fn escape(text: &str) -> String {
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
        '−' => "$-$".into(),
        '×' => r"$\times$".into(),
        '≥' => r"$\ge$".into(),
        '\u{a0}' => "~".into(),
        _ if c.is_control() => " ".into(),
        _ => c.into(),
    };
    text.chars().map(escape).collect()
}
