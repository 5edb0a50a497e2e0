//! Typed columns, as CSV and as Parquet.

use std::io::Write;
use std::sync::Arc;

use calvaria_formats::spreadsheet_text;
use parquet::basic::Compression;
use parquet::data_type::{ByteArray, ByteArrayType, DataType, DoubleType, Int64Type};
use parquet::errors::ParquetError;
use parquet::file::properties::WriterProperties;
use parquet::file::writer::{SerializedFileWriter, SerializedRowGroupWriter};
use parquet::schema::parser::parse_message_type;

use crate::{Report, ReportError};

/// A table with a row for each item.
pub(crate) struct Frame<'a, T> {
    items: &'a [T],
    names: Vec<String>,
    columns: Vec<Column>,
}

enum Column {
    Text(Vec<Option<String>>),
    Number(Vec<Option<f64>>),
    Count(Vec<Option<u64>>),
}

impl<'a, T> Frame<'a, T> {
    pub fn new(items: &'a [T]) -> Self {
        Self { items, names: Vec::new(), columns: Vec::new() }
    }

    pub fn has(&self, name: &str) -> bool {
        self.names.iter().any(|own| own == name)
    }

    pub fn text(&mut self, name: &str, value: impl Fn(&T) -> Option<String>) {
        self.add(name, Column::Text, |item| value(item).filter(|text| !text.is_empty()));
    }

    pub fn number(&mut self, name: &str, value: impl Fn(&T) -> Option<f64>) {
        self.add(name, Column::Number, value);
    }

    pub fn count(&mut self, name: &str, value: impl Fn(&T) -> Option<u64>) {
        self.add(name, Column::Count, value);
    }

    fn add<V>(&mut self, name: &str, kind: fn(Vec<V>) -> Column, value: impl Fn(&T) -> V) {
        self.names.push(name.to_owned());
        self.columns.push(kind(self.items.iter().map(value).collect()));
    }

    /// Adds `STEM.csv` and `STEM.parquet`.
    pub fn store(&self, report: &mut Report, stem: &str) -> Result<(), ReportError> {
        report.add(format!("{stem}.csv"), self.csv().map_err(ReportError::new)?);
        report.add(format!("{stem}.parquet"), self.parquet().map_err(ReportError::new)?);
        Ok(())
    }

    /// No text is taken for a formula, and a coverage of 70 reads as it does in the spec.
    fn csv(&self) -> Result<Vec<u8>, Box<dyn std::error::Error>> {
        let mut file = csv::Writer::from_writer(Vec::new());
        file.write_record(&self.names)?;
        for row in 0..self.items.len() {
            let cells = self.columns.iter().map(|column| match column {
                Column::Text(all) => all[row].as_ref().map(|text| spreadsheet_text(text).into()),
                Column::Number(all) => all[row].map(|number| number.to_string()),
                Column::Count(all) => all[row].map(|count| count.to_string()),
            });
            file.write_record(cells.map(Option::unwrap_or_default))?;
        }
        Ok(file.into_inner()?)
    }

    fn parquet(&self) -> Result<Vec<u8>, ParquetError> {
        let fields = self.names.iter().zip(&self.columns).map(|(name, column)| match column {
            Column::Text(_) => format!("optional binary {name} (string);"),
            Column::Number(_) => format!("optional double {name};"),
            Column::Count(_) => format!("optional int64 {name} (integer(64, false));"),
        });
        let schema =
            parse_message_type(&format!("message root {{{}}}", String::from_iter(fields)))?;
        let settings = WriterProperties::builder().set_compression(Compression::SNAPPY).build();
        let mut file = SerializedFileWriter::new(Vec::new(), Arc::new(schema), Arc::new(settings))?;
        let mut rows = file.next_row_group()?;
        for column in &self.columns {
            let bytes = |text: &String| ByteArray::from(text.as_str());
            match column {
                Column::Text(all) => write::<ByteArrayType, _>(&mut rows, all, bytes),
                Column::Number(all) => write::<DoubleType, _>(&mut rows, all, |&number| number),
                Column::Count(all) => write::<Int64Type, _>(&mut rows, all, |&count| count as i64),
            }?;
        }
        rows.close()?;
        file.into_inner()
    }
}

/// Parquet holds the values that are there, and a level for each row that says whether one is.
fn write<Stored: DataType, V>(
    rows: &mut SerializedRowGroupWriter<'_, impl Write + Send>,
    cells: &[Option<V>],
    stored: impl Fn(&V) -> Stored::T,
) -> Result<(), ParquetError> {
    let values = Vec::from_iter(cells.iter().flatten().map(stored));
    let levels = Vec::from_iter(cells.iter().map(|cell| i16::from(cell.is_some())));
    let mut column = rows.next_column()?.expect("the schema has every column");
    column.typed::<Stored>().write_batch(&values, Some(&levels), None)?;
    column.close()
}

#[cfg(test)]
mod tests {
    use parquet::file::reader::SerializedFileReader;
    use parquet::record::Field;

    use super::*;

    #[test]
    fn csv_disarms_formulas_and_parquet_keeps_the_name() {
        let items = [("=1+1, \"é\"", Some(70.0), None), ("b", None, Some(u64::MAX))];
        let mut frame = Frame::new(&items);
        frame.text("skull", |item| Some(item.0.into()));
        frame.number("coverage", |item| item.1);
        frame.count("seed", |item| item.2);
        assert_eq!(
            String::from_utf8(frame.csv().unwrap()).unwrap(),
            "skull,coverage,seed\n\"'=1+1, \"\"é\"\"\",70,\nb,,18446744073709551615\n"
        );

        let mut file = tempfile::tempfile().unwrap();
        file.write_all(&frame.parquet().unwrap()).unwrap();
        let rows = SerializedFileReader::new(file).unwrap().into_iter();
        let cells = rows.flat_map(|row| row.unwrap().into_columns()).map(|(_, cell)| cell);
        let first = [Field::Str(items[0].0.into()), Field::Double(70.0), Field::Null];
        let second = [Field::Str("b".into()), Field::Null, Field::ULong(u64::MAX)];
        assert_eq!(Vec::from_iter(cells), [first, second].concat());
    }
}
