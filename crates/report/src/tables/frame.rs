//! Typed columns, written by polars.

use std::sync::PoisonError;

use calvaria_formats::spreadsheet_text;
use polars::prelude::{Column, CsvWriter, DataFrame, ParquetWriter, PolarsResult, SerWriter};

use crate::{Report, ReportError};

enum Values {
    Text(Vec<Option<String>>),
    Numbers(Vec<Option<f64>>),
    Counts(Vec<Option<u64>>),
}

/// A table with a row for each item.
pub(crate) struct Frame<'a, T> {
    items: &'a [T],
    columns: Vec<(String, Values)>,
}

impl<'a, T> Frame<'a, T> {
    pub fn new(items: &'a [T]) -> Self {
        Self { items, columns: Vec::new() }
    }

    pub fn has(&self, name: &str) -> bool {
        self.columns.iter().any(|(other, _)| other == name)
    }

    pub fn text(&mut self, name: &str, value: impl Fn(&T) -> Option<String>) {
        let value = |item| value(item).filter(|text| !text.is_empty());
        self.columns.push((name.into(), Values::Text(self.items.iter().map(value).collect())));
    }

    pub fn number(&mut self, name: &str, value: impl Fn(&T) -> Option<f64>) {
        self.columns.push((name.into(), Values::Numbers(self.items.iter().map(value).collect())));
    }

    pub fn count(&mut self, name: &str, value: impl Fn(&T) -> Option<u64>) {
        self.columns.push((name.into(), Values::Counts(self.items.iter().map(value).collect())));
    }

    /// Adds `STEM.csv` and `STEM.parquet`.
    pub fn store(&self, report: &mut Report, stem: &str) -> Result<(), ReportError> {
        let (csv, parquet) = self.encode().map_err(ReportError::new)?;
        report.add(format!("{stem}.csv"), csv);
        report.add(format!("{stem}.parquet"), parquet);
        Ok(())
    }

    fn encode(&self) -> PolarsResult<(Vec<u8>, Vec<u8>)> {
        let frame = |column: fn(&str, &Values) -> Column| {
            let columns = self.columns.iter().map(|(name, values)| column(name, values));
            DataFrame::new(self.items.len(), columns.collect())
        };
        let (mut csv, mut parquet) = (Vec::new(), Vec::new());
        CsvWriter::new(&mut csv).finish(&mut frame(for_spreadsheets)?)?;
        write_parquet(&frame(exact)?, &mut parquet)?;
        Ok((csv, parquet))
    }
}

/// Leaves out the Arrow schema, where polars would call text `string_view`: pyarrow 14 cannot
/// open that, and later releases cannot sort or filter it. Parquet's own types say all we need.
fn write_parquet(frame: &DataFrame, file: &mut Vec<u8>) -> PolarsResult<()> {
    let mut batches = ParquetWriter::new(file).batched(frame.schema())?;
    batches.write_batch(frame)?;
    let mut writer = batches.get_writer().lock().unwrap_or_else(PoisonError::into_inner);
    writer.end(Some(Vec::new())).map(drop)
}

fn exact(name: &str, values: &Values) -> Column {
    match values {
        Values::Text(texts) => Column::new(name.into(), texts),
        Values::Numbers(numbers) => Column::new(name.into(), numbers),
        Values::Counts(counts) => Column::new(name.into(), counts),
    }
}

/// No text is taken for a formula, and a coverage of 70 reads as it does in the spec.
fn for_spreadsheets(name: &str, values: &Values) -> Column {
    let texts = match values {
        Values::Text(texts) => {
            texts.iter().map(|t| Some(spreadsheet_text(t.as_ref()?).into())).collect()
        }
        Values::Numbers(numbers) => numbers.iter().map(|x| x.map(|x| x.to_string())).collect(),
        Values::Counts(_) => return exact(name, values),
    };
    exact(name, &Values::Text(texts))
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
        let (csv, parquet) = frame.encode().unwrap();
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
