//! Charts, as SVG and PNG through plotters.

mod axis;
mod figure;
mod mark;
mod pen;
mod plot;
mod typesetter;

use calvaria_views::render::encode_png;

pub(crate) use self::axis::Axis;
pub(crate) use self::figure::{COLOURS, Figure, Key, NEUTRAL, PLAIN, Panel, Point, Stroke, colour};
pub(crate) use self::mark::Mark;
use self::pen::{Pen, SCALE};
use self::typesetter::{Layout, Typesetter};
use crate::ReportError;

pub(crate) struct Drawn {
    pub svg: String,
    pub narrow_svg: String,
    pub png: Vec<u8>,
}

impl Figure {
    pub fn draw(&self) -> Result<Drawn, ReportError> {
        let wide = Typesetter::of(self, Layout::Wide);
        let narrow = Typesetter::of(self, Layout::Narrow);
        Ok(Drawn { svg: svg(&wide)?, narrow_svg: svg(&narrow)?, png: png(&wide)? })
    }
}

/// Plotters draws on whole pixels, so both forms are drawn large and then reduced.
fn enlarged(typesetter: &Typesetter) -> (u32, u32) {
    let even = |length: f64| (length / 2.0).ceil() as u32 * 2;
    (even(typesetter.size.0) * SCALE, even(typesetter.size.1) * SCALE)
}

fn svg(typesetter: &Typesetter) -> Result<String, ReportError> {
    let size = enlarged(typesetter);
    let mut svg = String::new();
    typesetter.draw(&Pen::svg(&mut svg, size))?;
    let attributes = |scale| format!("width=\"{}\" height=\"{}\"", size.0 / scale, size.1 / scale);
    Ok(svg.replacen(&attributes(1), &attributes(SCALE), 1))
}

fn png(typesetter: &Typesetter) -> Result<Vec<u8>, ReportError> {
    let size = enlarged(typesetter);
    let mut pixels = vec![0; size.0 as usize * size.1 as usize * 3];
    typesetter.draw(&Pen::bitmap(&mut pixels, size))?;
    Ok(encode_png(size.0 / 2, size.1 / 2, &halved(&pixels, size.0 as usize)))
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
