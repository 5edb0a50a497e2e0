//! `calvaria report`.

use std::collections::BTreeMap;
use std::path::{Path, PathBuf};

use calvaria_report::Report;
use calvaria_runner::{Folder, Survey};

use super::local_ratio;
use crate::exit::{Failure, note, print};

const PUBLISHED: &str = "published";

#[derive(clap::Args)]
pub struct Arguments {
    /// An experiment's folder, or a folder of them.
    dir: PathBuf,
    /// Write nothing, and fail if a table or figure is not current.
    #[arg(long)]
    check: bool,
    /// Also redraw the thesis's published tables and plots, in DIR/published.
    #[arg(long)]
    published: bool,
}

pub fn run(arguments: &Arguments) -> Result<(), Failure> {
    let dir = &arguments.dir;
    let mut parts = BTreeMap::new();
    if arguments.published {
        parts.insert(PUBLISHED.to_owned(), calvaria_report::published().map_err(Failure::failed)?);
    }
    if !holds_experiment(dir) {
        let entries = std::fs::read_dir(dir).into_iter().flatten().flatten();
        for name in entries.filter_map(|entry| entry.file_name().into_string().ok()) {
            if holds_experiment(&dir.join(&name)) {
                parts.insert(name.clone(), of(&Folder::new(dir.join(name)))?);
            }
        }
    }
    let whole = if holds_experiment(dir) || parts.is_empty() {
        of(&Folder::new(dir))?
    } else {
        let parts = parts.iter().map(|(name, report)| (name.as_str(), report));
        calvaria_report::contents(parts).map_err(Failure::failed)?
    };
    let reports = parts.iter().map(|(name, report)| (report, dir.join(name)));
    let mut reports = reports.chain([(&whole, dir.clone())]);
    if arguments.check {
        check(reports)
    } else {
        reports.try_for_each(|(report, dir)| publish(report, &dir))
    }
}

fn holds_experiment(dir: &Path) -> bool {
    Folder::new(dir).has_manifest() || local_ratio::is_in(dir)
}

pub fn of(folder: &Folder) -> Result<Report, Failure> {
    match local_ratio::read(folder.path())? {
        Some(record) => calvaria_report::local_ratio(&record),
        None => calvaria_report::experiment(folder, &Survey::read(folder)?),
    }
    .map_err(Failure::failed)
}

pub fn publish(report: &Report, dir: &Path) -> Result<(), Failure> {
    report.write(dir).map_err(Failure::failed)?;
    report.warnings.iter().for_each(|warning| note(format!("warning: {warning}")));
    report.findings.iter().try_for_each(print)?;
    print(format!("Tables and figures: {}", dir.join("index.html").display()))
}

fn check<'a>(reports: impl Iterator<Item = (&'a Report, PathBuf)>) -> Result<(), Failure> {
    let mut stale = String::new();
    for (report, dir) in reports {
        report.warnings.iter().for_each(|warning| note(format!("warning: {warning}")));
        for path in report.differences(&dir) {
            stale += &format!("\n  {}", dir.join(path).display());
        }
    }
    if stale.is_empty() {
        return print("Every table and figure is current.");
    }
    Err(Failure::failed(format!("these are not current; run again without --check:{stale}")))
}
