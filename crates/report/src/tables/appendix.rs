//! The layout of the thesis's tables A.1 to A.10, with status, bound and gap.

use super::text::TextTable;
use crate::rows::Row;

/// The rows share their skull and sinus variant.
pub(crate) fn appendix(rows: &[&Row]) -> TextTable {
    let (first, each) = (rows[0], || rows.iter());
    let same_unit = each().all(|row| row.unit() == first.unit());
    let unit = if same_unit { first.unit() } else { "mm³, or mm for a mean-distance cost" };
    let mut table = TextTable::new(format!(
        "Skull {}, sinus {}. Objectives and bound in {unit}.",
        first.skull.name,
        first.limits().sinus
    ));
    table.words("Variant", each().map(|row| row.run.clone()));
    table.words("ω", each().map(|row| row.limits().omega.to_string()));
    table.words("Covered area (%)", each().map(|row| row.limits().coverage.to_string()));
    table.numbers("Refined objective", 1, each().map(|row| row.refined_objective()));
    table.numbers("Non-region pieces", 0, each().map(|row| Some(row.plan()?.cut_pieces() as f64)));
    table.numbers("Region pieces", 0, each().map(|row| Some(row.plan()?.whole_regions() as f64)));
    table.numbers("Run time (s)", 2, each().map(|row| Some(row.summary()?.seconds.solve)));
    table.words("Status", each().map(|row| row.state.label()));
    let of_program = |row: &&Row| row.summary()?.objective.filter(|_| !row.is_continuous());
    table.numbers("IP objective", 1, each().map(of_program));
    table.numbers("Bound", 1, each().map(|row| row.summary()?.bound));
    table.numbers("Gap (%)", 2, each().map(|row| row.gap_percent()));
    table
}
