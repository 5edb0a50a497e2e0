//! A figure as plain data.

use calvaria_drawing::palette::{BLUE, GREEN, ORANGE, PURPLE, Rgb, SKY, VERMILION};
use calvaria_render::Colour;

use super::axis::Axis;

/// Black stands in for yellow, which is too faint for a line.
const PALETTE: [Rgb; 7] = [BLUE, VERMILION, GREEN, PURPLE, ORANGE, SKY, [0; 3]];
pub(crate) const NEUTRAL: Colour = Colour(70, 70, 70);

pub(crate) fn colour(series: usize) -> Colour {
    let [red, green, blue] = PALETTE[series % PALETTE.len()];
    Colour(red, green, blue)
}

pub(crate) type Point = (f64, f64);

pub(crate) struct Figure {
    pub title: String,
    pub panels: Vec<Panel>,
    pub columns: usize,
    /// The size of each panel's plot, in pixels.
    pub plot: Point,
    pub legend: Vec<(Sample, String)>,
    pub note: String,
}

/// Lines and marks are placed by the axes' own values.
pub(crate) struct Panel {
    pub title: String,
    pub x: Axis,
    pub y: Axis,
    pub lines: Vec<(Vec<Point>, Colour, Stroke)>,
    pub marks: Vec<(Point, Colour, Shape)>,
    /// Marks in a band above the plot, for cells that have no value.
    pub band: Vec<(f64, Colour, Shape)>,
    /// Pixels by which all that has a colour is moved to the right.
    pub shifts: Vec<(Colour, f64)>,
}

impl Panel {
    pub fn new(x: Axis, y: Axis) -> Self {
        Self {
            title: String::new(),
            x,
            y,
            lines: Vec::new(),
            marks: Vec::new(),
            band: Vec::new(),
            shifts: Vec::new(),
        }
    }
}

#[derive(Clone, Copy)]
pub(crate) struct Sample(pub Colour, pub Option<Stroke>, pub Option<Shape>);

#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Stroke {
    Solid,
    Dashed,
    Thin,
    Swatch,
}

#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Shape {
    Circle(Fill),
    Diamond(Fill),
    Cap,
    Bar,
    Cross,
    Question,
}

#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Fill {
    Full,
    Hollow,
}
