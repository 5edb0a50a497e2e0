//! The one font, and text made safe for markup.

use std::sync::Once;

use plotters::style::{FontDesc, FontFamily, FontStyle};

/// The font family to ask plotters for, after [`register_font`].
pub const FONT: &str = "sans-serif";

/// Gives plotters the bundled DejaVu Sans, so that no picture depends on the machine's fonts.
pub fn register_font() {
    static REGISTERED: Once = Once::new();
    REGISTERED.call_once(|| {
        let registered =
            plotters::style::register_font(FONT, FontStyle::Normal, dejavu::sans::regular());
        assert!(registered.is_ok(), "the bundled font is valid");
    });
}

pub(crate) fn font(size: f64) -> FontDesc<'static> {
    register_font();
    FontDesc::new(FontFamily::SansSerif, size, FontStyle::Normal)
}

/// The width of a line of text, in the units of its `size`.
pub(crate) fn width(text: &str, size: f64) -> f64 {
    const MEASURED_AT: f64 = 100.0;
    font(MEASURED_AT).box_size(text).map_or(0.0, |(wide, _)| f64::from(wide) * size / MEASURED_AT)
}

/// Breaks text between words into lines no wider than `room`, where its words allow.
pub(crate) fn wrap(text: &str, size: f64, room: f64) -> Vec<String> {
    let mut lines: Vec<String> = Vec::new();
    for word in text.split_whitespace() {
        match lines.last_mut() {
            Some(line) if width(&format!("{line} {word}"), size) <= room => {
                line.extend([" ", word])
            }
            _ => lines.push(word.to_owned()),
        }
    }
    lines
}
