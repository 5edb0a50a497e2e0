//! Finds the axes that a comment states.

use crate::Axes;

/// The value of each `SPACE=...` or `CoordinateSystem = ...`.
pub(super) fn stated_in(text: &str) -> impl Iterator<Item = &str> {
    let is_word = |c: char| c.is_ascii_alphanumeric();
    text.match_indices(['=', ':']).filter_map(move |(at, _)| {
        let key = text[..at].trim_end().rsplit(|c| !is_word(c)).next().unwrap_or("");
        let value = text[at + 1..].trim_start().split(|c| !is_word(c)).next().unwrap_or("");
        match (key.to_ascii_lowercase().as_str(), value) {
            // Slicer's numbers, before version 4.11.
            ("coordinatesystem", "0") => Some("RAS"),
            ("coordinatesystem", "1") => Some("LPS"),
            ("coordinatesystem", "2") => Some("IJK"),
            ("coordinatesystem", _) => Some(value),
            // In lower case it may be a colour space.
            ("space", _) if key == "SPACE" || value.parse::<Axes>().is_ok() => Some(value),
            _ => None,
        }
    })
}
