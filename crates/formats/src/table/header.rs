//! Column names, however they are spelt.

use super::rows::Row;
use crate::Units;
use crate::error::Fault;

/// A column's name in lower case and without punctuation, and the unit written beside it.
#[derive(Clone, Debug)]
pub(crate) struct Heading {
    pub name: String,
    pub unit: Option<String>,
}

impl Heading {
    fn parse(cell: &str) -> Self {
        // Slicer writes "# columns = id,x,y,z".
        let cell = cell.rsplit('=').next().unwrap_or(cell).to_lowercase();
        let mut heading = Self { name: String::new(), unit: None };
        for word in cell.split(|c: char| !c.is_alphanumeric()) {
            let filler = ["pos", "position", "coord", "coordinate"].contains(&word);
            if !heading.name.is_empty() && is_unit(word) {
                heading.unit = Some(word.to_owned());
            } else if !filler {
                heading.name.push_str(word);
            }
        }
        heading
    }
}

/// The row that names the columns.
#[derive(Debug)]
pub(crate) struct Header {
    pub headings: Vec<Heading>,
    /// Which of the accepted sets of names it uses.
    pub naming: usize,
    /// The column of each name in that set.
    pub columns: Vec<usize>,
    units_below: Vec<String>,
}

impl Header {
    /// The header in `row`, if it has every name of one of the `namings`.
    pub(super) fn find(row: &Row, namings: &[&[&str]]) -> Result<Option<Self>, Fault> {
        let mut headings: Vec<Heading> = row.cells.iter().map(|c| Heading::parse(c)).collect();
        // In "# x y" the mark stands apart, but is no column.
        if row.cell(0) == "#" && row.cells.len() == namings[0].len() + 1 {
            headings.remove(0);
        }
        for (naming, names) in namings.iter().enumerate() {
            let column = |name: &&str| headings.iter().position(|h| h.name == *name);
            let Some(columns) = names.iter().map(column).collect() else { continue };
            let is_repeated =
                |name: &&&str| headings.iter().filter(|h| h.name == **name).count() > 1;
            if let Some(name) = names.iter().find(is_repeated) {
                let cause = format!("two columns are named {name}; remove or rename one");
                return Err(Fault::at_line(row.line, cause));
            }
            return Ok(Some(Self { headings, naming, columns, units_below: Vec::new() }));
        }
        Ok(None)
    }

    /// Adds a first column without a name.
    pub(super) fn shift(&mut self) {
        self.headings.insert(0, Heading::parse(""));
        self.columns.iter_mut().for_each(|column| *column += 1);
    }

    /// Notes the units in a second row of headings, and tells whether `row` is one.
    pub(super) fn take_units(&mut self, row: &Row) -> bool {
        let unit = |column: usize| row.cell(column).trim_matches(['(', ')', '[', ']']);
        let is_units = self.columns.iter().all(|&column| is_unit(unit(column)));
        if is_units {
            self.units_below = self.columns.iter().map(|&column| unit(column).to_owned()).collect();
        }
        is_units
    }

    /// The units written beside or below the names of the columns of numbers.
    pub fn units(&self) -> impl Iterator<Item = &str> {
        let beside =
            self.columns.iter().filter_map(|&column| self.headings[column].unit.as_deref());
        beside.chain(self.units_below.iter().map(String::as_str))
    }
}

/// Pixels count, so that they are refused and not taken for millimetres.
fn is_unit(word: &str) -> bool {
    Units::named(word).is_some() || Units::is_grid_step(word)
}
