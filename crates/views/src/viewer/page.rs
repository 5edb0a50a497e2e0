//! What a page shows. Everything is in the head frame (x right, y front, z up), in millimetres.

use calvaria_geometry::{Mesh, Motion};

/// One plan, or the lack of one. End a literal with `..Default::default()`: fields may be added.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct Page {
    /// The heading, or in a series the name of this step.
    pub title: String,
    /// Names and values, such as the status and the objective.
    pub summary: Vec<(String, String)>,
    /// What the reader should know first, such as why there is no plan.
    pub notices: Vec<String>,
    /// The surface that the pieces should cover.
    pub ideal: Mesh,
    /// The faces of `ideal` over the sinus.
    pub sinus_faces: Vec<usize>,
    /// All the bone, placed or not. The page numbers it from 1 in this order.
    pub pieces: Vec<Piece>,
    /// Versions of the result. The last is shown first. There are none without a plan.
    pub stages: Vec<Stage>,
    /// The audit.
    pub audit: Table,
}

/// A piece of bone.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct Piece {
    /// What to call it beside its number.
    pub name: String,
    /// Where the bone was.
    pub mesh: Mesh,
    /// Each vertex's distance to the ideal before it moves, or nothing.
    pub distances: Vec<f64>,
}

/// A version of the result, such as before or after refinement.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct Stage {
    /// The name on its button.
    pub name: String,
    /// The pieces that it uses.
    pub placed: Vec<Placed>,
    /// How many pieces lie over each face of the ideal, or nothing.
    pub layers: Vec<u8>,
}

/// Where a stage puts a piece.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct Placed {
    /// An index into [`Page::pieces`].
    pub piece: usize,
    /// From where the bone was to its place on the ideal.
    pub motion: Motion,
    /// Each vertex's distance to the ideal there, or nothing.
    pub distances: Vec<f64>,
}

/// A table of text.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct Table {
    /// The headings, including that of the first column.
    pub columns: Vec<String>,
    /// Each row's heading, then its values.
    pub rows: Vec<Vec<String>>,
}

/// Why the parts of a page do not fit together.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum PageError {
    /// A list does not have one value for each vertex or face.
    #[error("the page has {found} {list} where it needs {wanted}")]
    WrongLength {
        /// Which list.
        list: &'static str,
        /// Its length.
        found: usize,
        /// The length it should have.
        wanted: usize,
    },
    /// An index names nothing.
    #[error("the page has no {thing} {index}")]
    OutOfRange {
        /// What it should name.
        thing: &'static str,
        /// The index, from 0.
        index: usize,
    },
    /// A series is empty.
    #[error("a series needs at least one page")]
    NoPages,
}

impl Page {
    pub(crate) fn check(&self) -> Result<(), PageError> {
        let fits = |list, found, wanted| {
            let error = PageError::WrongLength { list, found, wanted };
            (found == 0 || found == wanted).then_some(()).ok_or(error)
        };
        let faces = self.ideal.triangles().len();
        if let Some(&index) = self.sinus_faces.iter().find(|&&face| face >= faces) {
            return Err(PageError::OutOfRange { thing: "face", index });
        }
        for piece in &self.pieces {
            fits("distances", piece.distances.len(), piece.mesh.vertices().len())?;
        }
        for stage in &self.stages {
            fits("layers", stage.layers.len(), faces)?;
            for placed in &stage.placed {
                let missing = PageError::OutOfRange { thing: "piece", index: placed.piece };
                let piece = self.pieces.get(placed.piece).ok_or(missing)?;
                fits("distances", placed.distances.len(), piece.mesh.vertices().len())?;
            }
        }
        Ok(())
    }

    /// Whether a piece is left out of a plan that exists.
    pub(crate) fn is_unused(&self, piece: usize) -> bool {
        !self.stages.is_empty()
            && self.stages.iter().flat_map(|s| &s.placed).all(|p| p.piece != piece)
    }
}
