//! A report's files, held in memory so that they can be written or only compared.

use std::collections::{BTreeMap, HashMap};
use std::fs;
use std::path::{Component, Path};

use calvaria_formats::write_atomically;

use crate::ReportError;

/// Lists what the last report wrote, so that the next removes those files and no others.
const LISTING: &str = "generated.txt";

/// Every table, figure and page of one report, by its path within the report's folder.
#[derive(Debug, Default)]
pub struct Report {
    files: BTreeMap<String, Vec<u8>>,
    /// Each stem in use, and the last number given to one that would have repeated it.
    stems: HashMap<String, usize>,
    pub(crate) title: String,
    pub(crate) description: String,
    pub(crate) findings: Vec<String>,
    pub(crate) warnings: Vec<String>,
    /// How many of the warnings, from the first, are of proofs that cannot all be right.
    pub(crate) contradictions: usize,
}

impl Report {
    /// What the results show, a sentence each.
    pub fn findings(&self) -> &[String] {
        &self.findings
    }

    /// What a reader must know before trusting them.
    pub fn warnings(&self) -> &[String] {
        &self.warnings
    }

    /// The warnings of proofs that cannot all be right.
    pub fn contradictions(&self) -> &[String] {
        &self.warnings[..self.contradictions]
    }

    /// Writes the files that differ, and removes those that only an earlier report had.
    pub fn write(&self, folder: &Path) -> Result<(), ReportError> {
        for path in self.left_over(folder) {
            let path = folder.join(path);
            fs::remove_file(&path)
                .map_err(|error| ReportError::new(format!("{}: {error}", path.display())))?;
        }
        // The listing goes first: after a crash it must not lack a file that was written.
        let listing: String = self.files.keys().map(|path| format!("{path}\n")).collect();
        write_atomically(&folder.join(LISTING), listing).map_err(ReportError::new)?;
        self.changed(folder)
            .try_for_each(|(path, bytes)| write_atomically(&folder.join(path), bytes))
            .map_err(ReportError::new)
    }

    /// The files that [`Report::write`] would add, change or remove.
    pub fn differences(&self, folder: &Path) -> Vec<String> {
        self.changed(folder).map(|(path, _)| path.clone()).chain(self.left_over(folder)).collect()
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

    fn left_over(&self, folder: &Path) -> Vec<String> {
        let listing = fs::read_to_string(folder.join(LISTING)).unwrap_or_default();
        let is_inside =
            |path| Path::new(path).components().all(|c| matches!(c, Component::Normal(_)));
        let old = listing.lines().filter(|&path| is_inside(path) && !self.files.contains_key(path));
        old.filter(|path| folder.join(path).is_file()).map(str::to_owned).collect()
    }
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
}
