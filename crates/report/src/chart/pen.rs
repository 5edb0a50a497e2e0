//! Lines, marks and text on any plotters backend, placed in the figure's own pixels.

use calvaria_views::render::{Colour, FONT};
use plotters::coord::Shift;
use plotters::prelude::*;
use plotters::style::text_anchor::{HPos, Pos, VPos};

use super::figure::{Point, Stroke};
use super::mark::Mark;
use crate::ReportError;

/// The backend's pixels to one of the figure's.
pub(super) const SCALE: u32 = 3;
/// Plotters measures a font by its line height, which is this many ems.
const LINE_HEIGHT: f64 = 1.24;
/// How much of its colour an area has.
const TINT: f64 = 0.2;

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

    pub fn area(&self, outline: &[Point], colour: Colour) -> Done {
        let corners: Vec<_> = outline.iter().copied().map(pixel).collect();
        let tinted = Polygon::new(corners, rgb(colour).mix(TINT).filled());
        self.area.draw(&tinted).map_err(ReportError::new)
    }

    pub fn line(&self, points: &[Point], colour: Colour, stroke: Stroke) -> Done {
        points.windows(2).try_for_each(|ends| match stroke {
            Stroke::Series => self.segment(ends[0], ends[1], 2.0, colour),
            Stroke::Reference => self.segment(ends[0], ends[1], 1.0, colour),
            Stroke::Swatch => self.segment(ends[0], ends[1], 8.0, colour),
            Stroke::Range => {
                let style = rgb(colour).mix(TINT).stroke_width(10 * SCALE);
                let bar = PathElement::new([pixel(ends[0]), pixel(ends[1])], style);
                self.area.draw(&bar).map_err(ReportError::new)
            }
            Stroke::Refined => self.dashes(ends[0], ends[1], 9.0, 1.4, colour),
            Stroke::Bound => self.dashes(ends[0], ends[1], 3.5, 1.7, colour),
        })
    }

    fn dashes(&self, from: Point, to: Point, period: f64, width: f64, colour: Colour) -> Done {
        let (dx, dy) = (to.0 - from.0, to.1 - from.1);
        let dashes = (dx.hypot(dy) / period).ceil().max(1.0);
        let at = |dash: f64| (from.0 + dx * dash / dashes, from.1 + dy * dash / dashes);
        (0..dashes as u32)
            .map(f64::from)
            .try_for_each(|dash| self.segment(at(dash + 0.22), at(dash + 0.78), width, colour))
    }

    pub fn mark(&self, (x, y): Point, colour: Colour, mark: Mark) -> Done {
        let bar =
            |dx, dy, width, colour| self.segment((x - dx, y - dy), (x + dx, y + dy), width, colour);
        let plus = |reach, width, colour| {
            bar(reach, 0.0, width, colour).and(bar(0.0, reach, width, colour))
        };
        let disc = |radius: f64, colour| {
            let disc = Circle::new(pixel((x, y)), radius * f64::from(SCALE), rgb(colour).filled());
            self.area.draw(&disc).map_err(ReportError::new)
        };
        // Corners at even angles, the first `turn` of a circle from the top.
        let polygon = |radii: &[f64], turn: f64, colour| {
            let corner = |(index, radius): (usize, &f64)| {
                let angle = std::f64::consts::TAU * (turn + index as f64 / radii.len() as f64);
                pixel((x + radius * angle.sin(), y - radius * angle.cos()))
            };
            let corners: Vec<_> = radii.iter().enumerate().map(corner).collect();
            self.area.draw(&Polygon::new(corners, rgb(colour).filled())).map_err(ReportError::new)
        };
        match mark {
            Mark::Skull => polygon(&[7.5, 3.2].repeat(5), 0.0, colour),
            Mark::Proved => disc(4.7, colour),
            Mark::Unproved => disc(4.7, colour).and(disc(3.1, Colour::WHITE)),
            Mark::Refined => polygon(&[6.0; 4], 0.0, colour),
            Mark::Broken => {
                polygon(&[6.5; 3], 0.0, colour).and(polygon(&[3.2; 3], 0.0, Colour::WHITE))
            }
            Mark::Elsewhere => disc(2.0, Colour(200, 200, 200)),
            Mark::Mean => plus(9.0, 2.0, colour),
            Mark::MeanWithoutLimit => {
                disc(8.0, colour).and(disc(6.6, Colour::WHITE)).and(plus(7.0, 2.0, colour))
            }
            Mark::Bound => bar(6.0, 0.0, 2.0, colour),
            Mark::Widest => {
                polygon(&[6.4; 4], 0.125, colour).and(polygon(&[4.1; 4], 0.125, Colour::WHITE))
            }
            Mark::Infeasible => bar(4.5, 4.5, 2.0, colour).and(bar(4.5, -4.5, 2.0, colour)),
            Mark::Unknown => self.text("?", (x, y), 17.0, Anchor::Middle, colour),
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
