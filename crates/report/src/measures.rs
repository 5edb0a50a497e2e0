//! The numbers by which plans are compared, under the names that every table and figure gives them.

use crate::rows::{Row, mean};

#[derive(Clone, Copy)]
pub(crate) struct Measure {
    pub title: &'static str,
    pub decimals: usize,
    pub spread: Spread,
    pub subject: Subject,
    pub of: fn(&Row) -> Option<f64>,
}

/// How a measure's values lie, and so which axis suits them.
#[derive(Clone, Copy)]
pub(crate) enum Spread {
    FromZero,
    Close,
    Magnitudes,
}

/// What a measure is taken of.
#[derive(Clone, Copy)]
pub(crate) enum Subject {
    /// The plan at the end, after any refinement.
    Plan,
    /// The solver's work.
    Search,
}

impl Measure {
    pub fn mean(&self, rows: &[&Row]) -> Option<f64> {
        mean(rows.iter().filter_map(|row| (self.of)(row)))
    }
}

type Of = fn(&Row) -> Option<f64>;

const fn of_plan(title: &'static str, decimals: usize, spread: Spread, of: Of) -> Measure {
    Measure { title, decimals, spread, subject: Subject::Plan, of }
}

const fn of_search(title: &'static str, decimals: usize, spread: Spread, of: Of) -> Measure {
    Measure { title, decimals, spread, subject: Subject::Search, of }
}

pub(crate) const HEAD_DISTANCE: Measure =
    of_plan("Head's distance (mm)", 2, Spread::FromZero, |row| Some(row.head()?.mean_distance));
pub(crate) const PIECES_DISTANCE: Measure =
    of_plan("Pieces' distance (mm)", 3, Spread::FromZero, |row| Some(row.audit()?.mean_distance));
pub(crate) const COVERAGE: Measure =
    of_plan("True coverage (%)", 1, Spread::Close, |row| Some(row.audit()?.coverage));
pub(crate) const PIECES: Measure =
    of_plan("Pieces", 1, Spread::FromZero, |row| Some(row.plan()?.pieces.len() as f64));
pub(crate) const CUT_LENGTH: Measure =
    of_plan("Cut length (mm)", 0, Spread::FromZero, |row| Some(row.audit()?.cut_length));
pub(crate) const LARGEST_STEP: Measure =
    of_plan("Largest step (mm)", 1, Spread::FromZero, |row| Some(row.head()?.largest_step));
pub(crate) const RUN_TIME: Measure =
    of_search("Run time (s)", 2, Spread::Magnitudes, |row| row.seconds());

/// The distance by which an experiment is answered.
#[derive(Clone, Copy)]
pub(crate) enum Distance {
    Head,
    Pieces,
}

impl Distance {
    /// That of the whole head, unless some plan's record is too old to hold it, or its ideal is placed
    /// for the forehead alone.
    pub fn of(rows: &[&Row]) -> Self {
        let has_head = |row: &&Row| {
            row.plan().is_none() || row.head().is_some_and(|head| head.advancement.is_none())
        };
        if rows.iter().all(has_head) { Self::Head } else { Self::Pieces }
    }

    pub fn measure(self) -> Measure {
        match self {
            Self::Head => HEAD_DISTANCE,
            Self::Pieces => PIECES_DISTANCE,
        }
    }

    /// Its mean with every region left where it is.
    pub fn before(self, rows: &[&Row]) -> Option<f64> {
        let unmoved = rows.iter().filter_map(|row| Some(row.plan()?.unmoved));
        mean(unmoved.filter_map(|audit| match self {
            Self::Head => Some(audit.head?.mean_distance),
            Self::Pieces => Some(audit.mean_distance),
        }))
    }
}

/// The audit, the optimality gap, the times and local ratio's certificate: those that some row has.
pub(crate) fn measures(rows: &[&Row]) -> Vec<Measure> {
    use Spread::{Close, FromZero, Magnitudes};
    let mut measures = vec![
        HEAD_DISTANCE,
        of_plan("Cephalic index", 1, Close, |row| Some(row.head()?.cephalic_index)),
        LARGEST_STEP,
        PIECES_DISTANCE,
        COVERAGE,
        of_plan("Overlap (mm²)", 0, FromZero, |row| Some(row.audit()?.overlap_area)),
        of_plan("Widest gap (mm)", 1, FromZero, |row| row.audit()?.widest_gap),
        of_plan("Mean travel (mm)", 1, FromZero, |row| row.audit()?.mean_travel),
        CUT_LENGTH,
        of_search("Optimality gap (%)", 1, FromZero, |row| row.gap_percent()),
        RUN_TIME,
        of_search("Table time (s)", 2, Magnitudes, |row| {
            row.bounds().and(Some(row.outcome()?.seconds.table))
        }),
    ];
    if rows.iter().any(|row| row.certificate().is_some()) {
        measures.extend([
            of_search("IP objective", 0, FromZero, |row| row.program_objective()),
            of_search("Profit / its bound (%)", 1, FromZero, |row| {
                let proof = row.certificate().filter(|proof| proof.upper_bound > 0.0)?;
                Some(100.0 * proof.profit / proof.upper_bound)
            }),
            of_search("Guaranteed ratio (%)", 1, FromZero, |row| {
                Some(100.0 * row.certificate()?.ratio)
            }),
        ]);
    }
    measures.retain(|measure| measure.mean(rows).is_some());
    measures
}
