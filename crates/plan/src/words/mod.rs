//! An outcome in words, shared by the terminal, the picture and the page.

mod facts;
mod head;
mod verdict;

/// Rows of text under a row of headings.
pub type Grid = Vec<Vec<String>>;

/// One of the main results.
#[derive(Clone, Debug)]
pub struct Fact {
    /// Its heading.
    pub name: &'static str,
    /// Its value.
    pub value: String,
}
