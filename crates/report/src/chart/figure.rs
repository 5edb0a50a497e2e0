//! A figure as plain data.

use calvaria_views::render::Colour;
use strum::VariantArray;

use super::axis::Axis;
use super::mark::Mark;

/// Black stands in for yellow, which is too faint for a line.
const PALETTE: [Colour; 10] = [
    Colour::BLUE,
    Colour::VERMILION,
    Colour::GREEN,
    Colour::PURPLE,
    Colour::ORANGE,
    Colour::SKY,
    Colour(0x00, 0x00, 0x00),
    Colour(0x99, 0x99, 0x99),
    Colour(0x88, 0x22, 0x55),
    Colour(0x99, 0x99, 0x33),
];
/// So many series are easily told apart by colour.
pub(crate) const COLOURS: usize = PALETTE.len();
pub(crate) const NEUTRAL: Colour = Colour(70, 70, 70);
/// For plans whose colour tells nothing.
pub(crate) const PLAIN: Colour = Colour(130, 155, 185);

/// Past the palette, each hue lies a golden angle from the last, so that none comes again.
pub(crate) fn colour(series: usize) -> Colour {
    let channel = |turn: f64| (125.0 + 100.0 * (2.399_963 * series as f64 + turn).cos()) as u8;
    let further = Colour(channel(0.0), channel(2.094), channel(4.189));
    PALETTE.get(series).copied().unwrap_or(further)
}

pub(crate) type Point = (f64, f64);

pub(crate) struct Figure {
    pub title: String,
    pub panels: Vec<Panel>,
    pub columns: usize,
    /// The size of each panel's plot, in pixels.
    pub plot: Point,
    /// What its colours and lines stand for. Marks explain themselves.
    pub legend: Vec<Key>,
    pub note: String,
}

impl Figure {
    /// The legend, and then every mark that is drawn.
    pub(super) fn keys(&self) -> Vec<Key> {
        let is_drawn = |mark: &Mark| self.panels.iter().any(|panel| panel.has(*mark));
        let key = |mark: Mark| Key { sample: Sample::Mark(mark), text: mark.meaning().into() };
        self.legend
            .iter()
            .cloned()
            .chain(Mark::VARIANTS.iter().copied().filter(is_drawn).map(key))
            .collect()
    }

    pub(super) fn full_note(&self) -> String {
        match self.panels.iter().any(|panel| panel.shifts.len() > 1) {
            true => {
                format!("{} Colours are set slightly apart, so that equal values show.", self.note)
            }
            false => self.note.clone(),
        }
    }

    /// All that a reader meets in it.
    pub fn words(&self) -> String {
        let mut words = vec![self.title.clone()];
        for panel in &self.panels {
            words.extend([&panel.title, &panel.x.title, &panel.y.title].map(String::clone));
            words.extend(panel.y.names.iter().cloned());
        }
        words.extend(self.keys().into_iter().map(|key| key.text));
        words.push(self.note.clone());
        words.join("\n")
    }
}

/// Lines and marks are placed by the axes' own values.
pub(crate) struct Panel {
    pub title: String,
    pub x: Axis,
    pub y: Axis,
    /// Outlines of areas, which are tinted under all else.
    pub areas: Vec<(Vec<Point>, Colour)>,
    pub lines: Vec<(Vec<Point>, Colour, Stroke)>,
    pub marks: Vec<(Point, Colour, Mark)>,
    /// Marks in a band above the plot, for cells that have no value.
    pub band: Vec<(f64, Colour, Mark)>,
    /// Pixels by which all that has a colour is moved to the right and up.
    pub shifts: Vec<(Colour, Point)>,
}

impl Panel {
    pub fn new(x: Axis, y: Axis) -> Self {
        Self {
            title: String::new(),
            x,
            y,
            areas: Vec::new(),
            lines: Vec::new(),
            marks: Vec::new(),
            band: Vec::new(),
            shifts: Vec::new(),
        }
    }

    /// Sets the series `apart` pixels from each other, around their true place.
    pub fn set_apart(&mut self, series: usize, apart: Point) {
        let shift = |index: usize| {
            let place = index as f64 - (series - 1) as f64 / 2.0;
            (colour(index), (place * apart.0, place * apart.1))
        };
        self.shifts = (0..series).map(shift).collect();
    }

    fn has(&self, mark: Mark) -> bool {
        self.marks.iter().any(|(.., own)| *own == mark)
            || self.band.iter().any(|(.., own)| *own == mark)
    }
}

/// An entry of a legend.
#[derive(Clone)]
pub(crate) struct Key {
    pub(super) sample: Sample,
    pub(super) text: String,
}

#[derive(Clone, Copy)]
pub(super) enum Sample {
    Line(Colour, Stroke),
    Mark(Mark),
}

impl Key {
    /// A key for the colour of each series.
    pub fn series(names: impl IntoIterator<Item = String>) -> Vec<Self> {
        let key =
            |(series, text)| Self { sample: Sample::Line(colour(series), Stroke::Swatch), text };
        names.into_iter().enumerate().map(key).collect()
    }

    pub fn line(stroke: Stroke, text: impl Into<String>) -> Self {
        Self { sample: Sample::Line(NEUTRAL, stroke), text: text.into() }
    }
}

/// Every kind of line, by its meaning.
#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Stroke {
    /// Solid: joins the values of one series.
    Series,
    /// Dashed: joins refined plans.
    Refined,
    /// Dotted: a lower bound, or the way down to one.
    Bound,
    /// Thin: what the values are read against.
    Reference,
    /// Broad, and as pale as an area: from the least value to the greatest.
    Range,
    /// A legend's sample of a colour.
    Swatch,
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn no_colour_comes_twice() {
        assert!((0..100).all(|a| (0..a).all(|b| colour(a) != colour(b))));
    }
}
