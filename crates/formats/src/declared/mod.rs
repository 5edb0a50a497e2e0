//! What a file says about its frame, and how that is weighed against what the user says.

mod axes;
mod units;

use std::str::FromStr;

use crate::error::{Fault, quoted};
use crate::{Axes, Frame, FrameOverride, SaidBy, Units};

/// Everything that a file says about its frame.
pub(crate) struct Declarations {
    pub axes: Statements<Axes>,
    pub units: Statements<Units>,
    /// The first words about size whose meaning we do not know.
    unclear: Option<String>,
}

impl Default for Declarations {
    fn default() -> Self {
        Self {
            axes: Statements { subject: "axes", stated: Vec::new(), usual: Axes::RAS },
            units: Statements { subject: "units", stated: Vec::new(), usual: Units::Millimetres },
            unclear: None,
        }
    }
}

impl Declarations {
    /// Notes the axes, unit or scale in a header or comment.
    pub fn scan(&mut self, comment: &[u8]) {
        let text = String::from_utf8_lossy(comment);
        self.axes.extend(axes::stated_in(&text));
        self.scan_size(&text);
    }

    /// Notes the unit or scale alone.
    pub fn scan_size(&mut self, comment: &str) {
        for (words, meaning) in units::stated_in(comment) {
            match meaning {
                units::Meaning::Length(units) => self.units.push(words, Some(units)),
                units::Meaning::Unusable => self.units.push(words, None),
                units::Meaning::Unclear => _ = self.unclear.get_or_insert_with(|| quoted(words)),
            }
        }
    }

    /// Whether a VTK array of this name is about the frame.
    pub fn is_frame_field(name: &[u8]) -> bool {
        name == b"SPACE" || matches!(&name.to_ascii_lowercase()[..], b"unit" | b"units")
    }

    /// Notes the text of an array for which [`Self::is_frame_field`] holds.
    pub fn field(&mut self, name: &[u8], text: &[u8]) {
        let text = String::from_utf8_lossy(text);
        match name {
            b"SPACE" => self.axes.extend([text]),
            _ => self.scan_size(&format!("units = {text}")),
        }
    }

    pub fn resolve(&self, given: FrameOverride) -> Result<Frame, Fault> {
        let (axes, axes_basis) = self.axes.settle(given.axes)?;
        let (units, units_basis) = self.units.settle(given.units)?;
        Ok(Frame { axes, axes_basis, units, units_basis })
    }

    /// A warning if the file says something about its size that `frame` does not follow.
    pub fn disregarded(&self, frame: &Frame) -> Option<String> {
        let units = frame.units;
        let mut stated = self.units.stated.iter();
        match (stated.find(|other| other.value.is_some_and(|value| value != units)), &self.unclear)
        {
            (Some(other), _) => Some(format!(
                "it states its units as {}, but you gave `{units}`, which is used; leave the units \
                 out to obey the file",
                other.words
            )),
            (None, Some(words)) if frame.units_basis != SaidBy::Given => Some(format!(
                "it says {words}, which is not understood, so its unit is taken as `{units}`; \
                 check its size, and give its units explicitly"
            )),
            _ => None,
        }
    }
}

struct Statement<T> {
    /// The file's own, quoted.
    words: String,
    value: Option<T>,
}

/// What a file says about its axes, or about its units.
pub(crate) struct Statements<T> {
    subject: &'static str,
    stated: Vec<Statement<T>>,
    /// What holds for this kind of file if nobody says.
    pub usual: T,
}

impl<T: Copy + FromStr + PartialEq> Statements<T> {
    pub fn is_empty(&self) -> bool {
        self.stated.is_empty()
    }

    pub fn extend(&mut self, values: impl IntoIterator<Item = impl AsRef<str>>) {
        for words in values {
            self.push(words.as_ref(), words.as_ref().parse().ok());
        }
    }

    /// The first statement and the first that differs from it settle everything.
    fn push(&mut self, words: &str, value: Option<T>) {
        if self.stated.len() < 2 && self.stated.iter().all(|earlier| earlier.value != value) {
            self.stated.push(Statement { words: quoted(words), value });
        }
    }

    fn settle(&self, given: Option<T>) -> Result<(T, SaidBy), Fault> {
        let (first, problem) = match (given, self.stated.as_slice()) {
            (Some(value), _) => return Ok((value, SaidBy::Given)),
            (None, []) => return Ok((self.usual, SaidBy::Assumed)),
            (None, [Statement { value: Some(value), .. }]) => {
                return Ok((*value, SaidBy::Declared));
            }
            (None, [first @ Statement { value: Some(_), .. }, other, ..]) => {
                (first, format!("but also as {}", other.words))
            }
            (None, [first, ..]) => (first, "which cannot be used".to_owned()),
        };
        let subject = self.subject;
        Err(Fault::new(format!(
            "it states its {subject} as {}, {problem}; export it in RAS or LPS and mm, or give \
             its {subject} explicitly",
            first.words
        )))
    }
}
