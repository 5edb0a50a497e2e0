//! Every plan, one by one.

use calvaria_ip_model::{Coverage, Model, PieceId, PlacementId, check};

#[derive(Default)]
pub struct Truth {
    pub optimum: Option<f64>,
    pub highest_coverage: f64,
}

/// `lax` is `model` with a coverage of zero.
pub fn enumerate(model: &Model<'_>, lax: &Model<'_>) -> Truth {
    assert_eq!(lax.coverage(), Coverage::percent(0.0).unwrap());
    let mut truth = Truth::default();
    extend(model, lax, 0, &mut Vec::new(), &mut truth);
    truth
}

/// Tries each placement of each piece from `first` on. What the checker rejects stays rejected
/// when more is added.
fn extend(
    model: &Model<'_>,
    lax: &Model<'_>,
    first: usize,
    chosen: &mut Vec<PlacementId>,
    truth: &mut Truth,
) {
    let plan = chosen.iter().copied().collect();
    let Ok(checked) = check(lax, &plan) else { return };
    truth.highest_coverage = truth.highest_coverage.max(checked.coverage);
    if truth.optimum.is_none_or(|optimum| checked.objective < optimum)
        && check(model, &plan).is_ok()
    {
        truth.optimum = Some(checked.objective);
    }
    for piece in first..model.table().pieces().len() {
        for placement in model.table().placements(PieceId(piece as u32)) {
            chosen.push(placement);
            extend(model, lax, piece + 1, chosen, truth);
            chosen.pop();
        }
    }
}
