//! Strokes, marks and text on any plotters backend, placed in the figure's own pixels.

use calvaria_views::render::{Colour, text};
use plotters::coord::Shift;
use plotters::element::DashedPathElement;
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
pub(super) const TINT: f64 = 0.2;
pub(super) const INK: Colour = Colour(20, 20, 20);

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
}

impl<B: DrawingBackend> Pen<B> {
    pub fn part(&self, corner: Point, size: Point) -> DrawingArea<B, Shift> {
        self.area.clone().shrink(pixel(corner), pixel(size))
    }

    /// How far down, in the backend's pixels, to put text that is to be centred.
    pub fn rise(&self, size: f64) -> i32 {
        pixel((0.0, self.rise * size)).1
    }

    pub fn text(&self, text: &str, at: Point, size: f64, anchor: Anchor, colour: Colour) -> Done {
        let side = match anchor {
            Anchor::Start => HPos::Left,
            Anchor::Middle => HPos::Center,
            Anchor::End => HPos::Right,
        };
        let style = font(size).color(&rgb(colour)).pos(Pos::new(side, VPos::Center));
        let (x, y) = pixel(at);
        // XML has no way to write most control characters.
        let text = text.replace(char::is_control, " ");
        Ok(self.area.draw_text(&text, &style, (x, y + self.rise(size)))?)
    }

    pub fn sample(&self, ends: [Point; 2], colour: Colour, stroke: Stroke) -> Done {
        stroked(&ends.map(pixel), colour, stroke).try_for_each(|line| Ok(self.area.draw(&line)?))
    }

    /// `at` is in the backend's pixels.
    pub fn mark(&self, at: (i32, i32), colour: Colour, mark: Mark) -> Done {
        let ink = rgb(colour);
        let pixels = |length: f64| length * f64::from(SCALE);
        let disc =
            |radius, ink: RGBColor| self.area.draw(&Circle::new(at, pixels(radius), ink.filled()));
        let bar = |(dx, dy): Point| {
            let ends =
                PathElement::new([pixel((-dx, -dy)), pixel((dx, dy))], ink.stroke_width(2 * SCALE));
            self.area.draw(&(EmptyElement::at(at) + ends))
        };
        let plus = |reach| bar((reach, 0.0)).and(bar((0.0, reach)));
        // Corners at even angles, the first `turn` of a circle from the top.
        let polygon = |radii: &[f64], turn: f64, ink: RGBColor| {
            let corner = |(index, radius): (usize, &f64)| {
                let angle = std::f64::consts::TAU * (turn + index as f64 / radii.len() as f64);
                pixel((radius * angle.sin(), -radius * angle.cos()))
            };
            let corners: Vec<_> = radii.iter().enumerate().map(corner).collect();
            self.area.draw(&(EmptyElement::at(at) + Polygon::new(corners, ink)))
        };
        Ok(match mark {
            Mark::Skull => polygon(&[7.5, 3.2].repeat(5), 0.0, ink),
            Mark::Proved => disc(4.7, ink),
            Mark::Unproved => disc(4.7, ink).and(disc(3.1, WHITE)),
            Mark::Refined | Mark::WorstCase => polygon(&[6.0; 4], 0.0, ink),
            Mark::Broken => polygon(&[6.5; 3], 0.0, ink).and(polygon(&[3.2; 3], 0.0, WHITE)),
            Mark::Elsewhere => disc(2.0, RGBColor(200, 200, 200)),
            Mark::Mean => plus(9.0),
            Mark::MeanWithoutLimit => disc(8.0, ink).and(disc(6.6, WHITE)).and(plus(7.0)),
            Mark::Bound => bar((6.0, 0.0)),
            Mark::Widest => polygon(&[6.4; 4], 0.125, ink).and(polygon(&[4.1; 4], 0.125, WHITE)),
            Mark::Infeasible => bar((4.5, 4.5)).and(bar((4.5, -4.5))),
            Mark::Guaranteed => bar((0.0, 4.0)),
            Mark::Certified => disc(3.0, ink).and(disc(2.0, WHITE)),
            Mark::Achieved => disc(2.6, ink),
            Mark::Unknown => {
                let at = (f64::from(at.0) / pixels(1.0), f64::from(at.1) / pixels(1.0));
                return self.text("?", at, 17.0, Anchor::Middle, colour);
            }
        }?)
    }
}

/// A line as plotters' elements. Each segment is one, since its joins grow spikes at sharp turns.
pub(super) fn stroked<'a, B: DrawingBackend + 'a, At: Copy + 'static>(
    points: &'a [At],
    colour: Colour,
    stroke: Stroke,
) -> impl Iterator<Item = DynElement<'static, B, At>> + 'a {
    let wide = move |width: f64| rgb(colour).stroke_width(pixel((width, 0.0)).0 as u32);
    points.array_windows().map(move |&[from, to]| {
        let solid = |style| PathElement::new([from, to], style).into_dyn();
        let dashed = |dash: u32, gap: u32, style| {
            DashedPathElement::new([from, to], dash * SCALE, gap * SCALE, style).into_dyn()
        };
        match stroke {
            Stroke::Series => solid(wide(2.0)),
            Stroke::Reference => solid(wide(1.0)),
            Stroke::Swatch => solid(wide(8.0)),
            Stroke::Range => solid(rgb(colour).mix(TINT).stroke_width(10 * SCALE)),
            Stroke::Refined => dashed(5, 4, wide(1.4)),
            Stroke::Bound => dashed(2, 2, wide(1.7)),
        }
    })
}

pub(super) fn text_width(words: &str, size: f64) -> f64 {
    text::width(words, size * LINE_HEIGHT)
}

pub(super) fn wrapped(words: &str, size: f64, width: f64) -> Vec<String> {
    text::wrap(words, size * LINE_HEIGHT, width)
}

pub(super) fn font(size: f64) -> FontDesc<'static> {
    text::font(size * LINE_HEIGHT * f64::from(SCALE))
}

pub(super) fn pixel((x, y): Point) -> (i32, i32) {
    ((x * f64::from(SCALE)).round() as i32, (y * f64::from(SCALE)).round() as i32)
}

pub(super) fn rgb(Colour(red, green, blue): Colour) -> RGBColor {
    RGBColor(red, green, blue)
}
