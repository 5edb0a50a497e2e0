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
            let foreign_unit = ["um", "µm", "μm", "in", "inch", "inches", "px", "voxel"];
            if !heading.name.is_empty()
                && (word.parse::<Units>().is_ok() || foreign_unit.contains(&word))
            {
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
            return Ok(Some(Self { headings, naming, columns }));
        }
        Ok(None)
    }

    pub fn column(&self, name: &str) -> Option<usize> {
        self.headings.iter().position(|heading| heading.name == name)
    }

    /// The units written beside the columns of numbers.
    pub fn units(&self) -> Vec<String> {
        self.columns.iter().filter_map(|&column| self.headings[column].unit.clone()).collect()
    }
}
