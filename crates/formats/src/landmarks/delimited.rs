//! Landmarks in rows: CSV, and Slicer's `.fcsv` and exported tables.

use calvaria_geometry::Point;

use super::names::Name;
use super::points::{Labelled, Reading};
use super::status::{Unused, is_blank};
use crate::Axes;
use crate::error::Fault;
use crate::table::{Row, Table};

/// Slicer's exported tables name their columns after the axes.
const NAMINGS: [&[&str]; 3] = [&["x", "y", "z"], &["r", "a", "s"], &["l", "p", "s"]];
/// Where a `.fcsv` without a line of column names has its label.
const FCSV_LABEL: usize = 11;
/// Where every `.fcsv` since Slicer 5 has its position status, in a column that it never names.
const FCSV_STATUS: usize = 14;
/// The version from which Slicer takes points as LPS, unless their file says otherwise.
const FIRST_IN_LPS: (u32, u32) = (4, 11);
/// The columns that are searched for labels, so that a wide file takes linear time.
const WIDEST: usize = 64;

pub(super) fn read(text: &str, reading: &mut Reading) -> Result<(), Fault> {
    let declared = &mut reading.declared;
    let table = Table::parse(text, &NAMINGS)?;
    table.comments(text).for_each(|comment| declared.scan(comment.as_bytes()));
    let title = table.comments(text).find(|line| line.contains("Markups fiducial file"));
    if title.and_then(slicer_version).is_some_and(|version| version >= FIRST_IN_LPS) {
        declared.axes.usual = Axes::LPS;
    }
    // Slicer writes more cells than it names.
    let is_fcsv = title.is_some() || table.column(&["associatednodeid"]) == Some(FCSV_STATUS - 1);
    if !is_fcsv {
        table.check_widths(4)?;
    }
    let width = table.rows.iter().map(|row| row.cells.len()).max().unwrap_or(0);
    let has_names = |&c: &usize| table.rows.iter().any(|row| Name::parse(row.cell(c)).is_some());
    let label_column = table
        .column(&["label", "name", "landmark"])
        .or(is_fcsv.then_some(FCSV_LABEL))
        .or_else(|| (0..width.min(WIDEST)).find(has_names))
        .unwrap_or(0);
    let columns = match &table.header {
        Some(header) => {
            declared.axes.extend((header.naming > 0).then(|| NAMINGS[header.naming].concat()));
            header.columns.clone()
        }
        None if label_column == 3 => vec![0, 1, 2],
        None => vec![1, 2, 3],
    };
    let side = table.column(&["side"]);
    let label = |row: &Row| match side.map(|column| row.cell(column)) {
        Some(side) if Name::parse(row.cell(label_column)).is_none() => {
            format!("{} {side}", row.cell(label_column))
        }
        _ => row.cell(label_column).to_owned(),
    };
    let headings = table.header.as_ref().map_or(&[][..], |header| &header.headings);
    let has_status = is_fcsv && headings.get(FCSV_STATUS).is_none_or(|h| h.name.is_empty());
    let unused = |row: &Row| {
        let mut cells = headings.iter().zip(&row.cells);
        let marked = cells.find_map(|(heading, cell)| Unused::by_field(&heading.name, cell));
        let is_empty = columns.iter().all(|&column| is_blank(row.cell(column)));
        marked
            .or(Unused::by_slicer_status(row.cell(FCSV_STATUS)).filter(|_| has_status))
            .or((is_empty || Name::parse(&label(row)).is_none()).then_some(Unused::NotPlaced))
    };
    let wanted: Vec<Row> = table.rows.iter().filter(|row| unused(row).is_none()).cloned().collect();
    declared.units.extend(table.units(&wanted));
    declared.axes.extend(table.cells(&wanted, &["space", "coordinatesystem"]));
    let with_label = |fault: Fault| match wanted.iter().find(|row| Some(row.line) == fault.line) {
        Some(row) => fault.about(&label(row)),
        None => fault,
    };
    let mut positions = table.numbers(&wanted, &columns).map_err(with_label)?.into_iter();
    reading.points.extend(table.rows.iter().map(|row| Labelled {
        label: label(row),
        position: match unused(row) {
            Some(unused) => Err(unused),
            None => positions.next().map(|p| Point::from_slice(&p)).ok_or(Unused::NotPlaced),
        },
        line: Some(row.line),
    }));
    Ok(())
}

/// The major and minor version in the first line of a `.fcsv`.
fn slicer_version(title: &str) -> Option<(u32, u32)> {
    let mut numbers = title.split(|c: char| !c.is_ascii_digit()).filter_map(|n| n.parse().ok());
    Some((numbers.next()?, numbers.next()?))
}
