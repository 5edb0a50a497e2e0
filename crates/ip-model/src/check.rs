//! The independent checker. It shares no code with any solver, and is slow on purpose.

use crate::{FaceId, Model, PieceId, PlacementId, Plan, RegionId};

/// The constraint that a plan breaks.
#[derive(Clone, Debug, PartialEq, thiserror::Error)]
pub enum Violation {
    /// (2.1.8)
    #[error("placement {0} is not in the table")]
    UnknownPlacement(PlacementId),
    /// (2.1.2)
    #[error("piece {0} is placed twice")]
    PieceTwice(PieceId),
    /// (2.1.3) with (2.1.4)
    #[error("region {0} is cut in two different ways")]
    TwoCuts(RegionId),
    /// (2.1.5)
    #[error("region {0} is both cut and placed whole")]
    CutAndWhole(RegionId),
    /// (2.1.6) and §2.2.1
    #[error("face {0} lies under more pieces than the overlap limit allows")]
    Overlap(FaceId),
    /// §2.2.2
    #[error("face {0} lies on the sinus and is covered")]
    Sinus(FaceId),
    /// (2.1.7)
    #[error("only {0:.3}% is covered")]
    Coverage(f64),
}

/// What the checker measured of a plan that keeps every constraint.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Checked {
    /// The cost (2.1.1), whole regions included.
    pub objective: f64,
    /// The percentage of the allowed weight that is covered.
    pub coverage: f64,
    /// The most pieces on one face.
    pub max_overlap: u32,
}

/// Accepts or rejects a plan against (2.1.2) to (2.1.10).
pub fn check(model: &Model<'_>, plan: &Plan) -> Result<Checked, Violation> {
    let table = model.table();
    let placements = plan.placements();
    if let Some(&unknown) = placements.iter().find(|p| p.index() >= table.placement_count()) {
        return Err(Violation::UnknownPlacement(unknown));
    }
    let pieces: Vec<_> = placements.iter().map(|&p| table.piece_of(p)).collect();
    for (position, &id) in pieces.iter().enumerate() {
        for &earlier in &pieces[..position] {
            let (piece, other) = (table.pieces()[id.index()], table.pieces()[earlier.index()]);
            if id == earlier {
                return Err(Violation::PieceTwice(id));
            }
            if piece.region == other.region && piece.cut != other.cut {
                return Err(match piece.cut.and(other.cut) {
                    Some(_) => Violation::TwoCuts(piece.region),
                    None => Violation::CutAndWhole(piece.region),
                });
            }
        }
    }

    let mut layers = vec![0; table.weights().len()];
    for face in placements.iter().flat_map(|&p| table.faces(p)) {
        layers[face.index()] += 1;
        if model.forbids(face) {
            return Err(Violation::Sinus(face));
        }
        if !model.overlap().allows(layers[face.index()]) {
            return Err(Violation::Overlap(face));
        }
    }
    let covered = layers
        .iter()
        .zip(table.weights())
        .filter(|(n, _)| **n > 0)
        .fold(0.0, |sum, (_, a)| sum + a);
    let allowed = model.allowed_weight();
    let coverage = if allowed > 0.0 { 100.0 * covered / allowed } else { 100.0 };
    if covered < model.required_weight() {
        return Err(Violation::Coverage(coverage));
    }
    Ok(Checked {
        objective: placements.iter().fold(0.0, |sum, &p| sum + table.cost(p)),
        coverage,
        max_overlap: layers.into_iter().max().unwrap_or(0),
    })
}
