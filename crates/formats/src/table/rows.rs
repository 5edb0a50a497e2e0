//! Splits delimited text into rows, whichever delimiter it uses.

use super::number::Number;
use crate::error::Fault;

/// A row that is not blank, without its trailing empty cells.
#[derive(Clone, Debug)]
pub(crate) struct Row {
    pub line: usize,
    pub cells: Vec<String>,
    pub starts_quoted: bool,
}

impl Row {
    pub fn cell(&self, column: usize) -> &str {
        self.cells.get(column).map_or("", String::as_str)
    }

    /// A spreadsheet writes a failed formula as a mark and capitals, and a number that does not fit
    /// as marks alone. Such a row is data, so that it is refused and not passed over.
    pub fn is_comment(&self) -> bool {
        let Some(rest) = self.cell(0).strip_prefix('#') else { return false };
        let is_prose = rest.contains(|letter: char| letter.is_lowercase() || letter == ' ');
        let is_value = |cell: &String| cell.starts_with('#') || Number::parse(cell).is_some();
        let is_data = rest.len() > 1 && self.cells[1..].iter().any(is_value);
        is_prose || !is_data || Number::parse(rest).is_some()
    }

    pub fn numbers(&self) -> usize {
        self.cells.iter().filter(|cell| Number::parse(cell).is_some()).count()
    }
}

/// Takes the delimiter under which most rows have the `wanted` count of numbers. A comma loses
/// ties to a tab or semicolon, since beside those it is a decimal mark.
pub(super) fn split(text: &str, wanted: usize) -> Result<(Vec<Row>, u8), Fault> {
    const SAMPLE: usize = 200;
    let score = |&delimiter: &u8| {
        let sample = rows(text, delimiter).take(SAMPLE).filter(|row| !row.is_comment());
        sample.map(|row| (row.numbers() >= wanted, row.cells.len() >= wanted)).fold(
            (0, 0),
            |(full, wide), (is_full, is_wide)| {
                (full + usize::from(is_full), wide + usize::from(is_wide && delimiter != b' '))
            },
        )
    };
    let delimiter = b" ,|;\t".iter().copied().max_by_key(score).unwrap_or(b',');
    let rows: Vec<Row> = rows(text, delimiter).collect();
    // An open quote swallows every row after it.
    let swallows = |row: &&Row| row.cells.iter().any(|cell| cell.contains('\n'));
    match rows.last().filter(swallows) {
        Some(row) if text.matches('"').count() % 2 == 1 => {
            Err(Fault::at_line(row.line, "a quotation mark is never closed; close or remove it"))
        }
        _ => Ok((rows, delimiter)),
    }
}

fn rows(text: &str, delimiter: u8) -> impl Iterator<Item = Row> {
    let reader = csv::ReaderBuilder::new()
        .has_headers(false)
        .flexible(true)
        .delimiter(delimiter)
        .from_reader(text.as_bytes());
    // Flexible records of valid UTF-8 in memory cannot fail.
    reader.into_records().flatten().filter_map(move |record| {
        let start = record.position()?;
        // The reader's position is before any blank lines that it skips.
        let rest = &text.as_bytes()[start.byte() as usize..];
        let line = start.line() as usize + rest.iter().take_while(|&&byte| byte == b'\n').count();
        let padding = |c: char| c.is_whitespace() || matches!(c, '"' | '\u{feff}' | '\u{200b}');
        let mut cells: Vec<String> = record
            .iter()
            .map(|cell| cell.trim_matches(padding).to_owned())
            .filter(|cell| delimiter != b' ' || !cell.is_empty())
            .collect();
        cells.truncate(cells.iter().rposition(|cell| !cell.is_empty())? + 1);
        Some(Row { line, cells, starts_quoted: rest.trim_ascii_start().starts_with(b"\"") })
    })
}
