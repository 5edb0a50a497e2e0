//! The report of the local-ratio experiment.

use calvaria_local_ratio::experiment::{FamilyTrials, Trial, Trials, figures};
use maud::html;

use crate::figures::ratios::ratios;
use crate::page::Page;
use crate::rows::{counted, mean};
use crate::{Report, ReportError};

/// Achieved against guaranteed ratio, and the figures of the thesis's chapter 3.
pub fn local_ratio(record: &Trials) -> Result<Report, ReportError> {
    let about = "How close does local-ratio scheduling come to the optimum, and to its guarantee?";
    let mut page = Page::new("local-ratio", about);
    page.report.add("tables/ratios.md", record.to_markdown());
    page.data("tables/ratios.md", "the shares earned and guaranteed, by family");
    page.summary(answer(&record.families).into_iter().collect(), &[]);
    page.figure(&["achieved ratio"], ratios(record));
    page.section("The constructions of the thesis's chapter 3");
    for figure in figures() {
        let path = format!("figures/{}.svg", figure.name);
        page.show(html! { figure { img src=(path) alt=(figure.title); } });
        page.report.add(path, figure.svg);
    }
    page.finish()
}

fn answer(families: &[FamilyTrials]) -> Option<String> {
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
