//! The layout of the thesis's tables A.1 to A.10, with the limits broken, status and bound.

use super::text::TextTable;
use crate::measures::{COVERAGE, PIECES_DISTANCE};
use crate::seeds::Seeds;

/// The rows share their skull and sinus variant.
pub(crate) fn appendix(rows: &[&Seeds]) -> TextTable {
    let (first, each) = (rows[0], || rows.iter());
    let same_unit = each().all(|row| row.unit() == first.unit());
    let unit = if same_unit { first.unit() } else { "mm³, or mm for a mean-distance cost" };
    let has_seeds = first.rows.len() > 1;
    let seeds = match has_seeds {
        true => format!(
            " Each line is the median of {} seeds, by objective and by time.",
            first.rows.len()
        ),
        false => String::new(),
    };
    let mut table = TextTable::new(format!(
        "Skull {}, sinus {}. Objectives and bound in {unit}. Status, lower bound and optimality gap are of the solver's plan, before any refinement.{seeds}",
        first.skull.name,
        first.limits().sinus
    ));
    table.words("Variant", each().map(|row| row.arm.clone()));
    table.words("ω", each().map(|row| row.limits_in_force().omega.to_string()));
    table.words("Coverage asked (%)", each().map(|row| row.limits().coverage.to_string()));
    table.end_keys();
    let objective = match each().any(|row| row.is_refined()) {
        true => "Refined objective",
        false => "Objective",
    };
    table.numbers(objective, 1, each().map(|row| row.refined_objective()));
    let limits = |row: &&Seeds| {
        let broken = row.breaches().into_iter().map(|breach| breach.limit.to_string());
        let broken = Vec::from_iter(broken.map(|name| name.replace("omega", "ω")));
        match broken[..] {
            _ if !row.is_refined() => String::new(),
            [] => "kept".into(),
            _ => format!("broken: {}", broken.join(", ")),
        }
    };
    table.words("Limits after refinement", each().map(limits));
    table.numbers(COVERAGE.title, 1, each().map(|row| (COVERAGE.of)(row)));
    table.numbers(PIECES_DISTANCE.title, 2, each().map(|row| (PIECES_DISTANCE.of)(row)));
    table.numbers("Non-region pieces", 0, each().map(|row| Some(row.plan()?.cut_pieces() as f64)));
    table.numbers("Region pieces", 0, each().map(|row| Some(row.plan()?.whole_regions() as f64)));
    table.numbers("Run time (s)", 2, each().map(|row| row.median_seconds()));
    table.words("Solver's status", each().map(|row| row.state.label()));
    table.numbers("IP objective", 1, each().map(|row| row.program_objective()));
    table.numbers("Lower bound", 1, each().map(|row| row.outcome()?.bound()));
    table.numbers("Optimality gap (%)", 2, each().map(|row| row.gap_percent()));
    table.numbers("IP above best known (%)", 2, each().map(|row| row.above_best_known()));
    if has_seeds {
        let plans = |seeds: &&Seeds| seeds.rows.iter().filter(|row| row.plan().is_some()).count();
        let spread = |seeds: &&Seeds| seeds.spread(|row| row.outcome()?.objective());
        table.numbers("Seeds with a plan", 0, each().map(|seeds| Some(plans(seeds) as f64)));
        table.numbers("Best seed", 1, each().map(|seeds| Some(*spread(seeds)?.start())));
        table.numbers("Worst seed", 1, each().map(|seeds| Some(*spread(seeds)?.end())));
    }
    table
}
