//! What local ratio earns on each family of shapes, against what it guarantees.

use calvaria_local_ratio::experiment::Trials;
use calvaria_views::render::Colour;

use super::strips::lane;
use crate::chart::{Axis, Figure, Mark, Panel};

pub(crate) fn ratios(record: &Trials) -> Figure {
    let names = record.families.iter().map(|family| family.family.to_string());
    let mut panel =
        Panel::new(Axis::linear("Share of the optimum", [0.0, 1.0]), Axis::categories(names));
    for (line, family) in record.families.iter().enumerate() {
        for (place, trial) in family.trials.iter().enumerate() {
            let y = lane(line, place, family.trials.len());
            panel.marks.push(((trial.ratio, y), Colour::VERMILION, Mark::Guaranteed));
            panel.marks.push(((trial.certified(), y), Colour::GREY, Mark::Certified));
            panel.marks.push(((trial.achieved(), y), Colour::BLUE, Mark::Achieved));
        }
        let worst = family.worst_case;
        panel.marks.push(((worst.ratio, line as f64), Colour::VERMILION, Mark::Guaranteed));
        panel.marks.push(((worst.achieved(), line as f64), Colour::INK, Mark::WorstCase));
    }
    let spec = &record.spec;
    Figure {
        title: "Local ratio: achieved against guaranteed ratio".into(),
        panels: vec![panel],
        columns: 1,
        plot: (560.0, 44.0 * record.families.len() as f64),
        legend: Vec::new(),
        note: format!(
            "{} random inputs a family, each of {} activities × {} instances. The optimum is CBC's.",
            spec.trials, spec.activities, spec.instances
        ),
    }
}
