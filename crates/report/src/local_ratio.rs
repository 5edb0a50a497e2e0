//! The report of the local-ratio experiment, whose library draws its own figures.

use calvaria_local_ratio::experiment::{Record, figures};
use serde::Deserialize;

use crate::page::Page;
use crate::pictures::image;
use crate::rows::{counted, mean};
use crate::{Report, ReportError};

/// What the answer needs of a record's stored form.
#[derive(Deserialize)]
struct Stored {
    families: Vec<Family>,
}

#[derive(Deserialize)]
struct Family {
    worst_case: Trial,
    trials: Vec<Trial>,
}

#[derive(Deserialize)]
struct Trial {
    profit: f64,
    optimum: f64,
    /// The share of the optimum that is guaranteed.
    ratio: f64,
}

impl Trial {
    fn achieved(&self) -> f64 {
        self.profit / self.optimum
    }
}

/// Achieved against guaranteed ratio, and the figures of the thesis's chapter 3.
pub fn local_ratio(record: &Record) -> Result<Report, ReportError> {
    let about = "How close does local-ratio scheduling come to the optimum, and to its guarantee?";
    let mut page = Page::new("local-ratio", about);
    let stored: Stored = serde_json::from_str(&record.to_json()).map_err(ReportError::new)?;
    page.report.add("tables/ratios.md", record.to_markdown());
    page.data("tables/ratios.md", "the shares earned and guaranteed, by family");
    page.summary(answer(&stored.families).into_iter().collect(), &[]);
    for (index, figure) in figures(record).into_iter().enumerate() {
        if index == 1 {
            page.section("The constructions of the thesis's chapter 3");
        }
        let path = format!("figures/{}.svg", figure.name);
        page.html(&format!("<figure>{}</figure>\n", image(&path, &figure.title)));
        page.report.add(path, figure.svg);
    }
    page.finish()
}

fn answer(families: &[Family]) -> Option<String> {
    let trials = || families.iter().flat_map(|family| &family.trials);
    let worst_cases = || families.iter().map(|family| family.worst_case.achieved());
    Some(format!(
        "In {}, local ratio earns {:.0}% of the optimum on average and {:.0}% at least, where \
         {:.0}% is guaranteed on average. It falls short of its guarantee in {} of them. On problems \
         built to defeat it, it earns from {:.0}% to {:.0}%.",
        counted(trials().count(), "random trial"),
        100.0 * mean(trials().map(Trial::achieved))?,
        100.0 * trials().map(Trial::achieved).reduce(f64::min)?,
        100.0 * mean(trials().map(|trial| trial.ratio))?,
        trials().filter(|trial| trial.achieved() < trial.ratio - 1e-9).count(),
        100.0 * worst_cases().reduce(f64::min)?,
        100.0 * worst_cases().reduce(f64::max)?,
    ))
}
