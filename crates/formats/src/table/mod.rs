//! Tables of numbers as spreadsheets save them: the clean file's result, or the reason why not.

mod header;
mod number;
mod rows;

use std::path::Path;

use header::Header;
use number::{Mark, Number};
pub(crate) use rows::Row;

use crate::declared::Declarations;
use crate::error::{Fault, FileError, quoted};
use crate::text::read_numbers;
use crate::{FrameOverride, SaidBy, Units};

/// The lengths in a table.
#[derive(Clone, Debug, PartialEq)]
pub struct LengthTable {
    /// One list of finite numbers a row, in millimetres.
    pub rows: Vec<Vec<f64>>,
    /// The unit in which the file was read.
    pub units: Units,
    /// Who said so.
    pub units_basis: SaidBy,
    /// What the file says about its size that was not followed, in words for the user.
    pub warnings: Vec<String>,
}

/// Reads the named columns (in lower case) of a table of lengths. Without a header the table must
/// have just those columns, in that order. Its unit is the one `given`, or else the one that it
/// states, as in `x (cm)`, or else the millimetre.
pub fn read_lengths(
    path: &Path,
    names: &[&str],
    given: Option<Units>,
) -> Result<LengthTable, FileError> {
    let read = || {
        let text = read_numbers(path)?;
        let table = Table::parse(&text, &[names])?;
        table.check_widths(names.len())?;
        let mut declared = Declarations::default();
        table.comments(&text).for_each(|comment| declared.scan_size(comment));
        declared.units.extend(table.units(&table.rows));
        let frame = declared.resolve(FrameOverride { axes: None, units: given })?;
        let columns = table.header.as_ref().map(|header| header.columns.clone());
        let columns = columns.unwrap_or_else(|| (0..names.len()).collect());
        let mut rows = table.numbers(&table.rows, &columns)?;
        rows.iter_mut().flatten().for_each(|x| *x *= frame.units.in_millimetres());
        if let Some(index) = rows.iter().position(|row| row.iter().any(|x| x.is_infinite())) {
            let cause = "a number is too large to be a length; correct it";
            return Err(Fault::at_line(table.rows[index].line, cause));
        }
        let warnings = Vec::from_iter(declared.disregarded(&frame));
        Ok(LengthTable { rows, units: frame.units, units_basis: frame.units_basis, warnings })
    };
    read().map_err(|fault: Fault| fault.in_file(path))
}

/// The rows of data in a file, without its titles, comments and blank rows.
pub(crate) struct Table {
    pub header: Option<Header>,
    pub rows: Vec<Row>,
    delimiter: u8,
}

impl Table {
    /// `namings` are the accepted sets of names for the columns of numbers, the usual one first.
    pub fn parse(text: &str, namings: &[&[&str]]) -> Result<Self, Fault> {
        let (wanted, names) = (namings[0].len(), namings[0].join(", "));
        let (all, delimiter) = rows::split(text, wanted)?;
        let is_data = |row: &Row| !row.is_comment() && row.numbers() >= wanted;
        let first_data = all.iter().position(is_data).unwrap_or(all.len());
        let mut found = None;
        for (index, row) in all[..first_data].iter().enumerate().rev() {
            if let Some(header) = Header::find(row, namings)? {
                found = Some((index, header));
                break;
            }
        }
        let start = match &found {
            Some((index, _)) => index + 1,
            None => {
                // A row as wide as the data is a header that we do not know, or broken data.
                let width = all.get(first_data).map_or(usize::MAX, |row| row.cells.len());
                let is_no_title = |row: &&Row| {
                    !row.is_comment() && (row.cells.len() == width || row.numbers() > 0)
                };
                if let Some(row) = all[..first_data].iter().find(is_no_title) {
                    let cause = format!(
                        "{} is neither a header nor {wanted} numbers; name the columns {names}, \
                         or begin a title with #",
                        quoted(row.cells.join(&char::from(delimiter).to_string()))
                    );
                    return Err(Fault::at_line(row.line, cause));
                }
                first_data
            }
        };
        let repeats_header =
            |row: &Row| found.as_ref().is_some_and(|f| all[f.0].cells == row.cells);
        let mut rows: Vec<Row> = all[start..]
            .iter()
            .filter(|row| !row.is_comment() && !repeats_header(row))
            .cloned()
            .collect();
        let mut header = found.map(|(_, header)| header);
        if let (Some(header), Some(first)) = (&mut header, rows.first())
            && header.take_units(first)
        {
            rows.remove(0);
        }
        if rows.is_empty() {
            return Err(Fault::new(format!("it has no rows of numbers; give columns {names}")));
        }
        if let Some(header) = &mut header
            && has_row_names(header, &rows, delimiter)
        {
            header.shift();
        }
        Ok(Self { header, rows, delimiter })
    }

    /// The lines of its `text` that may speak of the whole table: comments, and all above the data.
    pub fn comments<'a>(&self, text: &'a str) -> impl Iterator<Item = &'a str> {
        let above = self.rows[0].line - 1;
        let lines = text.lines().enumerate();
        lines
            .filter(move |(index, line)| *index < above || line.trim_start().starts_with('#'))
            .map(|(_, line)| line)
    }

    /// The column with the earliest of these names.
    pub fn column(&self, names: &[&str]) -> Option<usize> {
        let headings = &self.header.as_ref()?.headings;
        names.iter().find_map(|name| headings.iter().position(|heading| heading.name == *name))
    }

    /// The units that the header states, and then those that these rows do.
    pub fn units<'a>(&'a self, rows: &'a [Row]) -> impl Iterator<Item = &'a str> {
        let in_rows = self.cells(rows, &["units", "unit"]);
        self.header.iter().flat_map(Header::units).chain(in_rows)
    }

    /// What these rows hold in the column with the earliest of these names.
    pub fn cells<'a>(
        &self,
        rows: &'a [Row],
        names: &[&str],
    ) -> impl Iterator<Item = &'a str> + use<'a> {
        let column = self.column(names);
        rows.iter().filter_map(move |row| Some(row.cell(column?))).filter(|cell| !cell.is_empty())
    }

    /// Refuses a row wider than the header, or than `bare_width` if there is none: that is how
    /// decimal commas show in a file that is also separated by commas.
    pub fn check_widths(&self, bare_width: usize) -> Result<(), Fault> {
        let width = self.header.as_ref().map_or(bare_width, |header| header.headings.len());
        let Some(row) = self.rows.iter().find(|row| row.cells.len() > width) else { return Ok(()) };
        let remedy = match self.delimiter {
            b',' => {
                "if commas are also its decimal marks, use decimal points or separate the \
                     columns with semicolons; otherwise name every column in a header"
            }
            _ => "name every column in a header",
        };
        let cause = format!("the row has {} cells, not {width}; {remedy}", row.cells.len());
        Err(Fault::at_line(row.line, cause))
    }

    /// The finite numbers in some columns of some rows, which must agree on a decimal mark.
    pub fn numbers(&self, rows: &[Row], columns: &[usize]) -> Result<Vec<Vec<f64>>, Fault> {
        let mut examples: Vec<(Mark, usize, &str)> = Vec::new();
        let mut values = Vec::with_capacity(rows.len());
        for row in rows {
            let mut numbers = Vec::with_capacity(columns.len());
            for &column in columns {
                let cell = row.cell(column);
                let Some(number) = Number::parse(cell).filter(|n| n.value.is_finite()) else {
                    let found = if cell.is_empty() { "nothing".to_owned() } else { quoted(cell) };
                    let cause =
                        format!("column {} holds {found}; give a finite number", column + 1);
                    return Err(Fault::at_line(row.line, cause));
                };
                if examples.iter().all(|example| example.0 != number.mark) {
                    examples.push((number.mark, row.line, cell));
                }
                numbers.push(number.value);
            }
            values.push(numbers);
        }
        let example = |mark| examples.iter().find(|e| e.0 == mark).map(|e| (e.1, quoted(e.2)));
        let (line, problem) =
            match (example(Mark::Point), example(Mark::Comma), example(Mark::CommaOrThousands)) {
                (Some((_, point)), Some((line, comma)), _)
                | (Some((_, point)), None, Some((line, comma))) => {
                    (line, format!("{comma} has a comma but {point} has a point"))
                }
                (None, None, Some((line, comma))) if self.delimiter == b',' => {
                    (line, format!("{comma} has a comma"))
                }
                _ => return Ok(values),
            };
        let cause = format!(
            "{problem}, so it is ambiguous which marks decimals and which thousands; write \
             every number with a decimal point and no grouping"
        );
        Err(Fault::at_line(line, cause))
    }
}

/// Whether each row begins with a name that the header has no cell for, as R writes tables.
fn has_row_names(header: &Header, rows: &[Row], delimiter: u8) -> bool {
    let is_text = |cell: &str| Number::parse(cell).is_none();
    (1..).zip(rows).all(|(count, row): (usize, _)| {
        // Between commas, the extra cell may as well be the decimals of a number.
        let is_named = if delimiter == b',' {
            (row.starts_quoted || is_text(row.cell(0)))
                && (header.columns.contains(&0) || is_text(row.cell(1)))
        } else {
            row.starts_quoted || is_text(row.cell(0)) || row.cell(0).parse() == Ok(count)
        };
        is_named && row.cells.len() == header.headings.len() + 1
    })
}
