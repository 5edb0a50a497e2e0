//! A column of a table for readers.

pub(super) struct Column {
    pub heading: String,
    pub align: Align,
    pub cells: Vec<String>,
}

#[derive(Clone, Copy)]
pub(super) enum Align {
    Left,
    Right,
}

impl Align {
    pub fn pick(self, left: &'static str, right: &'static str) -> &'static str {
        match self {
            Self::Left => left,
            Self::Right => right,
        }
    }
}
