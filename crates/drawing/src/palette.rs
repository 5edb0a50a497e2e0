//! Okabe and Ito's colours, which stay distinct under the common kinds of colour blindness.

/// Red, green and blue in sRGB.
pub type Rgb = [u8; 3];

/// Blue.
pub const BLUE: Rgb = [0x00, 0x72, 0xb2];
/// Vermilion.
pub const VERMILION: Rgb = [0xd5, 0x5e, 0x00];
/// Bluish green.
pub const GREEN: Rgb = [0x00, 0x9e, 0x73];
/// Orange.
pub const ORANGE: Rgb = [0xe6, 0x9f, 0x00];
/// Reddish purple.
pub const PURPLE: Rgb = [0xcc, 0x79, 0xa7];
/// Sky blue.
pub const SKY: Rgb = [0x56, 0xb4, 0xe9];
/// Yellow.
pub const YELLOW: Rgb = [0xf0, 0xe4, 0x42];

/// All seven, those that show best on white first.
pub const SERIES: [Rgb; 7] = [BLUE, VERMILION, GREEN, ORANGE, PURPLE, SKY, YELLOW];

/// As `#rrggbb`.
pub fn hex([red, green, blue]: Rgb) -> String {
    format!("#{red:02x}{green:02x}{blue:02x}")
}
