//! A report's files, held in memory so that they can be written or only compared.

use std::collections::{BTreeMap, BTreeSet, HashMap};
use std::fs;
use std::path::{Component, Path};

use calvaria_formats::{checksum, checksum_of, write_atomically};

use crate::ReportError;

/// Lists what the last report wrote, with checksums, so that the next replaces those files and no
/// others.
const LISTING: &str = "generated.txt";
const TABLE: &str = "results.csv";
const COLUMNS: &str = "skull,sinus,omega,coverage,status,";

/// Every table, figure and page of one report, by its path within the report's folder.
#[derive(Debug, Default)]
pub struct Report {
    files: BTreeMap<String, Vec<u8>>,
    /// Each stem in use, and the last number given to one that would have repeated it.
    stems: HashMap<String, usize>,
    pub(crate) title: String,
    pub(crate) description: String,
    /// What the results show, a sentence each.
    pub findings: Vec<String>,
    /// What a reader must know before trusting them.
    pub warnings: Vec<String>,
    /// How many of the warnings, from the first, are of proofs that cannot all be right.
    pub contradictions: usize,
}

impl Report {
    /// Writes the files that differ, and removes those that only an earlier report had. It writes
    /// nothing if that would replace a file which is not as a report left it.
    pub fn write(&self, folder: &Path) -> Result<(), ReportError> {
        let listing = folder.join(LISTING);
        // Records are often kept with their table alone, which then is known by its columns.
        let table = fs::read_to_string(folder.join(TABLE)).unwrap_or_default();
        let alone = if table.starts_with(COLUMNS) { format!("{TABLE}\n") } else { String::new() };
        let earlier = fs::read_to_string(&listing).unwrap_or(alone);
        let own = untouched(folder, &earlier);
        let is_foreign =
            |path: &&String| folder.join(path).exists() && !own.contains(path.as_str());
        if let Some(path) = self.changed(folder).map(|(path, _)| path).find(is_foreign) {
            return Err(ReportError::new(format!(
                "{}: it has been edited, or is not a report's, and would be replaced; move it away, \
                 and run `calvaria report`",
                folder.join(path).display()
            )));
        }
        let line = |(path, bytes): (_, &Vec<u8>)| format!("{path} {}\n", checksum_of(bytes));
        let lines: String = self.files.iter().map(line).collect();
        // After a crash, the listing must have whichever of the two a file is.
        write_atomically(&listing, earlier.clone() + &lines).map_err(ReportError::new)?;
        for path in own.into_iter().filter(|path| !self.files.contains_key(*path)) {
            let path = folder.join(path);
            fs::remove_file(&path)
                .map_err(|error| ReportError::new(format!("{}: {error}", path.display())))?;
        }
        self.changed(folder)
            .try_for_each(|(path, bytes)| write_atomically(&folder.join(path), bytes))
            .and_then(|()| write_atomically(&listing, lines))
            .map_err(ReportError::new)
    }

    /// The files that [`Report::write`] would add, change or remove.
    pub fn differences(&self, folder: &Path) -> Vec<String> {
        let listing = fs::read_to_string(folder.join(LISTING)).unwrap_or_default();
        let own = untouched(folder, &listing).into_iter();
        let left_over = own.filter(|path| !self.files.contains_key(*path)).map(str::to_owned);
        self.changed(folder).map(|(path, _)| path.clone()).chain(left_over).collect()
    }

    pub(crate) fn add(&mut self, path: impl Into<String>, contents: impl Into<Vec<u8>>) {
        self.files.insert(path.into(), contents.into());
    }

    /// A path without extension that no other file has, safe in any shell, URL or LaTeX source.
    pub(crate) fn stem(&mut self, folder: &str, words: &[&str]) -> String {
        let words: Vec<_> = words.iter().map(|word| slug(word)).filter(|w| !w.is_empty()).collect();
        let base = format!("{folder}/{}", words.join("-"));
        let mut stem = base.clone();
        while self.stems.contains_key(&stem) {
            let number = self.stems.entry(base.clone()).or_default();
            *number += 1;
            stem = format!("{base}-{number}");
        }
        self.stems.insert(stem.clone(), 1);
        stem
    }

    fn changed(&self, folder: &Path) -> impl Iterator<Item = (&String, &Vec<u8>)> {
        let is_current = |path, bytes| fs::read(folder.join(path)).is_ok_and(|old| &old == bytes);
        self.files.iter().filter(move |&(path, bytes)| !is_current(path, bytes))
    }
}

/// The files of a listing that are as it says. One of version 0.1 has no checksums to tell by.
fn untouched<'a>(folder: &Path, listing: &'a str) -> BTreeSet<&'a str> {
    let files = listing.lines().filter_map(|line| {
        let mut words = line.split(' ');
        let path = words.next()?;
        let is_inside = Path::new(path).components().all(|c| matches!(c, Component::Normal(_)));
        let now = is_inside.then(|| checksum(&folder.join(path)))??;
        words.next().is_none_or(|then| then == now).then_some(path)
    });
    files.collect()
}

fn slug(text: &str) -> String {
    let words = text.split(|c: char| !c.is_ascii_alphanumeric()).filter(|word| !word.is_empty());
    let mut slug = words.collect::<Vec<_>>().join("-").to_ascii_lowercase();
    slug.truncate(60);
    slug
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn names_that_look_alike_get_different_safe_paths() {
        let mut report = Report::default();
        let stems = ["../A b", "a/b", "=a<b"].map(|name| report.stem("figures", &[name, "time"]));
        assert_eq!(stems, ["figures/a-b-time", "figures/a-b-time-2", "figures/a-b-time-3"]);
    }

    #[test]
    fn only_an_earlier_reports_files_are_removed() {
        let folder = tempfile::tempdir().unwrap();
        let report = |path: &str| {
            let mut report = Report::default();
            report.add(path, "text");
            report
        };
        report("figures/old.svg").write(folder.path()).unwrap();
        fs::write(folder.path().join("figures/mine.svg"), "mine").unwrap();
        let new = report("figures/new.svg");
        assert_eq!(new.differences(folder.path()), ["figures/new.svg", "figures/old.svg"]);
        new.write(folder.path()).unwrap();
        assert!(new.differences(folder.path()).is_empty());
        assert!(folder.path().join("figures/mine.svg").exists());
        assert!(!folder.path().join("figures/old.svg").exists());
    }

    #[test]
    fn a_file_that_is_edited_or_is_not_a_reports_is_never_replaced() {
        let folder = tempfile::tempdir().unwrap();
        let write = |path: &str, text: &str| {
            let mut report = Report::default();
            report.add(path, text);
            report.write(folder.path())
        };
        write("table.tex", "first").unwrap();
        write("table.tex", "second").unwrap();
        for path in ["table.tex", "index.html"] {
            fs::write(folder.path().join(path), "mine").unwrap();
            assert!(write(path, "third").unwrap_err().to_string().contains(path));
        }
        write("other.tex", "third").unwrap();
        assert_eq!(fs::read_to_string(folder.path().join("table.tex")).unwrap(), "mine");
    }
}
