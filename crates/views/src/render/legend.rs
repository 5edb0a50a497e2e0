//! What stands under the panels: a ruler, colour keys and colour scales.

use crate::render::canvas::{Align, Area, Canvas};
use crate::render::{Colour, ColourScale, text};

const SIZE: f64 = 15.0;
const SWATCH: f64 = 14.0;
const GAP: f64 = 7.0;
const BAR: f64 = 200.0;

#[derive(Clone, Debug)]
pub(crate) enum Entry {
    Ruler { millimetres: f64, pixels: f64 },
    Key(Colour, String),
    Scale(ColourScale),
}

impl Entry {
    /// A ruler of a round length, for a picture with `scale` pixels to the millimetre.
    pub fn ruler(scale: f64) -> Self {
        let millimetres = round_step(40.0 / scale);
        Self::Ruler { millimetres, pixels: millimetres * scale }
    }

    /// The words, and the width of what they stand beside.
    fn parts(&self) -> (String, f64) {
        match self {
            Self::Ruler { millimetres, pixels } => (format!("{} mm", short(*millimetres)), *pixels),
            Self::Key(_, name) => (name.clone(), SWATCH),
            Self::Scale(scale) => (scale.title.clone(), BAR + GAP),
        }
    }

    pub fn width(&self) -> f64 {
        let (words, symbol) = self.parts();
        symbol + GAP + text::width(&words, SIZE)
    }

    pub fn height(&self) -> f64 {
        if matches!(self, Self::Scale(_)) { 40.0 } else { 24.0 }
    }

    pub fn draw(&self, canvas: &mut Canvas, left: f64, top: f64) {
        let (words, symbol) = self.parts();
        let y = top + 12.0;
        canvas.write(&words, [left + symbol + GAP, y], Align::Left, SIZE, Colour::INK);
        let middle = left + symbol / 2.0;
        match self {
            Self::Ruler { .. } => {
                canvas.fill(Area::around(middle, y, symbol, 2.0), 0.0, Colour::INK);
                for x in [left + 0.5, left + symbol - 0.5] {
                    canvas.fill(Area::around(x, y, 1.0, 8.0), 0.0, Colour::INK);
                }
            }
            Self::Key(colour, _) => {
                canvas.fill(Area::around(middle, y, SWATCH, SWATCH), 3.0, *colour)
            }
            Self::Scale(scale) => draw_scale(canvas, scale, left, y),
        }
    }
}

fn draw_scale(canvas: &mut Canvas, scale: &ColourScale, left: f64, y: f64) {
    for x in (0..BAR as u32).map(|pixel| f64::from(pixel) + 0.5) {
        canvas.fill(Area::around(left + x, y, 1.0, SWATCH), 0.0, scale.at(x / BAR));
    }
    let step = round_step((scale.high - scale.low) / 6.0);
    let first = (scale.low / step).ceil();
    let ticks = (0..=6).map(|index| (first + f64::from(index)) * step);
    for value in ticks.filter(|&value| scale.share(value) < 1.0 + 1e-9) {
        let x = left + BAR * scale.share(value);
        canvas.fill(Area::around(x, y + SWATCH / 2.0 + 2.0, 1.0, 4.0), 0.0, Colour::INK);
        canvas.write(&short(value), [x, y + 19.0], Align::Centre, SIZE - 2.0, Colour::INK);
    }
}

/// The least of 1, 2 or 5 times a power of ten that is no less than `least`.
fn round_step(least: f64) -> f64 {
    let decades = std::iter::successors(Some(1e-6), |decade| Some(decade * 10.0)).take(20);
    let mut steps = decades.flat_map(|decade| [decade, 2.0 * decade, 5.0 * decade]);
    steps.find(|&step| step * (1.0 + 1e-9) >= least).unwrap_or(least)
}

fn short(value: f64) -> String {
    format!("{:.6}", value + 0.0).trim_end_matches('0').trim_end_matches('.').to_owned()
}
