//! The simplex method's working space.

use super::columns::ProductScratch;
use crate::matrix::Lookup;

/// Working vectors, kept to avoid allocation.
pub(super) struct Scratch {
    /// By position: the inverse times the entering column.
    pub(super) column: Vec<f64>,
    /// By position: squared lengths of the inverse's stored rows, costs, upper bounds and slackness.
    pub(super) norms: Vec<f64>,
    pub(super) costs: Vec<f64>,
    pub(super) upper_bounds: Vec<f64>,
    pub(super) slackness: Vec<f64>,
    /// By row: the inverse's row for the leaving position.
    pub(super) inverse_row: Vec<f64>,
    /// By variable: the pivot row, and the estimated squared lengths of the edges.
    pub(super) row: Vec<f32>,
    pub(super) edges: Vec<f32>,
    pub(super) scores: Vec<f32>,
    pub(super) product: ProductScratch,
}

impl Scratch {
    pub(super) fn new(rows: usize, words: usize) -> Self {
        let zeros = || vec![0.0; rows.next_multiple_of(8)];
        Self {
            column: zeros(),
            norms: zeros(),
            costs: zeros(),
            upper_bounds: zeros(),
            slackness: zeros(),
            inverse_row: zeros(),
            row: Vec::new(),
            edges: Vec::new(),
            scores: Vec::new(),
            product: ProductScratch { faces: vec![0.0; 64 * words], lookup: Lookup::new(words) },
        }
    }
}
