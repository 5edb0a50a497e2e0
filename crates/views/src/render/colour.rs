//! Colours that stay distinct under the common kinds of colour blindness.

/// Red, green and blue in sRGB.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, serde::Serialize)]
pub struct Colour(pub u8, pub u8, pub u8);

/// Okabe and Ito's palette, then colours from Paul Tol's muted and light schemes.
const PIECES: [Colour; 12] = [
    Colour::ORANGE,
    Colour::SKY,
    Colour::GREEN,
    Colour::YELLOW,
    Colour::BLUE,
    Colour::VERMILION,
    Colour::PURPLE,
    Colour(0x99, 0xdd, 0xff),
    Colour(0x99, 0x99, 0x33),
    Colour(0xff, 0xaa, 0xbb),
    Colour(0x44, 0xbb, 0x99),
    Colour(0xaa, 0x44, 0x99),
];

impl Colour {
    /// Okabe and Ito's blue.
    pub const BLUE: Self = Self(0x00, 0x72, 0xb2);
    /// Okabe and Ito's vermilion.
    pub const VERMILION: Self = Self(0xd5, 0x5e, 0x00);
    /// Okabe and Ito's bluish green.
    pub const GREEN: Self = Self(0x00, 0x9e, 0x73);
    /// Okabe and Ito's orange.
    pub const ORANGE: Self = Self(0xe6, 0x9f, 0x00);
    /// Okabe and Ito's reddish purple.
    pub const PURPLE: Self = Self(0xcc, 0x79, 0xa7);
    /// Okabe and Ito's sky blue.
    pub const SKY: Self = Self(0x56, 0xb4, 0xe9);
    /// Okabe and Ito's yellow.
    const YELLOW: Self = Self(0xf0, 0xe4, 0x42);
    /// Bone with nothing to say about it.
    pub const BONE: Self = Self(0xe9, 0xdf, 0xcb);
    /// Context, such as the ideal under the pieces.
    pub const GREY: Self = Self(0xb8, 0xbc, 0xc2);
    /// Text and lines.
    pub const INK: Self = Self(0x20, 0x24, 0x2a);
    /// The page.
    pub const WHITE: Self = Self(0xff, 0xff, 0xff);
    /// The sagittal sinus.
    pub const SINUS: Self = Self(0x88, 0x22, 0x55);
    /// Bone that stays where it is.
    pub const FIXED: Self = Self(0x9c, 0x86, 0x68);
    /// A line at which bone is scored and folded.
    pub const KERF: Self = Self(0xd0, 0x10, 0x30);
    /// Where no piece lies.
    pub const GAP: Self = Self::SKY;
    /// Where pieces lie on one another.
    pub const OVERLAP: Self = Self::VERMILION;

    /// The colour of a piece or region, counted from 0. The palette repeats after twelve.
    pub fn piece(index: usize) -> Self {
        PIECES[index % PIECES.len()]
    }

    /// As `#rrggbb`.
    pub fn hex(self) -> String {
        format!("#{:02x}{:02x}{:02x}", self.0, self.1, self.2)
    }

    pub(crate) fn channels(self) -> [u8; 3] {
        [self.0, self.1, self.2]
    }

    pub(crate) fn map(self, change: impl Fn(f64) -> f64) -> Self {
        let [red, green, blue] = self.channels().map(|c| (change(c.into()) + 0.5) as u8);
        Self(red, green, blue)
    }

    /// The colour `share` of the way to `other`.
    pub(crate) fn mixed(self, other: Self, share: f64) -> Self {
        let mix = |a: u8, b: u8| (f64::from(a) * (1.0 - share) + f64::from(b) * share + 0.5) as u8;
        Self(mix(self.0, other.0), mix(self.1, other.1), mix(self.2, other.2))
    }
}

/// Viridis, at nine even steps.
const VIRIDIS: [Colour; 9] = [
    Colour(0x44, 0x01, 0x54),
    Colour(0x47, 0x2d, 0x7b),
    Colour(0x3b, 0x52, 0x8b),
    Colour(0x2c, 0x72, 0x8e),
    Colour(0x21, 0x91, 0x8c),
    Colour(0x28, 0xae, 0x80),
    Colour(0x5e, 0xc9, 0x62),
    Colour(0xad, 0xdc, 0x30),
    Colour(0xfd, 0xe7, 0x25),
];

/// Blue through a pale grey to red, after Brewer's RdBu.
const BLUE_TO_RED: [Colour; 5] = [
    Colour(0x21, 0x66, 0xac),
    Colour(0x92, 0xc5, 0xde),
    Colour(0xec, 0xec, 0xec),
    Colour(0xf4, 0xa5, 0x82),
    Colour(0xb2, 0x18, 0x2b),
];

/// Colours for a range of values, from dark purple to yellow unless they are signed.
#[derive(Clone, Debug, PartialEq)]
pub struct ColourScale {
    pub(crate) title: String,
    pub(crate) low: f64,
    pub(crate) high: f64,
    /// Colours at even steps.
    stops: &'static [Colour],
}

impl ColourScale {
    /// A scale from `low` to `high`. The title should name the unit.
    pub fn new(title: impl Into<String>, low: f64, high: f64) -> Self {
        let low = if low.is_finite() { low } else { 0.0 };
        let high = if high.is_finite() && high > low { high } else { low + 1.0 };
        Self { title: title.into(), low, high, stops: &VIRIDIS }
    }

    /// A scale from blue at `-most`, through a pale grey at zero, to red at `most`.
    pub fn signed(title: impl Into<String>, most: f64) -> Self {
        Self { stops: &BLUE_TO_RED, ..Self::new(title, -most, most) }
    }

    /// The colour of a value: that of the nearer end outside the range, and grey for NaN.
    pub fn colour(&self, value: f64) -> Colour {
        self.at(self.share(value))
    }

    pub(crate) fn share(&self, value: f64) -> f64 {
        (value - self.low) / (self.high - self.low)
    }

    pub(crate) fn at(&self, share: f64) -> Colour {
        if share.is_nan() {
            return Colour::GREY;
        }
        let position = share.clamp(0.0, 1.0) * (self.stops.len() - 1) as f64;
        let step = (position as usize).min(self.stops.len() - 2);
        self.stops[step].mixed(self.stops[step + 1], position - step as f64)
    }
}
