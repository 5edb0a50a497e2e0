//! The one font.

use std::sync::Once;

use plotters::style::{FontDesc, FontFamily, FontStyle, register_font};

/// The bundled DejaVu Sans at this line height, so that no picture depends on the machine's fonts.
pub fn font(size: f64) -> FontDesc<'static> {
    static REGISTERED: Once = Once::new();
    REGISTERED.call_once(|| {
        let registered = register_font("sans-serif", FontStyle::Normal, dejavu::sans::regular());
        assert!(registered.is_ok(), "the bundled font is valid");
    });
    FontDesc::new(FontFamily::SansSerif, size, FontStyle::Normal)
}

/// The width of a line of text, in the units of its `size`.
pub fn width(text: &str, size: f64) -> f64 {
    const MEASURED_AT: f64 = 100.0;
    font(MEASURED_AT).box_size(text).map_or(0.0, |(wide, _)| f64::from(wide) * size / MEASURED_AT)
}

/// Breaks text between words into lines no wider than `room`, where its words allow.
pub fn wrap(text: &str, size: f64, room: f64) -> Vec<String> {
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
