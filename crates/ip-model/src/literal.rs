//! The integer program row by row, as the thesis writes it.

use std::collections::BTreeMap;
use std::fmt;

use crate::{CutId, FaceId, Model, Overlap, PieceId, PlacementId, RegionId};

/// Which constraint a row is.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
enum Constraint {
    /// (2.1.2)
    PlacedOnce(PieceId),
    /// (2.1.3)
    OneCut(RegionId),
    /// (2.1.4)
    NeedsCut(PieceId),
    /// (2.1.5)
    CutOrWhole(RegionId),
    /// (2.1.6), or the lower half of §2.2.1
    Covered(FaceId),
    /// The upper half of §2.2.1
    Layers(FaceId),
    /// (2.1.7)
    Area,
    /// §2.2.2
    Sinus,
}

/// How a row compares with its right-hand side.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Sense {
    /// ≤
    AtMost,
    /// =
    Equal,
    /// ≥
    AtLeast,
}

/// One constraint. It displays as its name in an MPS file.
#[derive(Clone, Copy, Debug)]
pub struct ProgramRow {
    constraint: Constraint,
    /// The comparison.
    pub sense: Sense,
    /// The right-hand side.
    pub limit: f64,
}

impl fmt::Display for ProgramRow {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self.constraint {
            Constraint::PlacedOnce(piece) => write!(f, "p{piece}"),
            Constraint::OneCut(region) => write!(f, "r{region}"),
            Constraint::NeedsCut(piece) => write!(f, "n{piece}"),
            Constraint::CutOrWhole(region) => write!(f, "w{region}"),
            Constraint::Covered(face) => write!(f, "g{face}"),
            Constraint::Layers(face) => write!(f, "o{face}"),
            Constraint::Area => f.write_str("area"),
            Constraint::Sinus => f.write_str("sinus"),
        }
    }
}

/// A binary variable. It displays as its name in an MPS file.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Variable {
    /// x: the placement is used.
    Placed(PlacementId),
    /// y: the cut is made.
    Cut(CutId),
    /// z: the face is covered.
    Covered(FaceId),
}

impl fmt::Display for Variable {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Placed(placement) => write!(f, "x{placement}"),
            Self::Cut(cut) => write!(f, "y{cut}"),
            Self::Covered(face) => write!(f, "z{face}"),
        }
    }
}

/// The rows and columns of a model. Columns are made on demand, since there are millions.
pub struct Program<'a> {
    model: &'a Model<'a>,
    rows: Vec<ProgramRow>,
    cuts: BTreeMap<CutId, Vec<PieceId>>,
    /// ω. With no limit, the number of pieces, which still ties z to x for the sinus.
    layers: f64,
}

impl<'a> Program<'a> {
    /// Lists the rows.
    pub fn new(model: &'a Model<'a>) -> Self {
        let table = model.table();
        let mut rows = Vec::new();
        let mut add = |constraint, sense, limit| rows.push(ProgramRow { constraint, sense, limit });
        let mut cuts = BTreeMap::<_, Vec<_>>::new();
        for (id, piece) in (0..).map(PieceId).zip(table.pieces()) {
            add(Constraint::PlacedOnce(id), Sense::AtMost, 1.0);
            if let Some(cut) = piece.cut {
                add(Constraint::NeedsCut(id), Sense::AtMost, 0.0);
                cuts.entry(cut).or_default().push(id);
            }
        }
        for region in (0..table.region_count() as u32).map(RegionId) {
            add(Constraint::OneCut(region), Sense::AtMost, 1.0);
            add(Constraint::CutOrWhole(region), Sense::AtMost, 1.0);
        }
        let faces = (0..table.weights().len() as u32).map(FaceId);
        for face in faces.clone() {
            if model.overlap() == Overlap::ONE {
                add(Constraint::Covered(face), Sense::Equal, 0.0);
            } else {
                add(Constraint::Covered(face), Sense::AtLeast, 0.0);
                add(Constraint::Layers(face), Sense::AtMost, 0.0);
            }
        }
        add(Constraint::Area, Sense::AtLeast, model.required_weight());
        if faces.clone().any(|face| model.forbids(face)) {
            add(Constraint::Sinus, Sense::AtMost, 0.0);
        }
        rows.sort_by_key(|row| row.constraint);
        let layers = match model.overlap() {
            Overlap::AtMost(limit) => f64::from(limit.get()),
            Overlap::Unlimited => table.pieces().len() as f64,
        };
        Self { model, rows, cuts, layers }
    }

    /// The constraints.
    pub fn rows(&self) -> &[ProgramRow] {
        &self.rows
    }

    /// The x of the given placements, then every y and z.
    pub fn variables(
        &self,
        placements: impl Iterator<Item = PlacementId>,
    ) -> impl Iterator<Item = Variable> {
        let faces = (0..self.model.table().weights().len() as u32).map(FaceId);
        placements
            .map(Variable::Placed)
            .chain(self.cuts.keys().copied().map(Variable::Cut))
            .chain(faces.map(Variable::Covered))
    }

    /// A variable's coefficient in the objective (2.1.1).
    pub fn cost(&self, variable: Variable) -> f64 {
        match variable {
            Variable::Placed(placement) => self.model.table().cost(placement),
            Variable::Cut(_) | Variable::Covered(_) => 0.0,
        }
    }

    /// Calls `visit` with the row index and value of each of a variable's coefficients.
    pub fn entries(&self, variable: Variable, mut visit: impl FnMut(usize, f64)) {
        let table = self.model.table();
        // A constraint that this variant lacks has no row, and so no entry.
        let mut enter = |constraint, value| {
            if let Ok(row) = self.rows.binary_search_by_key(&constraint, |row| row.constraint) {
                visit(row, value);
            }
        };
        match variable {
            Variable::Placed(placement) => {
                let id = table.piece_of(placement);
                let piece = table.pieces()[id.index()];
                enter(Constraint::PlacedOnce(id), 1.0);
                match piece.cut {
                    Some(_) => enter(Constraint::NeedsCut(id), 1.0),
                    None => enter(Constraint::CutOrWhole(piece.region), 1.0),
                }
                table.faces(placement).for_each(|face| enter(Constraint::Covered(face), 1.0));
                if self.model.overlap() != Overlap::ONE {
                    table.faces(placement).for_each(|face| enter(Constraint::Layers(face), 1.0));
                }
            }
            Variable::Cut(cut) => {
                let pieces = &self.cuts[&cut];
                let region = table.pieces()[pieces[0].index()].region;
                enter(Constraint::OneCut(region), 1.0);
                pieces.iter().for_each(|&piece| enter(Constraint::NeedsCut(piece), -1.0));
                enter(Constraint::CutOrWhole(region), 1.0);
            }
            Variable::Covered(face) => {
                enter(Constraint::Covered(face), -1.0);
                enter(Constraint::Layers(face), -self.layers);
                enter(Constraint::Area, table.weights()[face.index()]);
                if self.model.forbids(face) {
                    enter(Constraint::Sinus, 1.0);
                }
            }
        }
    }
}
