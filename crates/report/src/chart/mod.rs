//! A figure as plain data, and its SVG and PNG through plotters.

mod axis;
mod layout;
mod pen;

use calvaria_render::{Colour, encode_png};

pub(crate) use self::axis::Axis;
use self::layout::Layout;
use self::pen::{Pen, SCALE};
use crate::ReportError;

/// Okabe and Ito's colours, which stay apart under every common colour blindness.
const PALETTE: [Colour; 7] = [
    Colour(0, 114, 178),
    Colour(213, 94, 0),
    Colour(0, 158, 115),
    Colour(204, 121, 167),
    Colour(230, 159, 0),
    Colour(86, 180, 233),
    Colour(0, 0, 0),
];
pub(crate) const NEUTRAL: Colour = Colour(70, 70, 70);

pub(crate) fn colour(series: usize) -> Colour {
    PALETTE[series % PALETTE.len()]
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

pub(crate) struct Drawn {
    pub svg: String,
    pub png: Vec<u8>,
}

impl Figure {
    /// Plotters draws on whole pixels, so both forms are drawn large and then reduced.
    pub fn draw(&self) -> Result<Drawn, ReportError> {
        calvaria_render::register_font();
        let layout = Layout::of(self);
        let [width, height] = [layout.size.0, layout.size.1].map(|x| (x / 2.0).ceil() as u32 * 2);
        let size = (width * SCALE, height * SCALE);
        let mut svg = String::new();
        layout.draw(&Pen::svg(&mut svg, size))?;
        let large = format!("width=\"{}\" height=\"{}\"", size.0, size.1);
        let svg = svg.replacen(&large, &format!("width=\"{width}\" height=\"{height}\""), 1);
        let mut pixels = vec![0; size.0 as usize * size.1 as usize * 3];
        layout.draw(&Pen::bitmap(&mut pixels, size))?;
        Ok(Drawn {
            svg,
            png: encode_png(size.0 / 2, size.1 / 2, &halved(&pixels, size.0 as usize)),
        })
    }
}

fn halved(pixels: &[u8], width: usize) -> Vec<u8> {
    let mut half = Vec::with_capacity(pixels.len() / 4);
    for rows in pixels.chunks_exact(width * 6) {
        let (upper, lower) = rows.split_at(width * 3);
        for (a, b) in upper.chunks_exact(6).zip(lower.chunks_exact(6)) {
            let sum =
                |c: usize| [a[c], a[c + 3], b[c], b[c + 3]].map(u16::from).iter().sum::<u16>();
            half.extend([0, 1, 2].map(|channel| ((sum(channel) + 2) / 4) as u8));
        }
    }
    half
}
