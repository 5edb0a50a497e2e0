//! Lines, marks and text on any plotters backend, placed in the figure's own pixels.

use calvaria_render::{Colour, FONT};
use plotters::coord::Shift;
use plotters::prelude::*;
use plotters::style::text_anchor::{HPos, Pos, VPos};

use super::figure::{Fill, Point, Shape, Stroke};
use crate::ReportError;

/// The backend's pixels to one of the figure's.
pub(super) const SCALE: u32 = 3;
/// Plotters measures a font by its line height, which is this many ems.
const LINE_HEIGHT: f64 = 1.24;

pub(super) type Done = Result<(), ReportError>;

pub(super) struct Pen<B: DrawingBackend> {
    area: DrawingArea<B, Shift>,
    /// By how many ems the backend sets centred text too high.
    rise: f64,
}

impl<'a> Pen<SVGBackend<'a>> {
    pub fn svg(text: &'a mut String, size: (u32, u32)) -> Self {
        Self { area: SVGBackend::with_string(text, size).into_drawing_area(), rise: 0.06 }
    }
}

impl<'a> Pen<BitMapBackend<'a>> {
    pub fn bitmap(pixels: &'a mut [u8], size: (u32, u32)) -> Self {
        Self { area: BitMapBackend::with_buffer(pixels, size).into_drawing_area(), rise: 0.25 }
    }
}

#[derive(Clone, Copy)]
pub(super) enum Anchor {
    Start,
    Middle,
    End,
    /// Centred, and read from the bottom up.
    Upright,
}

impl<B: DrawingBackend> Pen<B> {
    pub fn clear(&self) -> Done {
        self.area.fill(&WHITE).map_err(ReportError::new)
    }

    pub fn text(&self, text: &str, at: Point, size: f64, anchor: Anchor, colour: Colour) -> Done {
        if text.is_empty() {
            return Ok(());
        }
        let (side, turn) = match anchor {
            Anchor::Start => (HPos::Left, FontTransform::None),
            Anchor::Middle => (HPos::Center, FontTransform::None),
            Anchor::End => (HPos::Right, FontTransform::None),
            Anchor::Upright => (HPos::Center, FontTransform::Rotate270),
        };
        let style =
            font(size).transform(turn).color(&rgb(colour)).pos(Pos::new(side, VPos::Center));
        let at = match anchor {
            Anchor::Upright => (at.0 + self.rise * size, at.1),
            _ => (at.0, at.1 + self.rise * size),
        };
        // XML has no way to write most control characters.
        let text = text.replace(char::is_control, " ");
        self.area.draw_text(&text, &style, pixel(at)).map_err(ReportError::new)
    }

    pub fn segment(&self, from: Point, to: Point, width: f64, colour: Colour) -> Done {
        let style = rgb(colour).stroke_width((width * f64::from(SCALE)).round() as u32);
        self.area.draw(&PathElement::new([pixel(from), pixel(to)], style)).map_err(ReportError::new)
    }

    pub fn line(&self, points: &[Point], colour: Colour, stroke: Stroke) -> Done {
        points.windows(2).try_for_each(|ends| match stroke {
            Stroke::Solid => self.segment(ends[0], ends[1], 2.0, colour),
            Stroke::Thin => self.segment(ends[0], ends[1], 1.0, colour),
            Stroke::Swatch => self.segment(ends[0], ends[1], 8.0, colour),
            Stroke::Dashed => {
                let (from, dx, dy) = (ends[0], ends[1].0 - ends[0].0, ends[1].1 - ends[0].1);
                let dashes = (dx.hypot(dy) / 9.0).ceil().max(1.0);
                let at = |dash: f64| (from.0 + dx * dash / dashes, from.1 + dy * dash / dashes);
                (0..dashes as u32)
                    .map(f64::from)
                    .try_for_each(|dash| self.segment(at(dash + 0.2), at(dash + 0.8), 1.4, colour))
            }
        })
    }

    pub fn mark(&self, (x, y): Point, colour: Colour, shape: Shape) -> Done {
        let stroke = |dx, dy| self.segment((x - dx, y - dy), (x + dx, y + dy), 2.0, colour);
        let disc = |radius: f64, colour| {
            let disc = Circle::new(pixel((x, y)), radius * f64::from(SCALE), rgb(colour).filled());
            self.area.draw(&disc).map_err(ReportError::new)
        };
        let diamond = |r: f64, colour| {
            let corners = [(x - r, y), (x, y - r), (x + r, y), (x, y + r)].map(pixel);
            self.area.draw(&Polygon::new(corners, rgb(colour).filled())).map_err(ReportError::new)
        };
        match shape {
            Shape::Circle(Fill::Full) => disc(5.0, colour),
            Shape::Circle(Fill::Hollow) => disc(5.0, colour).and(disc(3.4, Colour::WHITE)),
            Shape::Diamond(Fill::Full) => diamond(6.0, colour),
            Shape::Diamond(Fill::Hollow) => diamond(6.0, colour).and(diamond(3.7, Colour::WHITE)),
            Shape::Cap => stroke(6.0, 0.0),
            Shape::Bar => stroke(0.0, 10.0),
            Shape::Cross => stroke(4.5, 4.5).and(stroke(4.5, -4.5)),
            Shape::Question => self.text("?", (x, y), 17.0, Anchor::Middle, colour),
        }
    }
}

pub(super) fn text_width(text: &str, size: f64) -> f64 {
    font(size).box_size(text).map_or(0.0, |(width, _)| f64::from(width) / f64::from(SCALE))
}

fn font(size: f64) -> FontDesc<'static> {
    (FONT, size * LINE_HEIGHT * f64::from(SCALE)).into_font()
}

fn pixel((x, y): Point) -> (i32, i32) {
    ((x * f64::from(SCALE)).round() as i32, (y * f64::from(SCALE)).round() as i32)
}

fn rgb(Colour(red, green, blue): Colour) -> RGBColor {
    RGBColor(red, green, blue)
}
