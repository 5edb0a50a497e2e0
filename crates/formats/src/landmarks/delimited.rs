//! Landmarks in rows: CSV, and Slicer's `.fcsv` and exported tables.

use calvaria_geometry::Point;

use super::Labelled;
use super::names::Name;
use crate::error::Fault;
use crate::frame::Declarations;
use crate::table::{Row, Table};

/// Slicer's exported tables name their columns after the axes.
const NAMINGS: [&[&str]; 3] = [&["x", "y", "z"], &["r", "a", "s"], &["l", "p", "s"]];
/// Where a `.fcsv` without a line of column names has its label.
const FCSV_LABEL: usize = 11;

pub(super) fn read(text: &str, declared: &mut Declarations) -> Result<Vec<Labelled>, Fault> {
    let table = Table::parse(text, &NAMINGS)?;
    let first_row = table.rows[0].line;
    for (index, line) in text.lines().enumerate() {
        if index + 1 < first_row || line.trim_start().starts_with('#') {
            declared.scan(line.as_bytes());
        }
    }
    // Slicer writes more cells than it names.
    let is_fcsv = text.lines().take(first_row).any(|line| line.contains("Markups fiducial file"));
    if !is_fcsv {
        table.check_widths(4)?;
    }
    let named = |names: &[&str]| names.iter().find_map(|name| table.header.as_ref()?.column(name));
    let width = table.rows.iter().map(|row| row.cells.len()).max().unwrap_or(0);
    let has_names = |&c: &usize| table.rows.iter().any(|row| Name::parse(row.cell(c)).is_some());
    let label_column = named(&["label", "name", "landmark"])
        .or(is_fcsv.then_some(FCSV_LABEL))
        .or_else(|| (0..width.min(64)).find(has_names))
        .unwrap_or(0);
    let columns = match &table.header {
        Some(header) => {
            declared.units.extend(header.units());
            declared.axes.extend((header.naming > 0).then(|| NAMINGS[header.naming].concat()));
            header.columns.clone()
        }
        None if label_column == 3 => vec![0, 1, 2],
        None => vec![1, 2, 3],
    };
    let (side, defined) = (named(&["side"]), named(&["defined"]));
    let label = |row: &Row| match side.map(|column| row.cell(column)) {
        Some(side) if Name::parse(row.cell(label_column)).is_none() => {
            format!("{} {side}", row.cell(label_column))
        }
        _ => row.cell(label_column).to_owned(),
    };
    let is_wanted = |row: &Row| {
        Name::parse(&label(row)).is_some()
            && defined.is_none_or(|column| row.cell(column) != "0")
            && columns.iter().any(|&column| !row.cell(column).is_empty())
    };
    let wanted: Vec<Row> = table.rows.iter().filter(|row| is_wanted(row)).cloned().collect();
    for row in &wanted {
        let stated = |names| named(names).map(|c| row.cell(c).to_owned()).filter(|c| !c.is_empty());
        declared.units.extend(stated(&["units", "unit"]));
        declared.axes.extend(stated(&["space", "coordinatesystem"]));
    }
    let mut positions = table.numbers(&wanted, &columns)?.into_iter();
    let point = |row: &Row| Labelled {
        label: label(row),
        position: is_wanted(row).then(|| positions.next()).flatten().map(|p| Point::from_slice(&p)),
        line: Some(row.line),
    };
    Ok(table.rows.iter().map(point).collect())
}
