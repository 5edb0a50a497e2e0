//! Typed columns, as CSV and as Parquet.

use std::sync::PoisonError;

use calvaria_formats::spreadsheet_text;
use polars::prelude::{AnyValue, Column, DataFrame, ParquetWriter, PolarsResult};

use crate::{Report, ReportError};

/// A table with a row for each item.
pub(crate) struct Frame<'a, T> {
    items: &'a [T],
    columns: Vec<Column>,
}

impl<'a, T> Frame<'a, T> {
    pub fn new(items: &'a [T]) -> Self {
        Self { items, columns: Vec::new() }
    }

    pub fn has(&self, name: &str) -> bool {
        self.columns.iter().any(|column| column.name() == name)
    }

    pub fn text(&mut self, name: &str, value: impl Fn(&T) -> Option<String>) {
        let value = |item| value(item).filter(|text| !text.is_empty());
        self.columns.push(Column::new(name.into(), Vec::from_iter(self.items.iter().map(value))));
    }

    pub fn number(&mut self, name: &str, value: impl Fn(&T) -> Option<f64>) {
        self.columns.push(Column::new(name.into(), Vec::from_iter(self.items.iter().map(value))));
    }

    pub fn count(&mut self, name: &str, value: impl Fn(&T) -> Option<u64>) {
        self.columns.push(Column::new(name.into(), Vec::from_iter(self.items.iter().map(value))));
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
        file.write_record(self.columns.iter().map(Column::name))?;
        for row in 0..self.items.len() {
            for column in &self.columns {
                file.write_field(match column.get(row)? {
                    AnyValue::String(text) => spreadsheet_text(text).into_owned(),
                    AnyValue::Float64(number) => number.to_string(),
                    AnyValue::UInt64(count) => count.to_string(),
                    _ => String::new(),
                })?;
            }
            file.write_record(None::<&str>)?;
        }
        Ok(file.into_inner()?)
    }

    /// Leaves out the Arrow schema, where polars would call text `string_view`: pyarrow 14 cannot
    /// open that, and later releases cannot sort or filter it. Parquet's own types say all we need.
    fn parquet(&self) -> PolarsResult<Vec<u8>> {
        let frame = DataFrame::new(self.items.len(), self.columns.clone())?;
        let mut file = Vec::new();
        let mut batches = ParquetWriter::new(&mut file).batched(frame.schema())?;
        batches.write_batch(&frame)?;
        let writer = batches.get_writer();
        writer.lock().unwrap_or_else(PoisonError::into_inner).end(Some(Vec::new()))?;
        drop(batches);
        Ok(file)
    }
}

#[cfg(test)]
mod tests {
    use polars::prelude::{ParquetReader, SerReader};

    use super::*;

    #[test]
    fn csv_disarms_formulas_and_parquet_keeps_the_name() {
        let items = [("=1+1, \"é\"", Some(70.0)), ("b", None)];
        let mut frame = Frame::new(&items);
        frame.text("skull", |item| Some(item.0.into()));
        frame.number("coverage", |item| item.1);
        let csv = frame.csv().unwrap();
        let parquet = frame.parquet().unwrap();
        assert_eq!(
            String::from_utf8(csv).unwrap(),
            "skull,coverage\n\"'=1+1, \"\"é\"\"\",70\nb,\n"
        );
        assert!(!String::from_utf8_lossy(&parquet).contains("ARROW:schema"));
        let read = ParquetReader::new(std::io::Cursor::new(parquet)).finish().unwrap();
        assert_eq!(read["skull"].str().unwrap().get(0), Some(items[0].0));
        assert_eq!(read["coverage"].f64().unwrap().get(0), Some(70.0));
    }
}
