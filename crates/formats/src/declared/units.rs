//! Finds the unit or scale that a comment states. Each exporter has its own phrase.

use crate::Units;

/// What a phrase says about the length of a unit.
pub(super) enum Meaning {
    Length(Units),
    /// Voxels, say, or a scale of zero.
    Unusable,
    /// It may or may not bear on the coordinates.
    Unclear,
}

impl Meaning {
    fn of_length(millimetres: f64) -> Self {
        Units::of_length(millimetres).map_or(Self::Unusable, Self::Length)
    }
}

#[derive(Clone, Copy, PartialEq)]
enum Token<'a> {
    Word(&'a str),
    Number(f64),
    /// `=` or `:`.
    Is,
}
use Token::{Is, Number, Word};

/// No header is wordier, and a line that is must not cost memory.
const MOST_TOKENS: usize = 200;
/// What "in mm" must follow to be about the coordinates.
const SUBJECTS: &[&str] =
    &["coordinates", "coords", "vertices", "positions", "dimensions", "measured", "output"];
/// These have coordinates and units of their own.
const OTHER_SUBJECTS: &[&str] = &["texture", "uv", "image", "time", "angle"];
const NO_STATEMENTS: &[&str] = &["none", "unitless", "unknown", "unspecified"];

/// Each phrase about size, in the file's words, with its meaning.
pub(super) fn stated_in(text: &str) -> Vec<(&str, Meaning)> {
    let (spans, tokens): (Vec<_>, Vec<_>) = tokens(text).take(MOST_TOKENS).unzip();
    let is_slicers = tokens.iter().any(|token| token.is(&["slicer"]) || *token == Word("SPACE"));
    let phrase_at = |at: usize| {
        let (before, rest) = tokens.split_at(at);
        let (count, meaning) = unit(before, rest).or_else(|| scale(before, rest, is_slicers))?;
        Some((&text[spans[at].start..spans[at + count - 1].end], meaning))
    };
    (0..tokens.len()).filter_map(phrase_at).collect()
}

/// The number of tokens in the phrase about a unit that `rest` begins with, and its meaning.
fn unit(before: &[Token], rest: &[Token]) -> Option<(usize, Meaning)> {
    let (first, after) = rest.split_first()?;
    if before.last().is_some_and(|token| token.is(OTHER_SUBJECTS)) {
        return None;
    }
    // Maya: "uses centimeters as units".
    if let (Some(units), [link, key, ..]) = (first.unit(), after)
        && link.is(&["as"])
        && key.is_unit_key()
    {
        return Some((3, Meaning::Length(units)));
    }
    let is_key = first.is_unit_key();
    if !is_key && !first.is(SUBJECTS) {
        return None;
    }
    let is_link = |token: &&Token| **token == Is || token.is(&["is", "are", "in"]);
    let (links, value) = after.split_at(after.iter().take_while(is_link).count());
    let (is_assigned, is_in) = (links.contains(&Is), links.last().is_some_and(|l| l.is(&["in"])));
    let count = 1 + links.len();
    match *value {
        _ if !is_key && !is_in => None,
        // Mimics: "1 unit = 1000.000000 mm".
        [Number(length), name, ..] if is_assigned && name.unit().is_some() => {
            // Another number before it may count units, or be a version.
            if matches!(*before, [.., Number(units)] if units != 1.0) {
                return Some((count + 2, Meaning::Unclear));
            }
            Some((count + 2, Meaning::of_length(length * name.unit()?.in_millimetres())))
        }
        [name, ..] if name.unit().is_some() => Some((count + 1, Meaning::Length(name.unit()?))),
        [Word(name), ..] if Units::is_grid_step(name) => Some((count + 1, Meaning::Unusable)),
        // Here "in" is no link but the unit itself, unless a sentence goes on.
        [] | [_, Is, ..] if is_key && is_in => Some((count, Meaning::Length(Units::Inches))),
        [name, ..] if is_key && is_assigned && !name.is(NO_STATEMENTS) => {
            Some((count + 1, Meaning::Unclear))
        }
        _ => None,
    }
}

/// Slicer writes `SCALE=1.2` when it has multiplied the millimetres by 1.2. Another program's
/// scale may be a factor to apply, one to undo, or that of a texture.
fn scale(before: &[Token], rest: &[Token], is_slicers: bool) -> Option<(usize, Meaning)> {
    let (key, after) = rest.split_first().filter(|(key, _)| key.is(&["scale", "scale_factor"]))?;
    let stands_alone = before.iter().all(|token| token.is(&["comment", "obj_info", "solid"]));
    let is_known = key.is(&["scale"]) && is_slicers || *key == Word("SCALE") && stands_alone;
    let values = after.strip_prefix(&[Is]).unwrap_or(after);
    let (count, is_known) =
        (1 + after.len() - values.len(), is_known && after.first() == Some(&Is));
    match *values {
        // A ratio, or a factor for each axis.
        [Number(a), Is, Number(b), ..] => (a != b).then_some((count + 3, Meaning::Unclear)),
        [Number(x), Number(y), Number(z), ..] => {
            ([x, y, z] != [1.0; 3]).then_some((count + 3, Meaning::Unclear))
        }
        [Number(1.0), ..] => None,
        [Number(scale), ..] if is_known => Some((count + 1, Meaning::of_length(scale.recip()))),
        [Number(_), ..] => Some((count + 1, Meaning::Unclear)),
        [Word(_), ..] if is_known => Some((count + 1, Meaning::Unusable)),
        _ => None,
    }
}

impl Token<'_> {
    fn is(self, words: &[&str]) -> bool {
        matches!(self, Word(word) if words.iter().any(|known| word.eq_ignore_ascii_case(known)))
    }

    fn is_unit_key(self) -> bool {
        let Word(word) = self else { return false };
        let word = word.to_ascii_lowercase().replace('_', "");
        let subject = word.strip_suffix("units").or(word.strip_suffix("unit"));
        matches!(subject, Some("" | "length" | "coordinate" | "file" | "model"))
    }

    fn unit(self) -> Option<Units> {
        if let Word(word) = self { Units::named(word) } else { None }
    }
}

/// The tokens and where they stand. All other punctuation only parts them.
fn tokens(text: &str) -> impl Iterator<Item = (std::ops::Range<usize>, Token<'_>)> {
    let mut at = 0;
    std::iter::from_fn(move || {
        loop {
            let (start, rest) = (at, &text[at..]);
            let first = rest.chars().next()?;
            let (length, token) = if first.is_alphabetic() {
                let end = rest.find(|c: char| !c.is_alphanumeric() && c != '_');
                let word = &rest[..end.unwrap_or(rest.len())];
                (word.len(), Some(Word(word)))
            } else if let Some((length, value)) = leading_number(rest) {
                (length, Some(Number(value)))
            } else {
                (first.len_utf8(), matches!(first, '=' | ':').then_some(Is))
            };
            at += length;
            if let Some(token) = token {
                return Some((start..at, token));
            }
        }
    })
}

/// The length and value of the longest number that the text begins with, decimal comma or not.
fn leading_number(text: &str) -> Option<(usize, f64)> {
    const LONGEST: usize = 32;
    let bytes = text.as_bytes();
    let is_part = |byte: &&u8| byte.is_ascii_digit() || b"+-.,eE".contains(byte);
    let run = bytes.iter().take(LONGEST).take_while(is_part).count();
    let ends = (1..=run).rev().filter(|&end| bytes[0] != b',' && bytes[end - 1].is_ascii_digit());
    ends.into_iter().find_map(|end| Some((end, text[..end].replace(',', ".").parse().ok()?)))
}
