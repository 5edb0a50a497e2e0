//! Charts, as SVG and PNG through plotters.

mod axis;
mod figure;
mod pen;
mod typesetter;

use calvaria_render::encode_png;

pub(crate) use self::axis::Axis;
pub(crate) use self::figure::{Figure, Fill, NEUTRAL, Panel, Point, Sample, Shape, Stroke, colour};
use self::pen::{Pen, SCALE};
use self::typesetter::Typesetter;
use crate::ReportError;

pub(crate) struct Drawn {
    pub svg: String,
    pub png: Vec<u8>,
}

impl Figure {
    /// Plotters draws on whole pixels, so both forms are drawn large and then reduced.
    pub fn draw(&self) -> Result<Drawn, ReportError> {
        calvaria_render::register_font();
        let typesetter = Typesetter::of(self);
        let [width, height] =
            [typesetter.size.0, typesetter.size.1].map(|x| (x / 2.0).ceil() as u32 * 2);
        let size = (width * SCALE, height * SCALE);
        let mut svg = String::new();
        typesetter.draw(&Pen::svg(&mut svg, size))?;
        let large = format!("width=\"{}\" height=\"{}\"", size.0, size.1);
        let svg = svg.replacen(&large, &format!("width=\"{width}\" height=\"{height}\""), 1);
        let mut pixels = vec![0; size.0 as usize * size.1 as usize * 3];
        typesetter.draw(&Pen::bitmap(&mut pixels, size))?;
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
